/**
 * Packed polygons: each is its number of points, then the points, not closed.
 *
 *     [ n x y x y ... | n x y x y ... ]
 *
 * Either winding is allowed, and a polygon may cross itself: it covers what it winds round.
 */
import { type Box, EMPTY_BOX, pointBounds, uniteBoxes } from "./box.ts";
import type { IntList } from "./int-list.ts";

export function pushPolygon(polygons: IntList, points: ArrayLike<number>): void {
  polygons.push(points.length / 2);
  polygons.append(points);
}

/** Hands over each polygon's x y pairs in place. */
export function forEachPolygon(polygons: Int32Array, visit: (points: Int32Array, index: number) => void): void {
  for (let at = 0, index = 0; at < polygons.length; at += 1 + 2 * polygons[at], index++) {
    visit(polygons.subarray(at + 1, at + 1 + 2 * polygons[at]), index);
  }
}

export function countPolygons(polygons: Int32Array): number {
  let count = 0;
  for (let at = 0; at < polygons.length; at += 1 + 2 * polygons[at]) count++;
  return count;
}

export function polygonsBounds(polygons: Int32Array): Box {
  let bounds = EMPTY_BOX;
  for (let at = 0; at < polygons.length; at += 1 + 2 * polygons[at]) {
    bounds = uniteBoxes(bounds, pointBounds(polygons, at + 1, at + 1 + 2 * polygons[at]));
  }
  return bounds;
}

export function boxCorners({ x1, y1, x2, y2 }: Box): number[] {
  return [x1, y1, x2, y1, x2, y2, x1, y2];
}

export function isManhattanPolygon(points: ArrayLike<number>): boolean {
  for (let at = 0, last = points.length - 2; at < points.length; last = at, at += 2) {
    if (points[at] !== points[last] && points[at + 1] !== points[last + 1]) return false;
  }
  return true;
}

/** Positive for an anticlockwise polygon. Exact while the polygon is under 2²⁶ units across. */
export function signedArea(points: ArrayLike<number>): number {
  let twice = 0;
  for (let at = 2; at + 2 < points.length; at += 2) {
    twice +=
      (points[at] - points[0]) * (points[at + 3] - points[1]) -
      (points[at + 2] - points[0]) * (points[at + 1] - points[1]);
  }
  return twice / 2;
}
