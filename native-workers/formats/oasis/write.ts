/**
 * Writes OASIS: name tables first, then compressed cells, children first. Like shapes share a record, and instances
 * keep their order. The same library always gives the same bytes.
 */
import type { Library } from "../../../core/cells/library.ts";
import type { Property } from "../../../core/cells/properties.ts";
import type { LayerKey, Shapes } from "../../../core/cells/shapes.ts";
import { layerNumbers } from "../../../core/cells/shapes.ts";
import { BOX_STRIDE, X1, X2, Y1, Y2 } from "../../../core/geometry/box.ts";
import { pathOutline } from "../../../core/geometry/path-outline.ts";
import { type Path, ROUND_ENDS } from "../../../core/geometry/paths.ts";
import { OASIS_SIGNATURE } from "../detect.ts";
import { Notes } from "../notes.ts";
import { Outlines } from "../outlines.ts";
import {
  cellsToWrite,
  type FileCell,
  instanceProperties,
  type LayerNumbers,
  layersOf,
  numberLayers,
  PIECE_BYTES,
  type PropertiesByIndex,
  reportWriting,
  shapeProperties,
  type WriteContext,
} from "../writing.ts";
import { NameNumbers } from "./names.ts";
import { RecordSink } from "./record-sink.ts";
import * as Oasis from "./records.ts";
import { forEachRepeat } from "./repeats.ts";
import { ElementWriter } from "./write-elements.ts";
import { PropertyWriter } from "./write-properties.ts";

const EXACT_INTERVAL = 3;
const LEGAL_NAME = /^[!-~]+$/;
const LEGAL_TEXT = /^[ -~]*$/;

type Properties = readonly Property[] | undefined;

/** What the cells of one file share. */
interface FileParts {
  readonly sink: RecordSink;
  readonly pieces: Buffer[];
  readonly notes: Notes;
  readonly cellNames: NameNumbers;
  readonly texts: NameNumbers;
  readonly propertyNames: NameNumbers;
}

class CellWriter {
  readonly #file: FileParts;
  readonly #cell: FileCell;
  readonly #elements: ElementWriter;
  readonly #properties: PropertyWriter;

  constructor(cell: FileCell, file: FileParts) {
    this.#file = file;
    this.#cell = cell;
    this.#elements = new ElementWriter(file.sink);
    this.#properties = new PropertyWriter(file.sink, file.propertyNames, (remark) => this.#note(remark));
  }

  write(numbers: ReadonlyMap<LayerKey, LayerNumbers>): void {
    const { sink, pieces, cellNames } = this.#file;
    const { name, view } = this.#cell;
    sink.byte(Oasis.CELL_BY_NUMBER);
    sink.unsigned(cellNames.numberOf(name));
    this.#properties.write(view.properties);
    pieces.push(sink.take());
    for (const instance of view.instances) {
      this.#elements.placement(instance, cellNames);
      this.#endElement(instanceProperties(instance));
    }
    for (const [key, shapes] of view.layers) {
      this.#elements.layer = numbers.get(key) as LayerNumbers;
      this.#boxes(shapes);
      this.#outlines(shapes);
      this.#labels(shapes);
    }
    pieces.push(sink.takeCompressed());
  }

  #note(remark: string): void {
    this.#file.notes.add(remark, `in cell ${this.#cell.name}`);
  }

  #endElement(properties: Properties): void {
    const { sink, pieces } = this.#file;
    if (properties) this.#properties.write(properties);
    if (sink.length >= PIECE_BYTES) pieces.push(sink.takeCompressed());
  }

  #boxes(shapes: Shapes): void {
    const { boxes } = shapes;
    if (boxes.length === 0) return;
    const [x, y, widths, heights] = Array.from({ length: 4 }, () => new Int32Array(boxes.length / BOX_STRIDE));
    for (let index = 0, at = 0; at < boxes.length; index++, at += BOX_STRIDE) {
      x[index] = boxes[at + X1];
      y[index] = boxes[at + Y1];
      widths[index] = boxes[at + X2] - boxes[at + X1];
      heights[index] = boxes[at + Y2] - boxes[at + Y1];
    }
    const properties = shapeProperties(shapes, "box");
    const write = (index: number, places: Int32Array): void => {
      // A size is modulo 2³² in its column.
      this.#elements.rectangle(widths[index] >>> 0, heights[index] >>> 0, places);
      this.#endElement(properties.get(index));
    };
    forEachRepeat({ likeness: [heights, widths], x, y }, (index) => properties.has(index), write);
  }

  #outlines(shapes: Shapes): void {
    const polygons = Outlines.ofPolygons(shapes.polygons);
    this.#repeated(polygons, shapeProperties(shapes, "polygon"), (index, places, properties) => {
      this.#elements.polygon(polygons.points(index), places);
      this.#endElement(properties);
    });
    const paths = Outlines.ofPaths(shapes.paths);
    this.#repeated(paths, shapeProperties(shapes, "path"), (index, places, properties) =>
      this.#path(paths.path(index), places, properties),
    );
  }

  #repeated(
    outlines: Outlines,
    properties: PropertiesByIndex,
    write: (index: number, places: Int32Array, properties: Properties) => void,
  ): void {
    if (outlines.count === 0) return;
    forEachRepeat(
      { likeness: [outlines.firstAlike()], x: outlines.origins(0), y: outlines.origins(1) },
      (index) => properties.has(index),
      (index, places) => write(index, places, properties.get(index)),
    );
  }

  #path(path: Path, places: Int32Array, properties: Properties): void {
    const { width, ends, points } = path;
    const placesOf = (x: number, y: number): Int32Array =>
      places.map((value, at) => value + (at & 1 ? y - points[1] : x - points[0]));
    if (width % 2 !== 0 || (points.length === 2 && ends !== ROUND_ENDS)) {
      this.#note("OASIS has no paths of odd width or of one point, so they are written as polygons");
      // An outline is rounded to the grid, and which way may depend on where it lies.
      for (let at = 0; at < places.length; at += 2) {
        const moved = Array.from(points, (value, index) => value - points[index & 1] + places[at + (index & 1)]);
        const outline = pathOutline({ ...path, points: moved });
        this.#elements.polygon(outline, outline.subarray(0, 2));
        this.#endElement(properties);
      }
      return;
    }
    if (points.length > 2) {
      this.#elements.path(path, places);
      this.#endElement(properties);
    }
    if (ends !== ROUND_ENDS) return;
    if (points.length > 2) this.#note("OASIS has no round ends, so they are written as circles on flush paths");
    for (const at of new Set([0, points.length - 2])) {
      this.#elements.circle(width / 2, placesOf(points[at], points[at + 1]));
      this.#endElement(properties);
    }
  }

  #labels(shapes: Shapes): void {
    const properties = shapeProperties(shapes, "label");
    for (const [index, label] of shapes.labels.entries()) {
      this.#elements.text(label, this.#file.texts);
      if (label.style)
        this.#properties.write([{ name: Oasis.TEXT_STYLE_PROPERTY, value: JSON.stringify(label.style) }]);
      this.#endElement(properties.get(index));
    }
  }
}

function startRecord(library: Library, { sink, propertyNames, notes }: FileParts): Buffer {
  sink.append(Buffer.from(OASIS_SIGNATURE));
  sink.byte(Oasis.START);
  sink.string("1.0");
  const unitsPerMicrometre = Number((1 / library.dbu).toPrecision(12));
  sink.real(Number.isInteger(unitsPerMicrometre) ? unitsPerMicrometre : 1 / library.dbu);
  const tableOffsetsAreAtEnd = 1;
  sink.unsigned(tableOffsetsAreAtEnd);
  const naming = library.name === "LIB" ? [] : [{ name: Oasis.LIBRARY_NAME_PROPERTY, value: library.name }];
  new PropertyWriter(sink, propertyNames, (remark) => notes.add(remark)).write([...naming, ...library.properties]);
  return sink.take();
}

function writeName(record: number, name: string, { sink, notes }: FileParts): void {
  if (!(record === Oasis.TEXTSTRING ? LEGAL_TEXT : LEGAL_NAME).test(name)) {
    const remark = "names and labels with characters that OASIS forbids are kept, and strict readers may refuse them";
    notes.add(remark, `as ${JSON.stringify(name.slice(0, 40))}`);
  }
  sink.byte(record);
  sink.string(name);
}

function nameTable(record: number, { names }: NameNumbers, file: FileParts): Buffer {
  for (const name of names) writeName(record, name, file);
  return file.sink.takeCompressed();
}

function layerTable(library: Library, numbers: ReadonlyMap<LayerKey, LayerNumbers>, file: FileParts): Buffer {
  for (const [key, [layer, datatype]] of numbers) {
    const name = layerNumbers(key) ? library.layerNames.get(key) : key;
    if (name === undefined) continue;
    for (const record of [Oasis.LAYERNAME, Oasis.TEXT_LAYERNAME]) {
      writeName(record, name, file);
      for (const field of [EXACT_INTERVAL, layer, EXACT_INTERVAL, datatype]) file.sink.unsigned(field);
    }
  }
  return file.sink.takeCompressed();
}

/** The tables follow one another from `start`. One that has any names is strict: every use of them is by number. */
function endRecord(tables: readonly Buffer[], start: number, sink: RecordSink): Buffer {
  sink.byte(Oasis.END);
  let offset = start;
  for (const { length } of tables) {
    sink.unsigned(length > 0 ? 1 : 0);
    sink.unsigned(length > 0 ? offset : 0);
    offset += length;
  }
  const [paddingLengthBytes, schemeBytes, noValidation] = [2, 1, 0];
  sink.string("\0".repeat(Oasis.END_RECORD_BYTES - sink.length - paddingLengthBytes - schemeBytes));
  sink.unsigned(noValidation);
  return sink.take();
}

/** The tables are complete only after the last cell, so the compressed cells wait in memory. */
export function* writeOasis(library: Library, context: WriteContext): Generator<Uint8Array> {
  const notes = new Notes(context.file);
  const cells = cellsToWrite(library, context, notes);
  const numbers = numberLayers(layersOf(cells), Oasis.MAX_LAYER_NUMBER, notes);
  const [cellNames, texts, propertyNames] = [new NameNumbers(), new NameNumbers(), new NameNumbers()];
  const file: FileParts = { sink: new RecordSink(), pieces: [], notes, cellNames, texts, propertyNames };
  const start = startRecord(library, file);
  for (const [index, cell] of cells.entries()) {
    reportWriting(context.runtime, index, cells.length);
    new CellWriter(cell, file).write(numbers);
  }
  const [noPropertyStrings, noExtensionNames] = [Buffer.alloc(0), Buffer.alloc(0)];
  const tables = [
    nameTable(Oasis.CELLNAME, cellNames, file),
    nameTable(Oasis.TEXTSTRING, texts, file),
    nameTable(Oasis.PROPNAME, propertyNames, file),
    noPropertyStrings,
    layerTable(library, numbers, file),
    noExtensionNames,
  ];
  for (const piece of [start, ...tables, ...file.pieces, endRecord(tables, start.length, file.sink)]) {
    file.sink.append(piece);
    if (file.sink.length >= PIECE_BYTES) yield file.sink.take();
  }
  yield file.sink.take();
  notes.tell(context.note);
}
