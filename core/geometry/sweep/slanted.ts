/** The sweep for edges at any angle: weighted segments in, a merged region out. Some ten times slower than Manhattan. */
import { X1, X2, Y1, Y2 } from "../box.ts";
import { IntList } from "../int-list.ts";
import type { Region } from "../region.ts";
import { sideOfEdge } from "../turn.ts";
import { regionFromBoundary } from "./boundary.ts";
import { nodeSegments, SEGMENT_STRIDE, SEGMENT_WEIGHT } from "./noding.ts";
import { isMaterial, type WindingRule } from "./winding.ts";

/** Of two segments that share some x and do not cross: whether `a` lies below `b`. */
function isBelow(segments: Int32Array, a: number, b: number): boolean {
  const [earlier, later] = segments[a + X1] <= segments[b + X1] ? [a, b] : [b, a];
  const side =
    sideOfEdge(segments, earlier, segments[later + X1], segments[later + Y1]) ||
    sideOfEdge(segments, earlier, segments[later + X2], segments[later + Y2]);
  return earlier === a ? side > 0 : side < 0;
}

/** How many of the ordered entries pass a test that holds for a prefix of them. */
function countPassing(entries: readonly number[], passes: (entry: number) => boolean): number {
  let [low, high] = [0, entries.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (passes(entries[middle])) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The winding number on the left of each segment: above it, or west of it if it is vertical. */
function windingsOnTheLeft(segments: Int32Array): Int32Array {
  const windings = new Int32Array(segments.length / SEGMENT_STRIDE);
  const offsets = Array.from(windings, (_, index) => index * SEGMENT_STRIDE);
  const isVertical = (at: number): boolean => segments[at + X1] === segments[at + X2];
  const byEnd = offsets.filter((at) => !isVertical(at)).sort((a, b) => segments[a + X2] - segments[b + X2]);
  const active: number[] = [];
  const windingBelow = (slot: number): number => (slot === 0 ? 0 : windings[active[slot - 1] / SEGMENT_STRIDE]);
  let retired = 0;
  const retireUpTo = (x: number): void => {
    for (; retired < byEnd.length && segments[byEnd[retired] + X2] <= x; retired++) {
      const at = byEnd[retired];
      active.splice(
        countPassing(active, (other) => other !== at && isBelow(segments, other, at)),
        1,
      );
    }
  };
  for (let first = 0, last = 0; first < offsets.length; first = last) {
    const x = segments[offsets[first] + X1];
    while (last < offsets.length && segments[offsets[last] + X1] === x) last++;
    const starting = offsets.slice(first, last);
    retireUpTo(x - 1);
    for (const at of starting.filter(isVertical)) {
      const slot = countPassing(active, (other) => sideOfEdge(segments, other, x, segments[at + Y1]) >= 0);
      windings[at / SEGMENT_STRIDE] = windingBelow(slot);
    }
    retireUpTo(x);
    for (const at of starting.filter((at) => !isVertical(at)).sort((a, b) => (isBelow(segments, a, b) ? -1 : 1))) {
      const slot = countPassing(active, (other) => isBelow(segments, other, at));
      windings[at / SEGMENT_STRIDE] = windingBelow(slot) + segments[at + SEGMENT_WEIGHT];
      active.splice(slot, 0, at);
    }
  }
  return windings;
}

export function sweepSlanted(loose: Int32Array, rule: WindingRule): Region {
  const segments = nodeSegments(loose);
  const boundary = new IntList();
  for (const [index, winding] of windingsOnTheLeft(segments).entries()) {
    const at = index * SEGMENT_STRIDE;
    const onTheLeft = isMaterial(rule, winding) - isMaterial(rule, winding - segments[at + SEGMENT_WEIGHT]);
    if (onTheLeft > 0) boundary.push4(segments[at + X1], segments[at + Y1], segments[at + X2], segments[at + Y2]);
    if (onTheLeft < 0) boundary.push4(segments[at + X2], segments[at + Y2], segments[at + X1], segments[at + Y1]);
  }
  return regionFromBoundary(boundary.view());
}
