/**
 * Cuts weighted edges where they meet, so that they meet only at their ends: iterated snap rounding (Hobby).
 *
 * A crossing is rounded to the grid, and every edge that passes within half a unit of a vertex is bent through it.
 * Manhattan and 45° edges on even coordinates cross on the grid, and so never bend.
 */
import { BOX_STRIDE, X1, X2, Y1, Y2 } from "../box.ts";
import { forEachTouchingPair } from "../index/touching-pairs.ts";
import { IntList } from "../int-list.ts";
import { orderByFields } from "../radix-sort.ts";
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
  const areEqual = (a: number, b: number): boolean =>
    segments[a + X1] === segments[b + X1] &&
    segments[a + Y1] === segments[b + Y1] &&
    segments[a + X2] === segments[b + X2] &&
    segments[a + Y2] === segments[b + Y2];
  const order = orderByFields(segments, SEGMENT_STRIDE, [X1, Y1, X2, Y2]);
  const combined = new IntList(segments.length);
  let weight = 0;
  for (let slot = 0; slot < order.length; slot++) {
    const at = order[slot] * SEGMENT_STRIDE;
    weight += segments[at + SEGMENT_WEIGHT];
    if (slot + 1 < order.length && areEqual(at, order[slot + 1] * SEGMENT_STRIDE)) continue;
    if (weight !== 0)
      pushSegment(combined, segments[at + X1], segments[at + Y1], segments[at + X2], segments[at + Y2], weight);
    weight = 0;
  }
  return combined.view();
}

/** True if the segment passes through the open unit square centred on (x, y), away from its own ends. */
function passesThrough(segments: Int32Array, at: number, x: number, y: number): boolean {
  const x1 = segments[at + X1];
  const y1 = segments[at + Y1];
  const x2 = segments[at + X2];
  const y2 = segments[at + Y2];
  if (x < x1 || x > x2 || (y < y1 && y < y2) || (y > y1 && y > y2)) return false;
  if ((x === x1 && y === y1) || (x === x2 && y === y2)) return false;
  return 2 * Math.abs((x2 - x1) * (y - y1) - (y2 - y1) * (x - x1)) < x2 - x1 + Math.abs(y2 - y1);
}

function crossingOf(segments: Int32Array, a: number, b: number): [x: number, y: number] {
  const [ax, ay] = [segments[a + X2] - segments[a + X1], segments[a + Y2] - segments[a + Y1]];
  const [bx, by] = [segments[b + X2] - segments[b + X1], segments[b + Y2] - segments[b + Y1]];
  if (ax === 0 && by === 0) return [segments[a + X1], segments[b + Y1]];
  if (ay === 0 && bx === 0) return [segments[b + X1], segments[a + Y1]];
  const [gapX, gapY] = [segments[b + X1] - segments[a + X1], segments[b + Y1] - segments[a + Y1]];
  const along =
    Number(BigInt(gapX) * BigInt(by) - BigInt(gapY) * BigInt(bx)) /
    Number(BigInt(ax) * BigInt(by) - BigInt(ay) * BigInt(bx));
  // The nudge settles a crossing at exactly half a unit the same way whichever edges produce it.
  return [segments[a + X1] + Math.round(along * ax + 1e-6), segments[a + Y1] + Math.round(along * ay + 1e-6)];
}

/** A point at which to cut is `[ x y segment along ]`, where `segment` is an offset and `along` ascends along it. */
const CUT_STRIDE = 4;
const [CUT_SEGMENT, CUT_ALONG] = [2, 3];

function findCuts(segments: Int32Array): Int32Array {
  const cuts = new IntList();
  const cut = (at: number, x: number, y: number): void =>
    cuts.push4(x, y, at, segments[at + Y2] < segments[at + Y1] ? ~y : y);
  const cutAtEnds = (at: number, other: number): void => {
    for (let end = other; end <= other + X2; end += X2) {
      if (passesThrough(segments, at, segments[end], segments[end + 1])) cut(at, segments[end], segments[end + 1]);
    }
  };
  const all = { start: 0, end: segments.length / SEGMENT_STRIDE };
  const boxes = new IntList(all.end * BOX_STRIDE);
  for (let at = 0; at < segments.length; at += SEGMENT_STRIDE) {
    const low = Math.min(segments[at + Y1], segments[at + Y2]);
    boxes.push4(segments[at + X1], low, segments[at + X2], Math.max(segments[at + Y1], segments[at + Y2]));
  }
  forEachTouchingPair(boxes.view(), all, all, (first, second) => {
    const a = first * SEGMENT_STRIDE;
    const b = second * SEGMENT_STRIDE;
    cutAtEnds(a, b);
    cutAtEnds(b, a);
    if (!edgesCross(segments, a, segments, b)) return;
    const [x, y] = crossingOf(segments, a, b);
    cut(a, x, y);
    cut(b, x, y);
  });
  return cuts.view();
}

function applyCuts(segments: Int32Array, cuts: Int32Array): Int32Array {
  const order = orderByFields(cuts, CUT_STRIDE, [CUT_SEGMENT, X1, CUT_ALONG]);
  const pieces = new IntList(segments.length + order.length * SEGMENT_STRIDE);
  for (let at = 0, slot = 0; at < segments.length; at += SEGMENT_STRIDE) {
    let x = segments[at + X1];
    let y = segments[at + Y1];
    for (; slot < order.length && cuts[order[slot] * CUT_STRIDE + CUT_SEGMENT] === at; slot++) {
      const cut = order[slot] * CUT_STRIDE;
      pushSegment(pieces, x, y, cuts[cut + X1], cuts[cut + Y1], segments[at + SEGMENT_WEIGHT]);
      x = cuts[cut + X1];
      y = cuts[cut + Y1];
    }
    pushSegment(pieces, x, y, segments[at + X2], segments[at + Y2], segments[at + SEGMENT_WEIGHT]);
  }
  return pieces.view();
}

/** True if all are Manhattan, or at 45° through even points, so that cutting them bends none. */
function crossOnTheGrid(segments: Int32Array): boolean {
  for (let at = 0; at < segments.length; at += SEGMENT_STRIDE) {
    const dx = segments[at + X2] - segments[at + X1];
    const dy = Math.abs(segments[at + Y2] - segments[at + Y1]);
    if (dx !== 0 && dy !== 0 && (dx !== dy || ((segments[at + X1] ^ segments[at + Y1]) & 1) !== 0)) return false;
  }
  return true;
}

/** The result ascends by left end, and no two of its segments are equal. */
export function nodeSegments(loose: Int32Array): Int32Array {
  let segments = combineEqual(loose);
  const isExact = crossOnTheGrid(segments);
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const cuts = findCuts(segments);
    if (cuts.length === 0) return segments;
    segments = combineEqual(applyCuts(segments, cuts));
    if (isExact) return segments;
  }
  throw new Error("snap rounding did not settle");
}
