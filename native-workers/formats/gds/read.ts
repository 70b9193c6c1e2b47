/** Reads GDSII Stream: the library's header, then one structure after another. */
import { type Library, makeLibrary, type View } from "../../../core/cells/library.ts";
import type { Property } from "../../../core/cells/properties.ts";
import type { Micrometres } from "../../../core/geometry/units.ts";
import { Budget } from "../limits.ts";
import { Notes } from "../notes.ts";
import {
  type ByteSource,
  checkHierarchy,
  type ReadContext,
  reportReading,
  type SpareBuilders,
  ViewBuilder,
} from "../reading.ts";
import { isSameView } from "../same-view.ts";
import { ElementReader, tidyReal } from "./read-elements.ts";
import { readInstances, readRectangles } from "./read-plain.ts";
import { RecordStream } from "./record-stream.ts";
import * as Gds from "./records.ts";

/** KLayout's list of the libraries and parameters that its cells came from. It is no part of the layout. */
const KLAYOUT_CONTEXT_CELL = "$$$CONTEXT_INFO$$$";
const BYTES_BETWEEN_REPORTS = 8 << 20;

const ELEMENTS = new Set([Gds.BOUNDARY, Gds.PATH, Gds.SREF, Gds.AREF, Gds.TEXT, Gds.NODE, Gds.BOX]);
/** What a Calma system kept about its tapes, fonts and access rights. */
const HOUSEKEEPING =
  /^(REFLIBS|FONTS|GENERATIONS|ATTRTABLE|TAPENUM|TAPECODE|FORMAT|MASK|ENDMASKS|LIBDIRSIZE|SRFNAME|LIBSECUR)$/;

interface Structure {
  readonly view: View;
  readonly byte: number;
}

class GdsReader {
  readonly #context: ReadContext;
  readonly #records: RecordStream;
  readonly #budget: Budget;
  readonly #notes: Notes;
  readonly #elements: ElementReader;
  readonly #structures = new Map<string, Structure>();
  readonly #spares: SpareBuilders = new Map();
  #nextReport = BYTES_BETWEEN_REPORTS;

  constructor(input: Uint8Array | ByteSource, context: ReadContext) {
    this.#context = context;
    this.#records = new RecordStream(input, context.file);
    this.#budget = new Budget(context.storedBytes ?? this.#records.size, (reason) => this.#records.fail(reason));
    this.#notes = new Notes(context.file);
    this.#elements = new ElementReader(this.#records, this.#budget, this.#notes);
  }

  read(): Library {
    const records = this.#records;
    const header = this.#readHeader();
    for (; records.code !== Gds.ENDLIB; records.next()) {
      if (records.code !== Gds.BGNSTR) records.unexpected("between cells");
      this.#readStructure();
    }
    const end = records.offset + records.end;
    if (!records.isLast()) this.#notes.add("what follows the ENDLIB record is left out", `from byte ${end}`);
    if (this.#structures.delete(KLAYOUT_CONTEXT_CELL)) {
      this.#notes.add("KLayout's links to libraries and PCells are left out; the cells keep their drawn geometry");
    }
    const views = this.#structures.entries().map(([name, { view }]) => [name, view] as const);
    const library = { ...makeLibrary(header.dbu, views), ...header };
    const { file, note } = this.#context;
    checkHierarchy(library, (cell) => ({ file, byte: this.#structures.get(cell)?.byte }), this.#notes);
    this.#notes.tell(note);
    return library;
  }

  #readHeader(): Pick<Library, "name" | "dbu" | "properties"> {
    const records: RecordStream = this.#records;
    if (records.next() !== Gds.HEADER) records.fail("not GDSII: it does not start with a HEADER record");
    const properties: Property[] = [];
    let name = "LIB";
    let dbu: Micrometres | undefined;
    for (let code = records.next(); code !== Gds.BGNSTR && code !== Gds.ENDLIB; code = records.next()) {
      if (code === Gds.LIBNAME) name = records.string();
      else if (code === Gds.PROPATTR) properties.push(this.#elements.readProperty());
      else if (code === Gds.UNITS) {
        dbu = Number((records.real(1) * 1e6).toPrecision(12));
        if (!(dbu >= 1e-9 && dbu <= 1e6)) records.fail(`impossible database unit of ${tidyReal(dbu)} µm`);
      } else if (HOUSEKEEPING.test(records.name)) this.#notes.add(`${records.name} records are left out`);
      else if (code !== Gds.BGNLIB) records.unexpected("in the library's header");
    }
    return { name, dbu: dbu ?? records.fail("the library's header has no UNITS record"), properties };
  }

  #readStructure(): void {
    const records = this.#records;
    if (records.next() !== Gds.STRNAME) records.unexpected("where a cell's name should be");
    const byte = records.position;
    const name = records.string();
    records.cell = name;
    const builder = new ViewBuilder(this.#budget, this.#spares);
    for (;;) {
      const placed = builder.instances.length;
      readRectangles(records, builder);
      readInstances(records, builder);
      this.#budget.spendObjects(builder.instances.length - placed);
      if (records.position > this.#nextReport) this.#report();
      const code = records.next();
      if (ELEMENTS.has(code)) this.#elements.read(builder);
      else if (code === Gds.ENDSTR) break;
      else if (code === Gds.PROPATTR) builder.properties.push(this.#elements.readProperty());
      else if (code !== Gds.STRCLASS) records.unexpected("between elements");
    }
    this.#define(name, { view: builder.build(), byte });
    records.cell = undefined;
  }

  #report(): void {
    const { position, size } = this.#records;
    this.#nextReport = position + BYTES_BETWEEN_REPORTS;
    reportReading(this.#context.runtime, position / size);
  }

  #define(name: string, structure: Structure): void {
    const earlier = this.#structures.get(name);
    if (!earlier) this.#structures.set(name, structure);
    else if (isSameView(earlier.view, structure.view)) {
      this.#notes.add("a cell that is defined twice alike is read once", `in cell ${name}`);
    } else this.#records.fail(`the cell is already defined, differently, at byte ${earlier.byte}`, structure.byte);
  }
}

export function readGds(input: Uint8Array | ByteSource, context: ReadContext): Library {
  return new GdsReader(input, context).read();
}
