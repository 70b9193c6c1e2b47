/** Changes a library's database unit, and counts the coordinates that the new unit cannot hold exactly. */
import type { Cell, Instance, Library, View } from "../../core/cells/library.ts";
import type { Shapes } from "../../core/cells/shapes.ts";
import { PATH_HEADER } from "../../core/geometry/paths.ts";
import { type Micrometres, roundCoordinate } from "../../core/geometry/units.ts";
import { InputError } from "../../core/input-error.ts";
import { isCoordinate } from "./reading.ts";

export function greatestCommonDivisor(a: number, b: number): number {
  let [larger, smaller] = [Math.abs(a), Math.abs(b)];
  while (smaller > 0) [larger, smaller] = [smaller, larger % smaller];
  return larger;
}

const LARGEST_DENOMINATOR = 1e6;

/** The ratio of two units in lowest terms, by continued fractions. */
export function unitRatio(from: Micrometres, to: Micrometres): [numerator: number, denominator: number] {
  const ratio = from / to;
  let [numerator, denominator, lastNumerator, lastDenominator] = [Math.floor(ratio), 1, 1, 0];
  let rest = ratio - numerator;
  while (Math.abs(numerator / denominator - ratio) > 1e-11 * ratio) {
    if (denominator > LARGEST_DENOMINATOR && numerator > LARGEST_DENOMINATOR) return [ratio, 1];
    const whole = Math.floor(1 / rest);
    rest = 1 / rest - whole;
    [numerator, lastNumerator] = [whole * numerator + lastNumerator, numerator];
    [denominator, lastDenominator] = [whole * denominator + lastDenominator, denominator];
  }
  return [numerator, denominator];
}

export interface Rescaled {
  readonly library: Library;
  readonly rounded: number;
  /** The first cell with a rounded coordinate. */
  readonly firstRounded: string | undefined;
}

type Scale = (value: number) => number;

function scaleShapes(shapes: Shapes, scale: Scale): Shapes {
  const [polygons, paths] = [shapes.polygons.slice(), shapes.paths.slice()];
  const scaleRange = (values: Int32Array, start: number, end: number): void => {
    for (let at = start; at < end; at++) values[at] = scale(values[at]);
  };
  for (let at = 0; at < polygons.length; at += 1 + 2 * polygons[at]) {
    scaleRange(polygons, at + 1, at + 1 + 2 * polygons[at]);
  }
  for (let at = 0; at < paths.length; at += PATH_HEADER + 2 * paths[at]) {
    const [width, beginExtension] = [at + 1, at + 3];
    paths[width] = scale(paths[width]);
    scaleRange(paths, beginExtension, at + PATH_HEADER + 2 * paths[at]);
  }
  const labels = shapes.labels.map((label) => ({ ...label, x: scale(label.x), y: scale(label.y) }));
  return { boxes: shapes.boxes.map(scale), polygons, paths, labels, notes: shapes.notes };
}

function scaleInstance(instance: Instance, scale: Scale): Instance {
  const { transform, repetition } = instance;
  const moved = { ...instance, transform: { ...transform, x: scale(transform.x), y: scale(transform.y) } };
  if (!repetition) return moved;
  const { columns, rows } = repetition;
  const [columnX, columnY] = columns > 1 ? [scale(repetition.columnX), scale(repetition.columnY)] : [0, 0];
  const [rowX, rowY] = rows > 1 ? [scale(repetition.rowX), scale(repetition.rowY)] : [0, 0];
  return { ...moved, repetition: { columns, rows, columnX, columnY, rowX, rowY } };
}

/** Throws an input error, without a place, if a coordinate would not fit or a view holds a model of its own. */
export function rescaleLibrary(library: Library, dbu: Micrometres): Rescaled {
  const [numerator, denominator] = unitRatio(library.dbu, dbu);
  if (numerator === denominator) return { library, rounded: 0, firstRounded: undefined };
  const cells = new Map<string, Cell>();
  let rounded = 0;
  let firstRounded: string | undefined;
  for (const { name, views } of library.cells.values()) {
    const scale: Scale = (value) => {
      const exact = (value * numerator) / denominator;
      if (!isCoordinate(exact)) throw new InputError(`cell ${name} is too large for 32-bit units of ${dbu} µm`);
      if (Number.isInteger(exact)) return exact;
      rounded++;
      firstRounded ??= name;
      return roundCoordinate(exact);
    };
    const scaled = new Map<string, View>();
    for (const [viewName, view] of views) {
      if (view.body !== undefined && view.kind === "symbolic") {
        throw new InputError(`the symbolic view ${viewName} of cell ${name} cannot change its database unit`);
      }
      const layers = new Map(view.layers.entries().map(([key, shapes]) => [key, scaleShapes(shapes, scale)]));
      scaled.set(viewName, { ...view, layers, instances: view.instances.map((it) => scaleInstance(it, scale)) });
    }
    cells.set(name, { name, views: scaled });
  }
  return { library: { ...library, dbu, cells }, rounded, firstRounded };
}
