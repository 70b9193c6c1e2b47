/** One connected piece of a drawn layer, as disjoint boxes, and the questions that disassembly asks of it. */
import {
  BOX_STRIDE,
  type Box,
  boxArea,
  boxAt,
  EMPTY_BOX,
  intersectBoxes,
  uniteBoxes,
} from "../../core/geometry/box.ts";
import { isRectangle, piecesOf } from "../../core/geometry/pieces.ts";
import { keepEdges, type Region } from "../../core/geometry/region.ts";
import { boxesOf } from "../../core/symbolic/masks.ts";

export type Island = readonly Box[];

/** Shapes that meet only at a corner are separate islands. */
export function islandsOf(region: Region): Island[] {
  const pieces = piecesOf(region, "parted");
  const { count, ofEdge, bounds } = pieces;
  return Array.from({ length: count }, (_, piece) => {
    if (isRectangle(pieces, piece)) return [boxAt(bounds, piece * BOX_STRIDE)];
    const kept = new Uint8Array(count);
    kept[piece] = 1;
    return boxesOf(keepEdges(region, ofEdge, kept));
  });
}

export function boundsOf(boxes: readonly Box[]): Box {
  return boxes.reduce(uniteBoxes, EMPTY_BOX);
}

export function sharedArea(disjoint: readonly Box[], box: Box): number {
  return disjoint.reduce((area, part) => area + boxArea(intersectBoxes(part, box)), 0);
}

export function covers(disjoint: readonly Box[], box: Box): boolean {
  return sharedArea(disjoint, box) === boxArea(box);
}

/** Its edges count. */
export function holdsPoint(boxes: readonly Box[], x: number, y: number): boolean {
  return boxes.some(({ x1, y1, x2, y2 }) => x1 <= x && x <= x2 && y1 <= y && y <= y2);
}
