/** What all readers share: their options, the builder of one view, and the last look at the hierarchy. */
import { allAddresses, bottomUp, mastersOf } from "../../core/cells/hierarchy.ts";
import { type Instance, LAYOUT_VIEW, type Library, makeView, type View } from "../../core/cells/library.ts";
import { INSTANCE_NAME_ATTRIBUTE, type Property } from "../../core/cells/properties.ts";
import { type LayerKey, numberedLayer, type Shapes, ShapesBuilder } from "../../core/cells/shapes.ts";
import { MAX_COORDINATE } from "../../core/geometry/units.ts";
import { InputError, type Place } from "../../core/input-error.ts";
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

/** A file that is read a piece at a time. */
export interface ByteSource {
  readonly size: number;
  /** Fills some of `into` with the bytes from `position` on, and returns how many; none only at the end. */
  read(into: Uint8Array, position: number): number;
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

/** For a reader that finishes each cell before the next. A layer's builder keeps the room that it has grown to. */
export type SpareBuilders = Map<LayerKey, ShapesBuilder>;

export class ViewBuilder {
  readonly instances: Instance[] = [];
  readonly properties: Property[] = [];
  readonly #budget: Budget;
  readonly #layers = new Map<LayerKey, ShapesBuilder>();
  readonly #keys = new Map<ShapesBuilder, LayerKey>();
  readonly #spares: SpareBuilders | undefined;
  #byNumbers: Map<number, ShapesBuilder> | undefined;

  constructor(budget: Budget, spares?: SpareBuilders) {
    budget.spendObjects(6);
    this.#spares = spares;
    this.#budget = budget;
  }

  layer(key: LayerKey): ShapesBuilder {
    let shapes = this.#layers.get(key);
    if (!shapes) {
      this.#budget.spendLayer();
      shapes = this.#spares?.get(key) ?? new ShapesBuilder();
      shapes.clear();
      this.#spares?.set(key, shapes);
      this.#layers.set(key, shapes);
      this.#keys.set(shapes, key);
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

  keyOf(shapes: ShapesBuilder): LayerKey | undefined {
    return this.#keys.get(shapes);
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

/** Adds to an instance's properties. If it has no name yet, the first with the naming attribute is that. */
export function withProperties(instance: Instance, added: readonly Property[]): Instance {
  const isNaming = ({ name, value }: Property): boolean =>
    name === INSTANCE_NAME_ATTRIBUTE && typeof value === "string";
  const naming = instance.name === undefined ? added.findIndex(isNaming) : -1;
  const named = naming < 0 ? instance : { ...instance, name: added[naming].value as string };
  const properties = [...(instance.properties ?? []), ...added.filter((_, index) => index !== naming)];
  return properties.length > 0 ? { ...named, properties } : named;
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
