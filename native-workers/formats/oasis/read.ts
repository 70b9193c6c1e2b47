/** Reads OASIS in one pass. Whatever needs a name that comes later in the file is finished after the END record. */
import { crc32 } from "node:zlib";
import { type Library, makeLibrary, makeView, type View } from "../../../core/cells/library.ts";
import {
  type LayerKey,
  layerNumbers,
  numberedLayer,
  type ShapeNote,
  type TextStyle,
} from "../../../core/cells/shapes.ts";
import type { Micrometres } from "../../../core/geometry/units.ts";
import { InputError } from "../../../core/input-error.ts";
import { OASIS_SIGNATURE } from "../detect.ts";
import { Budget } from "../limits.ts";
import { Notes } from "../notes.ts";
import {
  checkHierarchy,
  type ReadContext,
  reportReading,
  type SpareBuilders,
  ViewBuilder,
  withProperties,
} from "../reading.ts";
import { ByteStream } from "./byte-stream.ts";
import type { Name } from "./names.ts";
import { ElementReader, type Made } from "./read-elements.ts";
import { closeProperties, type OpenProperty, PropertyReader, textStyleOf } from "./read-properties.ts";
import * as Oasis from "./records.ts";

const RECORDS_BETWEEN_REPORTS = 1 << 18;
const MOST_RANGES_OF_LAYERS = 4096;
const NO_LAYERS: View["layers"] = new Map();

interface Annotated extends Omit<Made, "shapes"> {
  readonly layer: LayerKey | undefined;
  readonly properties: OpenProperty[];
}

interface OpenCell {
  readonly name: Name;
  readonly byte: number;
  readonly properties: OpenProperty[];
  readonly annotated: Annotated[];
  /** Its placements, among the file's. */
  readonly firstPlacement: number;
  endPlacement: number;
  /** Its shapes, still without their properties. */
  layers: View["layers"];
}

type Interval = readonly [least: number, most: number];

class OasisReader {
  readonly #context: ReadContext;
  readonly #stream: ByteStream;
  readonly #budget: Budget;
  readonly #notes: Notes;
  readonly #elements: ElementReader;
  readonly #properties: PropertyReader;
  readonly #cells: OpenCell[] = [];
  readonly #ofLibrary: OpenProperty[] = [];
  readonly #ofCellNames = new Map<Name, OpenProperty[]>();
  readonly #layerNames = new Map<LayerKey, string>();
  readonly #namedRanges: { name: string; layers: Interval; datatypes: Interval }[] = [];
  readonly #styles = new Map<unknown, TextStyle | undefined>();
  readonly #spares: SpareBuilders = new Map();
  #cell: OpenCell | undefined;
  #builder: ViewBuilder | undefined;
  /** Where properties now go: into a list, onto the last element, or nowhere. */
  #owner: OpenProperty[] | "element" | undefined = this.#ofLibrary;

  constructor(bytes: Uint8Array, context: ReadContext) {
    const storedBytes = context.storedBytes ?? bytes.length;
    this.#context = context;
    this.#stream = new ByteStream(bytes, context.file, storedBytes);
    this.#budget = new Budget(storedBytes, (reason) => this.#stream.fail(reason));
    this.#notes = new Notes(context.file);
    this.#elements = new ElementReader(this.#stream, this.#budget);
    this.#properties = new PropertyReader(this.#stream, this.#budget);
  }

  read(): Library {
    const stream = this.#stream;
    stream.skip(OASIS_SIGNATURE.length, "signature");
    if (stream.record() !== Oasis.START) stream.fail("the first record is not START");
    const version = stream.string();
    if (version !== "1.0") stream.fail(`OASIS version "${version.slice(0, 20)}" is not 1.0`);
    const unitsPerMicrometre = stream.real();
    const dbu = Number((1 / unitsPerMicrometre).toPrecision(12));
    if (!(dbu >= 1e-9 && dbu <= 1e6)) stream.fail(`impossible unit of ${unitsPerMicrometre} steps a micrometre`);
    const tablesAtEnd = stream.unsigned() !== 0;
    if (!tablesAtEnd) this.#skipTableOffsets();
    while (this.#readRecords()) reportReading(this.#context.runtime, stream.recordStart / stream.whole.length);
    this.#endCell();
    if (stream.isInBlock) stream.fail("an END record");
    if (tablesAtEnd) this.#skipTableOffsets();
    this.#checkEnd();
    return this.#finish(dbu);
  }

  #skipTableOffsets(): void {
    for (let field = 0; field < 2 * Oasis.NAME_TABLES; field++) this.#stream.unsigned();
  }

  /** Reads a good many records, and returns false once it meets END. */
  #readRecords(): boolean {
    const stream: ByteStream = this.#stream;
    for (let count = 0; count < RECORDS_BETWEEN_REPORTS; count++) {
      const record = stream.record();
      if ((record >= Oasis.PLACEMENT && record <= Oasis.CIRCLE) || record === Oasis.XGEOMETRY) {
        this.#elements.read(record, this.#builder ?? stream.fail("an element lies outside any cell"));
        this.#owner = "element";
        if (record === Oasis.XGEOMETRY) this.#leaveOut("XGEOMETRY");
      } else if (record === Oasis.END) return false;
      else if (record !== Oasis.PAD) this.#readOther(record);
    }
    return true;
  }

  #readOther(record: number): void {
    const stream = this.#stream;
    if (record === Oasis.PROPERTY || record === Oasis.SAME_PROPERTY) this.#addProperty(this.#properties.read(record));
    else if (record === Oasis.CBLOCK) stream.enterBlock();
    else if (record === Oasis.XYABSOLUTE || record === Oasis.XYRELATIVE) {
      this.#elements.setRelative(record === Oasis.XYRELATIVE);
    } else if (record === Oasis.CELL_BY_NUMBER || record === Oasis.CELL_BY_NAME) this.#beginCell(record);
    else if (record >= Oasis.CELLNAME && record <= Oasis.TEXT_LAYERNAME) this.#readName(record);
    else if (record >= Oasis.XNAME && record <= Oasis.XELEMENT) {
      stream.unsigned();
      stream.skip(stream.unsigned(), "string");
      if (record === Oasis.XNAME + 1) stream.unsigned();
      this.#leaveOut(record === Oasis.XELEMENT ? "XELEMENT" : "XNAME");
    } else stream.fail(record === Oasis.START ? "a second START record" : `unknown record type ${record}`);
  }

  #leaveOut(record: string): void {
    this.#notes.add(`${record} records, which only their own tool understands, are left out`);
    this.#owner = undefined;
  }

  #readName(record: number): void {
    this.#endCell();
    this.#owner = undefined;
    const statesNumber = record % 2 === 0;
    if (record >= Oasis.LAYERNAME) this.#readLayerName();
    else if (record >= Oasis.PROPSTRING) this.#properties.strings.define(statesNumber);
    else if (record >= Oasis.PROPNAME) this.#properties.names.define(statesNumber);
    else if (record >= Oasis.TEXTSTRING) this.#elements.texts.define(statesNumber);
    else {
      const name = this.#elements.cellNames.define(statesNumber);
      this.#owner = this.#ofCellNames.get(name) ?? [];
      this.#ofCellNames.set(name, this.#owner);
    }
  }

  #readInterval(): Interval {
    const stream = this.#stream;
    const type = stream.unsigned();
    if (type > 4) stream.fail(`unknown type of interval ${type}`);
    if (type < 2) return [0, type === 0 ? Infinity : stream.unsigned()];
    const least = stream.unsigned();
    return [least, type === 2 ? Infinity : type === 3 ? least : stream.unsigned()];
  }

  #readLayerName(): void {
    const [name, layers, datatypes] = [this.#stream.string(), this.#readInterval(), this.#readInterval()];
    this.#budget.spendObjects(1);
    if (layers[0] === layers[1] && datatypes[0] === datatypes[1]) {
      const key = numberedLayer(layers[0], datatypes[0]);
      if (!this.#layerNames.has(key) && layerNumbers(key)) this.#layerNames.set(key, name);
    } else if (this.#namedRanges.push({ name, layers, datatypes }) > MOST_RANGES_OF_LAYERS) {
      this.#stream.fail(`over the limit of ${MOST_RANGES_OF_LAYERS} named ranges of layers`);
    }
  }

  #beginCell(record: number): void {
    this.#endCell();
    const name = this.#elements.cellNames.read(record === Oasis.CELL_BY_NUMBER);
    this.#builder = new ViewBuilder(this.#budget, this.#spares);
    const placed = this.#elements.placements.count;
    const contents = { properties: [], annotated: [], firstPlacement: placed, endPlacement: placed, layers: NO_LAYERS };
    this.#cell = { name, byte: this.#stream.recordStart, ...contents };
    this.#cells.push(this.#cell);
    this.#stream.cell = name.text;
    this.#owner = this.#cell.properties;
    this.#elements.beginCell();
    this.#properties.forget();
  }

  #endCell(): void {
    if (!this.#cell || !this.#builder) return;
    this.#cell.layers = this.#builder.build().layers;
    this.#cell.endPlacement = this.#elements.placements.count;
    this.#cell = this.#builder = this.#stream.cell = undefined;
  }

  #addProperty(property: OpenProperty): void {
    if (this.#owner === "element") {
      const { made, placements } = this.#elements;
      if (made.kind === "instance" && made.count === 1 && placements.nameLast(property)) return;
      const { kind, shapes, labels, first, count } = made;
      this.#budget.spendObjects(2 * count);
      this.#owner = [];
      const layer = shapes && this.#builder?.keyOf(shapes);
      this.#cell?.annotated.push({ kind, layer, labels, first, count, properties: this.#owner });
    }
    if (this.#owner) this.#owner.push(property);
    else this.#notes.add("properties of names and of extension records are left out");
  }

  /** Writers differ on whether the signature counts the first thirteen bytes. */
  #checkEnd(): void {
    const stream = this.#stream;
    stream.skip(stream.unsigned(), "END record");
    const scheme = stream.unsigned();
    if (scheme === 0) return;
    if (scheme !== Oasis.CRC32 && scheme !== Oasis.CHECKSUM32) stream.fail(`unknown validation scheme ${scheme}`);
    const end = stream.skip(4, "END record");
    const sign = (bytes: Buffer): number =>
      scheme === Oasis.CRC32 ? crc32(bytes) : bytes.reduce((sum, byte) => (sum + byte) >>> 0, 0);
    const stated = stream.whole.readUInt32LE(end);
    if (![0, OASIS_SIGNATURE.length].some((start) => sign(stream.whole.subarray(start, end)) === stated)) {
      stream.fail(`the file is damaged: its ${scheme === Oasis.CRC32 ? "CRC" : "checksum"} does not match its content`);
    }
  }

  #finish(dbu: Micrometres): Library {
    const { file, note } = this.#context;
    this.#elements.fillInNames();
    this.#properties.names.requireComplete();
    this.#properties.strings.requireComplete();
    const ofNames = new Map(this.#ofCellNames.entries().map(([{ text }, properties]) => [text, properties]));
    const starts = new Map<string, number>();
    const views = this.#cells.map((cell) => {
      const name = cell.name.text as string;
      if (starts.has(name)) {
        const reason = `the cell is already defined at byte ${starts.get(name)}`;
        throw new InputError(reason, { file, byte: cell.byte, cell: name });
      }
      starts.set(name, cell.byte);
      const properties = closeProperties([...(ofNames.get(name) ?? []), ...cell.properties]);
      return [name, makeView({ ...this.#contentsOf(cell), properties })] as const;
    });
    if (this.#namedRanges.length > 0) this.#nameRanges(new Set(views.flatMap(([, view]) => [...view.layers.keys()])));
    const properties = closeProperties(this.#ofLibrary);
    const name = properties[0]?.name === Oasis.LIBRARY_NAME_PROPERTY ? String(properties.shift()?.value) : "LIB";
    const library = { ...makeLibrary(dbu, views), name, layerNames: this.#layerNames, properties };
    checkHierarchy(library, (cell) => ({ file, byte: starts.get(cell) }), this.#notes);
    this.#notes.tell(note);
    return library;
  }

  #nameRanges(keys: ReadonlySet<LayerKey>): void {
    const holds = ([least, most]: Interval, number: number): boolean => least <= number && number <= most;
    for (const key of keys) {
      const [layer, datatype] = layerNumbers(key) as [number, number];
      const range = this.#namedRanges.find((it) => holds(it.layers, layer) && holds(it.datatypes, datatype));
      if (range && !this.#layerNames.has(key)) this.#layerNames.set(key, range.name);
    }
  }

  #contentsOf(cell: OpenCell): Pick<View, "layers" | "instances"> {
    const instances = this.#elements.placements.instances(cell.firstPlacement, cell.endPlacement);
    const notes = new Map<LayerKey | undefined, ShapeNote[]>();
    for (const { kind, layer, labels, first, count, properties: open } of cell.annotated) {
      const properties = closeProperties(open);
      if (kind === "label" && properties[0]?.name === Oasis.TEXT_STYLE_PROPERTY) {
        const { value } = properties[0];
        if (!this.#styles.has(value)) this.#styles.set(value, textStyleOf(properties[0]));
        const style = this.#styles.get(value);
        if (style) {
          for (const label of labels) Object.assign(label, { style });
          properties.shift();
        }
      }
      if (properties.length === 0 || kind === "nothing") continue;
      if (kind === "instance") this.#budget.spendInts(2 * properties.length * count);
      else if (!notes.has(layer)) notes.set(layer, []);
      for (let index = first; index < first + count; index++) {
        const at = index - cell.firstPlacement;
        if (kind === "instance") instances[at] = withProperties(instances[at], properties);
        else notes.get(layer)?.push({ kind, index, properties });
      }
    }
    if (notes.size === 0) return { instances, layers: cell.layers };
    const layers = cell.layers
      .entries()
      .map(([key, shapes]) => [key, { ...shapes, notes: notes.get(key) ?? [] }] as const);
    return { instances, layers: new Map(layers) };
  }
}

export function readOasis(bytes: Uint8Array, context: ReadContext): Library {
  return new OasisReader(bytes, context).read();
}
