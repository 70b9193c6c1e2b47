/** Random shapes on a cramped grid, where ties and abutment are common, and slow ways to ask what they cover. */
import fc from "fast-check";
import { mergeShapes } from "../../core/geometry/booleans.ts";
import { type Box, packBoxes } from "../../core/geometry/box.ts";
import type { Region } from "../../core/geometry/region.ts";

export function anyBox(grid: number, largest: number = grid): fc.Arbitrary<Box> {
  const [place, size] = [fc.integer({ min: 0, max: grid }), fc.integer({ min: 1, max: largest })];
  return fc
    .tuple(place, place, size, size)
    .map(([x1, y1, width, height]) => ({ x1, y1, x2: x1 + width, y2: y1 + height }));
}

export function anyBoxes(grid: number, most = 12, largest: number = grid / 2): fc.Arbitrary<Box[]> {
  return fc.array(anyBox(grid, largest), { maxLength: most, size: "max" });
}

/** Right triangles and diamonds on even coordinates, whose edges cross only on the grid. */
export function anyDiagonalShape(grid: number): fc.Arbitrary<number[]> {
  const [place, size] = [fc.integer({ min: 0, max: grid / 2 }), fc.integer({ min: 1, max: grid / 4 })];
  const sign = fc.constantFrom(1, -1);
  return fc.tuple(place, place, size, sign, sign, fc.boolean()).map(([x, y, side, flipX, flipY, isDiamond]) => {
    const points = isDiamond ? [side, 0, 0, side, -side, 0, 0, -side] : [0, 0, side, 0, 0, side];
    return points.map((value, at) => 2 * (at % 2 === 0 ? x + flipX * value : y + flipY * value));
  });
}

export function packPolygons(polygons: readonly number[][]): Int32Array {
  return Int32Array.from(polygons.flatMap((points) => [points.length / 2, ...points]));
}

export function regionOf(boxes: readonly Box[], polygons: readonly number[][] = []): Region {
  return mergeShapes(packBoxes(boxes), packPolygons(polygons));
}

export function boxesCover(boxes: readonly Box[], x: number, y: number): boolean {
  return boxes.some((box) => box.x1 < x && x < box.x2 && box.y1 < y && y < box.y2);
}

/** How often directed edges wind round a point. */
export function windingOfEdges(edges: ArrayLike<number>, x: number, y: number): number {
  let winding = 0;
  for (let at = 0; at < edges.length; at += 4) {
    const [x1, y1, x2, y2] = [edges[at], edges[at + 1], edges[at + 2], edges[at + 3]];
    if (y1 < y !== y2 < y && x1 + ((y - y1) * (x2 - x1)) / (y2 - y1) > x) winding += Math.sign(y2 - y1);
  }
  return winding;
}

export function polygonCovers(points: ArrayLike<number>, x: number, y: number): boolean {
  const edges = Array.from(
    { length: 2 * points.length },
    (_, at) => points[(2 * (at >> 2) + (at & 3)) % points.length],
  );
  return windingOfEdges(edges, x, y) !== 0;
}

/** One point in each unit square from `low` to `high`, off both of its diagonals. */
export function samplePoints(low: number, high: number): [x: number, y: number][] {
  const size = high - low;
  return Array.from({ length: size * size }, (_, cell) => [
    low + (cell % size) + 0.5,
    low + Math.floor(cell / size) + 0.23,
  ]);
}
