/** A box as four columns. An empty box is four nulls. */
import { type Box, EMPTY_BOX, isEmptyBox } from "../../../core/geometry/box.ts";

export type BoxColumns = [x1: number, y1: number, x2: number, y2: number] | [null, null, null, null];

export function toBoxColumns(box: Box): BoxColumns {
  const columns: BoxColumns = [box.x1, box.y1, box.x2, box.y2];
  // Nested magnifications can overflow to NaN, which SQLite would store as null in only some of the columns.
  return isEmptyBox(box) || columns.some(Number.isNaN) ? [null, null, null, null] : columns;
}

export function fromBoxColumns(columns: BoxColumns): Box {
  if (columns[0] === null) return EMPTY_BOX;
  const [x1, y1, x2, y2] = columns;
  return { x1, y1, x2, y2 };
}

export function boxText(box: Box): string {
  return toBoxColumns(box).join();
}

export function sameBox(a: Box, b: Box): boolean {
  return a.x1 === b.x1 && a.y1 === b.y1 && a.x2 === b.x2 && a.y2 === b.y2;
}
