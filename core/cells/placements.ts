/**
 * Packed placements: orthogonal instances and arrays in columns.
 *
 *     [ master orientation x y columns rows columnX columnY rowX rowY instance | ... ]
 *
 * `master` indexes the cell's masters, and `instance` the view's instances. A single instance is an array of 1 by 1.
 */
import type { Box } from "../geometry/box.ts";
import { orientBox } from "../geometry/transform.ts";
import { repeatBounds } from "./bounds.ts";
import type { Repetition } from "./library.ts";

export const PLACEMENT_STRIDE = 11;
export const MASTER = 0;
export const ORIENTATION = 1;
export const ORIGIN_X = 2;
export const ORIGIN_Y = 3;
export const COLUMNS = 4;
export const ROWS = 5;
export const COLUMN_X = 6;
export const COLUMN_Y = 7;
export const ROW_X = 8;
export const ROW_Y = 9;
export const INSTANCE = 10;

export function isArrayAt(placements: ArrayLike<number>, at: number): boolean {
  return placements[at + COLUMNS] > 1 || placements[at + ROWS] > 1;
}

export function repetitionAt(placements: ArrayLike<number>, at: number): Repetition {
  return {
    columns: placements[at + COLUMNS],
    rows: placements[at + ROWS],
    columnX: placements[at + COLUMN_X],
    columnY: placements[at + COLUMN_Y],
    rowX: placements[at + ROW_X],
    rowY: placements[at + ROW_Y],
  };
}

/** Where a box of the master lies in the first element. */
export function firstElementBounds(placements: ArrayLike<number>, at: number, inMaster: Box): Box {
  return orientBox(inMaster, placements[at + ORIENTATION], placements[at + ORIGIN_X], placements[at + ORIGIN_Y]);
}

/** The box round a box of the master in every element. */
export function placementBounds(placements: ArrayLike<number>, at: number, inMaster: Box): Box {
  const first = firstElementBounds(placements, at, inMaster);
  return isArrayAt(placements, at) ? repeatBounds(first, repetitionAt(placements, at)) : first;
}

export type IndexRange = [first: number, last: number];

/** Narrows `range` to the n for which n times `step` lies from `least` to `most`. */
function narrow(range: IndexRange, step: number, least: number, most: number): void {
  if (step === 0) {
    if (least > 0 || most < 0) range[1] = -1;
    return;
  }
  range[0] = Math.max(range[0], Math.ceil((step > 0 ? least : most) / step));
  range[1] = Math.min(range[1], Math.floor((step > 0 ? most : least) / step));
}

/** The n below `count` for which `box`, moved n times by (dx, dy), touches the window. Empty if last < first. */
export function stepsTouching(box: Box, dx: number, dy: number, count: number, window: Box): IndexRange {
  const range: IndexRange = [0, count - 1];
  narrow(range, dx, window.x1 - box.x2, window.x2 - box.x1);
  narrow(range, dy, window.y1 - box.y2, window.y2 - box.y1);
  return range;
}

/** The rows of an array whose bounds touch the window, given the box of its first element. */
export function rowsTouching(first: Box, repetition: Repetition, window: Box): IndexRange {
  const firstRow = repeatBounds(first, { ...repetition, rows: 1 });
  return stepsTouching(firstRow, repetition.rowX, repetition.rowY, repetition.rows, window);
}

export function columnsTouching(first: Box, repetition: Repetition, window: Box): IndexRange {
  const firstColumn = repeatBounds(first, { ...repetition, columns: 1 });
  return stepsTouching(firstColumn, repetition.columnX, repetition.columnY, repetition.columns, window);
}

/** Visits the offset from the first element of each element that touches the window. */
export function forEachElementIn(
  first: Box,
  repetition: Repetition,
  window: Box,
  visit: (dx: number, dy: number, column: number, row: number) => void,
): void {
  const { columns, columnX, columnY, rowX, rowY } = repetition;
  const [firstRow, lastRow] = rowsTouching(first, repetition, window);
  for (let row = firstRow; row <= lastRow; row++) {
    const start = orientBox(first, 0, row * rowX, row * rowY);
    const [firstColumn, lastColumn] = stepsTouching(start, columnX, columnY, columns, window);
    for (let column = firstColumn; column <= lastColumn; column++) {
      visit(row * rowX + column * columnX, row * rowY + column * columnY, column, row);
    }
  }
}
