/**
 * Cuts weighted edges where they meet, so that they meet only at their ends: iterated snap rounding (Hobby).
 *
 * A crossing is rounded to the grid, and every edge that passes within half a unit of a vertex is bent through it.
 * Manhattan and 45° edges on even coordinates cross on the grid, and so never bend.
 */
import Flatbush from "flatbush";
import { X1, X2, Y1, Y2 } from "../box.ts";
import { IntList } from "../int-list.ts";
import { edgesCross } from "../turn.ts";

/** Each segment is `[ x1 y1 x2 y2 weight ]`. */
export const SEGMENT_STRIDE = 5;
export const SEGMENT_WEIGHT = 4;

/** Rounding settles in two or three rounds; this only turns a bug into an error instead of a hang. */
const MOST_ROUNDS = 200;

/** Stores the segment pointing right, or up if vertical. */
export function pushSegment(segments: IntList, x1: number, y1: number, x2: number, y2: number, weight: number): void {
  const forwards = x1 < x2 || (x1 === x2 && y1 < y2);
  if (forwards) segments.push4(x1, y1, x2, y2);
  else if (x1 !== x2 || y1 !== y2) segments.push4(x2, y2, x1, y1);
  else return;
  segments.push(forwards ? weight : -weight);
}

/** Sorts by coordinates, sums the weights of equal segments, and drops those that cancel. */
function combineEqual(segments: Int32Array): Int32Array {
  const compare = (a: number, b: number): number =>
    segments[a + X1] - segments[b + X1] ||
    segments[a + Y1] - segments[b + Y1] ||
    segments[a + X2] - segments[b + X2] ||
    segments[a + Y2] - segments[b + Y2];
  const order = Array.from({ length: segments.length / SEGMENT_STRIDE }, (_, index) => index * SEGMENT_STRIDE).sort(
    compare,
  );
  const combined = new IntList(segments.length);
  let weight = 0;
  for (let slot = 0; slot < order.length; slot++) {
    const at = order[slot];
    weight += segments[at + SEGMENT_WEIGHT];
    if (slot + 1 < order.length && compare(at, order[slot + 1]) === 0) continue;
    if (weight !== 0)
      pushSegment(combined, segments[at + X1], segments[at + Y1], segments[at + X2], segments[at + Y2], weight);
    weight = 0;
  }
  return combined.view();
}

/** True if the segment passes through the open unit square centred on (x, y), away from its own ends. */
function passesThrough(segments: Int32Array, at: number, x: number, y: number): boolean {
  const [x1, y1, x2, y2] = [segments[at + X1], segments[at + Y1], segments[at + X2], segments[at + Y2]];
  if (x < x1 || x > x2 || (y < y1 && y < y2) || (y > y1 && y > y2)) return false;
  if ((x === x1 && y === y1) || (x === x2 && y === y2)) return false;
  return 2 * Math.abs((x2 - x1) * (y - y1) - (y2 - y1) * (x - x1)) < x2 - x1 + Math.abs(y2 - y1);
}

function crossingOf(segments: Int32Array, a: number, b: number): [x: number, y: number] {
  const [ax, ay] = [segments[a + X2] - segments[a + X1], segments[a + Y2] - segments[a + Y1]];
  const [bx, by] = [segments[b + X2] - segments[b + X1], segments[b + Y2] - segments[b + Y1]];
  const [gapX, gapY] = [segments[b + X1] - segments[a + X1], segments[b + Y1] - segments[a + Y1]];
  const along =
    Number(BigInt(gapX) * BigInt(by) - BigInt(gapY) * BigInt(bx)) /
    Number(BigInt(ax) * BigInt(by) - BigInt(ay) * BigInt(bx));
  // The nudge settles a crossing at exactly half a unit the same way whichever edges produce it.
  return [segments[a + X1] + Math.round(along * ax + 1e-6), segments[a + Y1] + Math.round(along * ay + 1e-6)];
}

/** The points at which to cut, by the offset of the segment. */
function findCuts(segments: Int32Array): Map<number, [x: number, y: number][]> {
  const cuts = new Map<number, [number, number][]>();
  const cut = (at: number, x: number, y: number): void => {
    const known = cuts.get(at);
    if (known) known.push([x, y]);
    else cuts.set(at, [[x, y]]);
  };
  const cutAtEnds = (at: number, other: number): void => {
    for (let end = other; end <= other + X2; end += X2) {
      if (passesThrough(segments, at, segments[end], segments[end + 1])) cut(at, segments[end], segments[end + 1]);
    }
  };
  const lowY = (at: number): number => Math.min(segments[at + Y1], segments[at + Y2]);
  const highY = (at: number): number => Math.max(segments[at + Y1], segments[at + Y2]);
  const index = new Flatbush(segments.length / SEGMENT_STRIDE, 16, Int32Array);
  for (let at = 0; at < segments.length; at += SEGMENT_STRIDE)
    index.add(segments[at + X1], lowY(at), segments[at + X2], highY(at));
  index.finish();
  for (let a = 0; a < segments.length; a += SEGMENT_STRIDE) {
    for (const near of index.search(segments[a + X1], lowY(a), segments[a + X2], highY(a))) {
      const b = near * SEGMENT_STRIDE;
      if (b <= a) continue;
      cutAtEnds(a, b);
      cutAtEnds(b, a);
      if (!edgesCross(segments, a, segments, b)) continue;
      const [x, y] = crossingOf(segments, a, b);
      cut(a, x, y);
      cut(b, x, y);
    }
  }
  return cuts;
}

/** The result ascends by left end, and no two of its segments are equal. */
export function nodeSegments(loose: Int32Array): Int32Array {
  let segments = combineEqual(loose);
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const cuts = segments.length === 0 ? undefined : findCuts(segments);
    if (!cuts?.size) return segments;
    const pieces = new IntList(segments.length);
    for (let at = 0; at < segments.length; at += SEGMENT_STRIDE) {
      let [x, y] = [segments[at + X1], segments[at + Y1]];
      const [endX, endY, weight] = [segments[at + X2], segments[at + Y2], segments[at + SEGMENT_WEIGHT]];
      const rise = Math.sign(endY - y);
      for (const [cutX, cutY] of cuts.get(at)?.sort((p, q) => p[0] - q[0] || rise * (p[1] - q[1])) ?? []) {
        pushSegment(pieces, x, y, cutX, cutY, weight);
        [x, y] = [cutX, cutY];
      }
      pushSegment(pieces, x, y, endX, endY, weight);
    }
    segments = combineEqual(pieces.view());
  }
  throw new Error("snap rounding did not settle");
}
