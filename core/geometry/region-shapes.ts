/** From a region back to shapes that can be stored or drawn. */
import { X1, X2, Y1 } from "./box.ts";
import { IntList, NO_INTS } from "./int-list.ts";
import { loopPoints, type Pieces, piecesOf } from "./pieces.ts";
import { pushPolygon } from "./polygons.ts";
import { EDGE_STRIDE, isManhattan, type Region } from "./region.ts";
import { invertFlags, keepPieces } from "./selection.ts";

const RUN_STRIDE = 3;
const [LEFT, RIGHT, BOTTOM] = [0, 1, 2];

/** Cuts a Manhattan region into disjoint boxes, each as wide as it can be. */
export function pushRegionBoxes(boxes: IntList, { edges, verticalEnd, horizontalEnd }: Region): void {
  // The runs of material that a rising line cuts, from left to right, each [ left right bottom ].
  const runs: number[] = [];
  const close = (at: number, y: number): void => {
    if (runs[at + BOTTOM] < y) boxes.push4(runs[at + LEFT], runs[at + BOTTOM], runs[at + RIGHT], y);
    runs.splice(at, RUN_STRIDE);
  };
  for (let offset = verticalEnd * EDGE_STRIDE; offset < horizontalEnd * EDGE_STRIDE; offset += EDGE_STRIDE) {
    const [from, to, y] = [edges[offset + X1], edges[offset + X2], edges[offset + Y1]];
    let [low, high] = [0, runs.length / RUN_STRIDE];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (runs[middle * RUN_STRIDE + RIGHT] < from) low = middle + 1;
      else high = middle;
    }
    const at = low * RUN_STRIDE;
    if (from < to) {
      let [left, right] = [from, to];
      for (; at < runs.length && runs[at + LEFT] <= to; close(at, y)) {
        [left, right] = [Math.min(left, runs[at + LEFT]), Math.max(right, runs[at + RIGHT])];
      }
      runs.splice(at, 0, left, right, y);
    } else {
      const [left, right] = [runs[at + LEFT], runs[at + RIGHT]];
      close(at, y);
      if (from < right) runs.splice(at, 0, from, right, y);
      if (left < to) runs.splice(at, 0, left, to, y);
    }
  }
}

export function regionBoxes(region: Region): Int32Array {
  const boxes = new IntList(region.edges.length / 2);
  pushRegionBoxes(boxes, region);
  return boxes.view();
}

/** Each piece as its hull's x y pairs, then its holes'. */
export function regionOutlines(region: Region, pieces: Pieces = piecesOf(region)): Int32Array[][] {
  const outlines = Array.from(pieces.hulls, (hull) => [loopPoints(region, pieces.loops, hull)]);
  for (const [loop, piece] of pieces.ofLoop.entries()) {
    if (pieces.hulls[piece] !== loop) outlines[piece].push(loopPoints(region, pieces.loops, loop));
  }
  return outlines;
}

/** One packed polygon a piece. A hole hangs from the hull by a Manhattan line of no width, there and back. */
export function regionPolygons(region: Region): Int32Array {
  const polygons = new IntList();
  for (const [hull, ...holes] of regionOutlines(region)) {
    const points = new IntList();
    points.append(hull);
    const [x, y] = hull;
    for (const hole of holes) {
      points.push4(x, y, x, hole[1]);
      points.append(hole);
      points.push4(hole[0], hole[1], x, hole[1]);
    }
    pushPolygon(polygons, points.view());
  }
  return polygons.view();
}

/** Manhattan pieces as boxes, and the others as polygons. */
export function regionShapes(region: Region): { boxes: Int32Array; polygons: Int32Array } {
  if (isManhattan(region)) return { boxes: regionBoxes(region), polygons: NO_INTS };
  const pieces = piecesOf(region);
  const slanted = new Uint8Array(pieces.count);
  for (const piece of pieces.ofEdge.subarray(region.horizontalEnd)) slanted[piece] = 1;
  return {
    boxes: regionBoxes(keepPieces(region, invertFlags(slanted))),
    polygons: regionPolygons(keepPieces(region, slanted)),
  };
}
