/**
 * The pairs of boxes that have a point in common.
 *
 * Boxes are dealt into horizontal strips about as high as two of them, and each strip is swept from left to right.
 * A pair belongs to the strip that holds the higher of its two bottoms, so it is found once. Quadratic only where
 * many boxes lie on one another.
 */
import { BOX_STRIDE, X1, X2, Y1, Y2 } from "../box.ts";
import { countsToStarts, sortedOrder } from "../radix-sort.ts";

export type PairVisitor = (a: number, b: number) => void;

/** Box numbers from `start` up to `end`. */
export interface Range {
  readonly start: number;
  readonly end: number;
}

const MOST_PAIRS_TRIED = 4096;
const ENTRY_STRIDE = 5;
const NUMBER = 4;

interface Strips {
  readonly bottom: number;
  readonly height: number;
  readonly count: number;
}

/** Each strip's boxes, by x1, as `[ x1 y1 x2 y2 number ]`. Strip n ends at entry `ends[n]`. */
interface Dealt {
  readonly entries: Int32Array;
  readonly ends: Int32Array;
}

function chooseStrips(boxes: Int32Array, ranges: readonly Range[]): Strips {
  let bottom = Infinity;
  let top = -Infinity;
  let heights = 0;
  let count = 0;
  for (const { start, end } of ranges) {
    count += end - start;
    for (let at = start * BOX_STRIDE; at < end * BOX_STRIDE; at += BOX_STRIDE) {
      if (boxes[at + Y1] < bottom) bottom = boxes[at + Y1];
      if (boxes[at + Y2] > top) top = boxes[at + Y2];
      heights += boxes[at + Y2] - boxes[at + Y1];
    }
  }
  const height = Math.ceil(Math.max(1, (2 * heights) / count, (4 * (top - bottom)) / count));
  return { bottom, height, count: Math.floor((top - bottom) / height) + 1 };
}

function countByStrip(boxes: Int32Array, { start, end }: Range, { bottom, height, count }: Strips): Int32Array {
  const counts = new Int32Array(count);
  for (let at = start * BOX_STRIDE; at < end * BOX_STRIDE; at += BOX_STRIDE) {
    const last = ((boxes[at + Y2] - bottom) / height) | 0;
    for (let strip = ((boxes[at + Y1] - bottom) / height) | 0; strip <= last; strip++) counts[strip]++;
  }
  return counts;
}

function leftToRight(boxes: Int32Array, { start, end }: Range): Int32Array {
  const lefts = new Int32Array(end - start);
  for (let box = start; box < end; box++) lefts[box - start] = boxes[box * BOX_STRIDE + X1];
  return sortedOrder(lefts);
}

function deal(boxes: Int32Array, range: Range, strips: Strips): Dealt {
  const { bottom, height } = strips;
  const order = leftToRight(boxes, range);
  const ends = countByStrip(boxes, range, strips);
  const entries = new Int32Array(countsToStarts(ends) * ENTRY_STRIDE);
  for (let slot = 0; slot < order.length; slot++) {
    const box = range.start + order[slot];
    const at = box * BOX_STRIDE;
    const last = ((boxes[at + Y2] - bottom) / height) | 0;
    for (let strip = ((boxes[at + Y1] - bottom) / height) | 0; strip <= last; strip++) {
      const to = ends[strip]++ * ENTRY_STRIDE;
      entries[to + X1] = boxes[at + X1];
      entries[to + Y1] = boxes[at + Y1];
      entries[to + X2] = boxes[at + X2];
      entries[to + Y2] = boxes[at + Y2];
      entries[to + NUMBER] = box;
    }
  }
  return { entries, ends };
}

/** Pairs one entry with those from `first` on, none of which starts further left. */
function scan(
  own: Int32Array,
  at: number,
  others: Int32Array,
  first: number,
  end: number,
  floor: number,
  visit: PairVisitor,
): void {
  const right = own[at + X2];
  const low = own[at + Y1];
  const high = own[at + Y2];
  for (let other = first; other < end && others[other + X1] <= right; other += ENTRY_STRIDE) {
    if (others[other + Y1] > high || others[other + Y2] < low) continue;
    if (low < floor && others[other + Y1] < floor) continue;
    const a = own[at + NUMBER];
    const b = others[other + NUMBER];
    visit(Math.min(a, b), Math.max(a, b));
  }
}

function tryAllPairs(boxes: Int32Array, first: Range, second: Range, visit: PairVisitor): void {
  for (let a = first.start; a < first.end; a++) {
    const x1 = boxes[a * BOX_STRIDE + X1];
    const y1 = boxes[a * BOX_STRIDE + Y1];
    const x2 = boxes[a * BOX_STRIDE + X2];
    const y2 = boxes[a * BOX_STRIDE + Y2];
    for (let b = Math.max(second.start, a + 1), at = b * BOX_STRIDE; b < second.end; b++, at += BOX_STRIDE) {
      if (boxes[at + X1] <= x2 && boxes[at + X2] >= x1 && boxes[at + Y1] <= y2 && boxes[at + Y2] >= y1) visit(a, b);
    }
  }
}

function sweepWithin({ entries, ends }: Dealt, { bottom, height, count }: Strips, visit: PairVisitor): void {
  for (let strip = 0, at = 0; strip < count; strip++) {
    const end = ends[strip] * ENTRY_STRIDE;
    const floor = bottom + strip * height;
    for (; at < end; at += ENTRY_STRIDE) scan(entries, at, entries, at + ENTRY_STRIDE, end, floor, visit);
  }
}

function sweepAcross(first: Dealt, second: Dealt, { bottom, height, count }: Strips, visit: PairVisitor): void {
  for (let strip = 0, a = 0, b = 0; strip < count; strip++) {
    const endA = first.ends[strip] * ENTRY_STRIDE;
    const endB = second.ends[strip] * ENTRY_STRIDE;
    const floor = bottom + strip * height;
    while (a < endA && b < endB) {
      if (first.entries[a + X1] <= second.entries[b + X1]) {
        scan(first.entries, a, second.entries, b, endB, floor, visit);
        a += ENTRY_STRIDE;
      } else {
        scan(second.entries, b, first.entries, a, endA, floor, visit);
        b += ENTRY_STRIDE;
      }
    }
    a = endA;
    b = endB;
  }
}

/** Visits a box of `first` with a box of `second`. The ranges are either the same or apart. */
export function forEachTouchingPair(boxes: Int32Array, first: Range, second: Range, visit: PairVisitor): void {
  const pairs = (first.end - first.start) * (second.end - second.start);
  if (pairs === 0) return;
  if (first.start > second.start) forEachTouchingPair(boxes, second, first, (b, a) => visit(a, b));
  else if (pairs <= MOST_PAIRS_TRIED) tryAllPairs(boxes, first, second, visit);
  else {
    const strips = chooseStrips(boxes, [first, second]);
    if (first.start === second.start) sweepWithin(deal(boxes, first, strips), strips, visit);
    else sweepAcross(deal(boxes, first, strips), deal(boxes, second, strips), strips, visit);
  }
}
