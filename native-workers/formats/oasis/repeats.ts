/** Finds the shapes of a layer that differ only in place, so that one record can stand for them all. */
import type { Repetition } from "../../../core/cells/library.ts";
import { pointBounds } from "../../../core/geometry/box.ts";
import { sortedOrder } from "../../../core/geometry/radix-sort.ts";
import { isCoordinate } from "../reading.ts";

/** A column for each thing that tells shapes apart, and for their places. */
export interface ShapeColumns {
  readonly likeness: readonly Int32Array[];
  readonly x: Int32Array;
  readonly y: Int32Array;
}

/** Visits one shape of each kind, with the places of all as x y pairs in rows. A shape that `isAlone` joins no other. */
export function forEachRepeat(
  { likeness, x, y }: ShapeColumns,
  isAlone: (index: number) => boolean,
  visit: (index: number, places: Int32Array) => void,
): void {
  const all = new Int32Array(x.length);
  let joining = 0;
  for (let index = 0; index < x.length; index++) if (!isAlone(index)) all[joining++] = index;
  const order = all.subarray(0, joining);
  for (const column of [x, y, ...likeness]) sortBy(column, order);
  const places = new Int32Array(2 * order.length);
  for (let first = 0, end = 0; first < order.length; first = end) {
    for (; end < order.length && isAlike(likeness, order[first], order[end]); end++) {
      places[2 * end] = x[order[end]];
      places[2 * end + 1] = y[order[end]];
    }
    const together = places.subarray(2 * first, 2 * end);
    const { x1, y1, x2, y2 } = pointBounds(together);
    // Other readers hold a repetition's offsets in 32 bits.
    if (isCoordinate(x2 - x1) && isCoordinate(y2 - y1)) visit(order[first], together);
    else for (let at = 0; at < together.length; at += 2) visit(order[first], together.subarray(at, at + 2));
  }
  for (let index = 0; index < x.length; index++) if (isAlone(index)) visit(index, Int32Array.of(x[index], y[index]));
}

/** In place, and stably. */
function sortBy(column: Int32Array, order: Int32Array): void {
  const keys = new Int32Array(order.length);
  let isSorted = true;
  for (let at = 0; at < order.length; at++) {
    keys[at] = column[order[at]];
    if (at > 0 && keys[at] < keys[at - 1]) isSorted = false;
  }
  if (isSorted) return;
  const slots = sortedOrder(keys);
  for (let at = 0; at < order.length; at++) keys[at] = order[slots[at]];
  order.set(keys);
}

function isAlike(likeness: readonly Int32Array[], a: number, b: number): boolean {
  for (const column of likeness) if (column[a] !== column[b]) return false;
  return true;
}

/** The lattice that gives exactly these places, of which there are two or more, in this order. */
export function latticeOf(places: Int32Array): Repetition | undefined {
  const count = places.length / 2;
  const [x, y] = places;
  const [columnX, columnY] = [places[2] - x, places[3] - y];
  let columns = 2;
  while (places[2 * columns] === x + columns * columnX && places[2 * columns + 1] === y + columns * columnY) columns++;
  const rows = count / columns;
  if (!Number.isInteger(rows)) return undefined;
  const [rowX, rowY] = rows > 1 ? [places[2 * columns] - x, places[2 * columns + 1] - y] : [0, 0];
  for (let at = 2 * columns; at < places.length; at += 2) {
    if (places[at] !== places[at - 2 * columns] + rowX) return undefined;
    if (places[at + 1] !== places[at + 1 - 2 * columns] + rowY) return undefined;
  }
  return { columns, rows, columnX, columnY, rowX, rowY };
}
