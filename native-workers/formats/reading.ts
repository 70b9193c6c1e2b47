/** What all readers share: their options, the builder of one view, and the last look at the hierarchy. */
import { allAddresses, bottomUp, mastersOf } from "../../core/cells/hierarchy.ts";
import { type Instance, LAYOUT_VIEW, type Library, makeView, type View } from "../../core/cells/library.ts";
import { INSTANCE_NAME_ATTRIBUTE, type Property } from "../../core/cells/properties.ts";
import { type LayerKey, numberedLayer, type Shapes, ShapesBuilder } from "../../core/cells/shapes.ts";
import { MAX_COORDINATE } from "../../core/geometry/units.ts";
import { InputError, type Place } from "../../core/input-error.ts";
import { decodeBytes } from "../../core/text.ts";
import { type Runtime, throwIfCancelled } from "../runtime.ts";
import type { Budget } from "./limits.ts";
import { listSome, type Note, type Notes } from "./notes.ts";

export interface ReadContext {
  /** As messages name it. */
  readonly file: string;
  /** Its size on disk, which sets the limits; by default the size of what is parsed. */
  readonly storedBytes?: number;
  readonly runtime?: Runtime;
  readonly note?: Note;
}

export const OUT_OF_RANGE = "a coordinate is beyond the range of 32-bit database units";

export function isCoordinate(value: number): boolean {
  return value >= -MAX_COORDINATE - 1 && value <= MAX_COORDINATE;
}

export function reportReading(runtime: Runtime | undefined, fraction: number): void {
  if (!runtime) return;
  throwIfCancelled(runtime.cancel);
  runtime.onProgress({ stage: "reading", fraction });
}

export class ViewBuilder {
  readonly instances: Instance[] = [];
  readonly properties: Property[] = [];
  readonly #budget: Budget;
  readonly #layers = new Map<LayerKey, ShapesBuilder>();
  #byNumbers: Map<number, ShapesBuilder> | undefined;

  constructor(budget: Budget) {
    budget.spendObjects(6);
    this.#budget = budget;
  }

  layer(key: LayerKey): ShapesBuilder {
    let shapes = this.#layers.get(key);
    if (!shapes) {
      this.#budget.spendLayer();
      shapes = new ShapesBuilder();
      this.#layers.set(key, shapes);
    }
    return shapes;
  }

  /** As `layer`, without making a string for each shape. */
  numbered(layer: number, datatype: number): ShapesBuilder {
    if (layer > 0xffff || datatype > 0xffff) return this.layer(numberedLayer(layer, datatype));
    const both = (layer << 16) | datatype;
    this.#byNumbers ??= new Map();
    let shapes = this.#byNumbers.get(both);
    if (!shapes) {
      shapes = this.layer(numberedLayer(layer, datatype));
      this.#byNumbers.set(both, shapes);
    }
    return shapes;
  }

  build(): View {
    const layers = new Map<LayerKey, Shapes>();
    for (const [key, shapes] of this.#layers) layers.set(key, shapes.build());
    return makeView({ layers, instances: this.instances, properties: this.properties });
  }
}

/** Room for one shape's points at a time. Short runs reuse their array objects, so a shape allocates nothing. */
export class PointScratch {
  #data = new Int32Array(256);
  #short: Int32Array[] = [];

  /** The first `length` values, which keep what they held. */
  take(length: number): Int32Array {
    if (length > this.#data.length) {
      const larger = new Int32Array(2 * length);
      larger.set(this.#data);
      this.#data = larger;
      this.#short = [];
    }
    if (length > 256) return this.#data.subarray(0, length);
    this.#short[length] ??= this.#data.subarray(0, length);
    return this.#short[length];
  }
}

/** True if four points are the corners of an upright rectangle, so that the first and third are opposite. */
export function isRectangle(points: ArrayLike<number>): boolean {
  if (points.length !== 8) return false;
  return (
    (points[0] === points[2] && points[3] === points[5] && points[4] === points[6] && points[7] === points[1]) ||
    (points[1] === points[3] && points[2] === points[4] && points[5] === points[7] && points[6] === points[0])
  );
}

const LONGEST_SHARED_STRING = 1024;
const MOST_SHARED_STRINGS = 1 << 20;

/** Decodes the strings of a binary file, and gives equal ones a single copy. */
export class StringPool {
  readonly #known = new Map<string, string>();

  decode(bytes: Buffer, start: number, end: number): string {
    const raw = bytes.toString("latin1", start, end);
    let text = this.#known.get(raw);
    if (text === undefined) {
      text = /[\x80-\xff]/.test(raw) ? decodeBytes(bytes.subarray(start, end)) : raw;
      if (raw.length <= LONGEST_SHARED_STRING && this.#known.size < MOST_SHARED_STRINGS) this.#known.set(raw, text);
    }
    return text;
  }
}

/** Gives an instance its properties, of which the first with the naming attribute is its name. */
export function withProperties(instance: Instance, properties: readonly Property[]): Instance {
  const naming = properties.find(({ name, value }) => name === INSTANCE_NAME_ATTRIBUTE && typeof value === "string");
  if (!naming) return properties.length > 0 ? { ...instance, properties } : instance;
  const name = naming.value as string;
  if (properties.length === 1) return { ...instance, name };
  return { ...instance, name, properties: properties.filter((property) => property !== naming) };
}

/** Refuses a cell that contains itself, and notes the cells that are placed but not defined. */
export function checkHierarchy(library: Library, placeOf: (cell: string) => Place, notes: Notes): void {
  try {
    bottomUp(library, allAddresses(library));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const culprit = library.cells.keys().find((name) => error.reason.startsWith(`cell ${name} contains itself`));
    throw new InputError(error.reason, placeOf(culprit ?? ""));
  }
  const missing = new Set<string>();
  for (const { views } of library.cells.values()) {
    for (const { cell } of mastersOf(views.get(LAYOUT_VIEW) as View)) if (!library.cells.has(cell)) missing.add(cell);
  }
  if (missing.size > 0) notes.add(`placed but not defined: ${listSome([...missing])}`);
}
