/**
 * Writes CIF that every dialect reads alike: children first, boxes and polygons only, and arrays spelt out.
 * Coordinates are doubled, and halved again by each symbol's scale, so that every box's centre is whole.
 */
import { mastersOf } from "../../../core/cells/hierarchy.ts";
import { countPlacements, type Instance, type Library, makeView, type View } from "../../../core/cells/library.ts";
import { type LayerKey, layerNumbers, type Shapes } from "../../../core/cells/shapes.ts";
import { BOX_STRIDE, X1, X2, Y1, Y2 } from "../../../core/geometry/box.ts";
import { pathOutline } from "../../../core/geometry/path-outline.ts";
import { type Micrometres, toDbu } from "../../../core/geometry/units.ts";
import { InputError } from "../../../core/input-error.ts";
import type { Technology } from "../../../core/technology/technology.ts";
import { MAX_EXPANDED_PLACEMENTS } from "../limits.ts";
import { Notes } from "../notes.ts";
import { Outlines } from "../outlines.ts";
import { greatestCommonDivisor, unitRatio } from "../rescale.ts";
import {
  cellsToWrite,
  type FileCell,
  layersOf,
  NameGiver,
  PIECE_BYTES,
  reportWriting,
  type WriteContext,
} from "../writing.ts";
import { BOUNDARY_PROPERTY } from "./extensions.ts";

export interface CifWriteContext extends WriteContext {
  /** Names the numbered layers. */
  readonly technology?: Pick<Technology, "layers">;
}

const CIF_UNIT: Micrometres = 0.01;
const MOST_MAGNIFIED_COPIES = 100_000;
/** Long enough to hold an angle to a millionth of a degree, and short enough for 32-bit readers. */
const DIRECTION_LENGTH = 1e9;
const PLAIN_LAYER_NAME = /^[A-Z\d_]+$/;

/** The number of a cell's symbol at each magnification. CIF cannot magnify a call, only scale a definition. */
type Symbols = Map<string, Map<number, number>>;

const times = (a: number, b: number): number => Number((a * b).toPrecision(12));

function nameLayers(
  keys: readonly LayerKey[],
  library: Library,
  context: CifWriteContext,
  notes: Notes,
): Map<LayerKey, string> {
  const ofTechnology = new Map(context.technology?.layers.values().map(({ key, cif }) => [key, cif[0]]));
  const spell = (name: string): string => name.toUpperCase().replace(/[^A-Z\d_]/g, "_") || "_";
  const wanted = keys.map((key) => {
    const numbers = layerNumbers(key);
    const name = library.layerNames.get(key);
    if (!numbers) return spell(key);
    if (name !== undefined && PLAIN_LAYER_NAME.test(name)) return name;
    return ofTechnology.get(key) ?? `L${numbers[0]}D${numbers[1]}${name ? `_${spell(name)}` : ""}`;
  });
  const giver = new NameGiver(wanted, "_");
  const names = new Map(keys.map((key, index) => [key, giver.give(wanted[index])]));
  for (const [key, name] of names) {
    if (!layerNumbers(key) && name !== key) notes.add("layers' names are respelt in capitals", `as ${name}`);
    if (layerNumbers(key) && !/^L\d+D\d+/.test(name) && !ofTechnology.get(key)) {
      notes.add("named layers are written without their numbers", `${key} as ${name}`);
    }
  }
  return names;
}

function numberSymbols(cells: readonly FileCell[], file: string): Symbols {
  const symbols: Symbols = new Map(cells.map(({ name }, index) => [name, new Map([[1, index + 1]])]));
  let last = cells.length;
  let placements = 0;
  for (const { name, view } of cells.toReversed()) {
    for (const outer of symbols.get(name)?.keys() ?? []) {
      for (const instance of view.instances) {
        const copies = symbols.get(instance.cell) as Map<number, number>;
        const magnification =
          outer === 1 ? instance.transform.magnification : times(outer, instance.transform.magnification);
        if (!copies.has(magnification)) copies.set(magnification, ++last);
        placements += countPlacements(instance);
      }
      if (placements > MAX_EXPANDED_PLACEMENTS) {
        const reason = `CIF has no arrays, and spelling them out takes over ${MAX_EXPANDED_PLACEMENTS / 1e6} million calls`;
        throw new InputError(`${reason}; write GDSII or OASIS`, { file, cell: name });
      }
      if (last - cells.length > MOST_MAGNIFIED_COPIES) {
        throw new InputError(`CIF cannot magnify, and over ${MOST_MAGNIFIED_COPIES} scaled copies are needed`, {
          file,
        });
      }
    }
  }
  return symbols;
}

function rotation(angle: number): string {
  if (angle === 0) return "";
  const [dx, dy] = [Math.cos, Math.sin].map((of) => Math.round(DIRECTION_LENGTH * of((angle * Math.PI) / 180)));
  const divisor = greatestCommonDivisor(dx, dy);
  return ` R ${dx / divisor} ${dy / divisor}`;
}

function polygonCommand(points: Int32Array): string {
  let command = "P";
  for (const value of points) command += ` ${2 * value}`;
  return `${command};\n`;
}

class CifWriter {
  readonly #library: Library;
  readonly #notes: Notes;
  readonly #symbols: Symbols;
  readonly #layers: ReadonlyMap<LayerKey, string>;
  readonly #names: NameGiver;
  #where = "";

  constructor(library: Library, symbols: Symbols, layers: ReadonlyMap<LayerKey, string>, notes: Notes) {
    this.#library = library;
    this.#notes = notes;
    this.#symbols = symbols;
    this.#layers = layers;
    this.#names = new NameGiver(symbols.keys());
  }

  #note(remark: string, count = 1): void {
    this.#notes.add(remark, this.#where, count);
  }

  #quote(text: string): string {
    // Most readers end an extension at its first semicolon, quoted or not.
    const safe = text.replace(/[;\p{Cc}]/gu, "_");
    if (safe !== text)
      this.#note('CIF cannot hold semicolons or control characters in names and labels, so they become "_"');
    return /^[^\s"',]+$/.test(safe) ? safe : `"${safe.replace(/["\\]/g, "\\$&")}"`;
  }

  *cell({ name, view }: FileCell): Generator<string> {
    this.#where = `in cell ${name}`;
    for (const [magnification, number] of this.#symbols.get(name) ?? []) {
      const [numerator, denominator] = unitRatio((this.#library.dbu * magnification) / 2, CIF_UNIT);
      const isWhole = Number.isInteger(numerator);
      if (magnification !== 1) this.#note("CIF cannot magnify, so scaled copies of cells are written");
      yield `DS ${number} ${isWhole ? `${numerator} ${denominator}` : `${Math.round(numerator * 1e6)} 1000000`};\n`;
      yield `9 ${this.#quote(magnification === 1 ? name : this.#names.give(`${name}$x${magnification}`))};\n`;
      yield* this.#properties(view);
      for (const [key, shapes] of view.layers) yield* this.#shapes(key, shapes);
      for (const instance of view.instances) yield* this.#calls(instance, magnification);
      yield "DF;\n";
    }
  }

  *#properties({ properties }: View): Generator<string> {
    for (const { name, value } of properties) {
      if (name === BOUNDARY_PROPERTY && Array.isArray(value) && value.length === 4 && value.every(Number.isFinite)) {
        yield `4A ${value.map((length) => 2 * toDbu(length, this.#library.dbu)).join(" ")};\n`;
      } else this.#note(NO_PROPERTIES);
    }
  }

  *#shapes(key: LayerKey, shapes: Shapes): Generator<string> {
    const { boxes, labels, notes } = shapes;
    yield `L ${this.#layers.get(key)};\n`;
    for (let at = 0; at < boxes.length; at += BOX_STRIDE) {
      const [x1, y1, x2, y2] = [boxes[at + X1], boxes[at + Y1], boxes[at + X2], boxes[at + Y2]];
      yield `B ${2 * (x2 - x1)} ${2 * (y2 - y1)} ${x1 + x2} ${y1 + y2};\n`;
    }
    const [polygons, paths] = [Outlines.ofPolygons(shapes.polygons), Outlines.ofPaths(shapes.paths)];
    for (let index = 0; index < polygons.count; index++) yield polygonCommand(polygons.points(index));
    for (let index = 0; index < paths.count; index++) yield polygonCommand(pathOutline(paths.path(index)));
    for (const { text, x, y } of labels) yield `94 ${this.#quote(text)} ${2 * x} ${2 * y};\n`;
    this.#note("paths are written as polygons, since CIF readers differ on how wires end", paths.count);
    this.#note("CIF cannot hold the style of labels, so it is left out", labels.filter(({ style }) => style).length);
    this.#note(NO_PROPERTIES, notes.filter(({ properties }) => properties?.length).length);
  }

  *#calls({ cell, transform, repetition, name, properties }: Instance, outer: number): Generator<string> {
    const magnification = outer === 1 ? transform.magnification : times(outer, transform.magnification);
    const call = `C ${this.#symbols.get(cell)?.get(magnification)}${transform.mirror ? " MY" : ""}${rotation(transform.angle)}`;
    const { columns = 1, rows = 1, columnX = 0, columnY = 0, rowX = 0, rowY = 0 } = repetition ?? {};
    if (columns * rows > 1) this.#note("CIF has no arrays, so each element is written as a call");
    if (properties?.length) this.#note(NO_PROPERTIES);
    for (let row = 0; row < rows; row++) {
      for (let column = 0; column < columns; column++) {
        if (name !== undefined) yield `91 ${this.#quote(columns * rows > 1 ? `${name}[${row}][${column}]` : name)};\n`;
        const [x, y] = [transform.x + column * columnX + row * rowX, transform.y + column * columnY + row * rowY];
        yield `${call} T ${2 * x} ${2 * y};\n`;
      }
    }
  }
}

const NO_PROPERTIES = "CIF cannot hold properties, so they are left out";

export function* writeCif(library: Library, context: CifWriteContext): Generator<Uint8Array> {
  const notes = new Notes(context.file);
  const defined = cellsToWrite(library, context, notes);
  const placed = new Set(defined.flatMap(({ view }) => mastersOf(view).map(({ cell }) => cell)));
  const missing = placed.difference(new Set(defined.map(({ name }) => name)));
  for (const name of missing) notes.add("CIF cannot call an undefined cell, so it is written empty", `cell ${name}`);
  const cells = [...missing.values().map((name) => ({ name, view: makeView() })), ...defined];
  const symbols = numberSymbols(cells, context.file);
  const writer = new CifWriter(library, symbols, nameLayers(layersOf(cells), library, context, notes), notes);
  notes.add(NO_PROPERTIES, "in the library", library.properties.length);
  let text = "(CIF 2.0, written by Cuttle);\n";
  for (const [index, cell] of cells.entries()) {
    reportWriting(context.runtime, index, cells.length);
    for (const line of writer.cell(cell)) {
      text += line;
      if (text.length < PIECE_BYTES) continue;
      yield Buffer.from(text);
      text = "";
      reportWriting(context.runtime, index, cells.length);
    }
  }
  // Calling several tops would draw them over one another; uncalled, readers offer each.
  const tops = cells.filter(({ name }) => !placed.has(name));
  yield Buffer.from(`${text}${tops.length === 1 ? `C ${symbols.get(tops[0].name)?.get(1)};\n` : ""}E\n`);
  notes.tell(context.note);
}
