/** The broad phase of every distance rule: the pairs of edges that face each other and may be too close. */
import { growBox, X1, X2, Y1, Y2 } from "./box.ts";
import {
  AXES,
  EDGE,
  ENTRY_STRIDE,
  edgeBounds,
  edgeIndexOf,
  HIGH,
  LOW,
  POSITION,
  SIDES,
  type Side,
  type Strips,
  stripAt,
} from "./edge-index.ts";
import { EDGE_STRIDE, isEmptyRegion, type Region } from "./region.ts";

export const INWARDS = 1;
export const OUTWARDS = -1;

/** A region's edges, each looking into the material or away from it. */
export interface Outlook {
  readonly region: Region;
  readonly looks: typeof INWARDS | typeof OUTWARDS;
}

export type EdgePairVisitor = (edge: number, otherEdge: number) => void;

/** Visits each target that lies from `nearest` to `furthest` beyond a source, and less than `sideways` to its side. */
function scanStrips(
  sources: Int32Array,
  targets: Strips,
  nearest: number,
  furthest: number,
  sideways: number,
  visit: EdgePairVisitor,
): void {
  const { entries, starts } = targets;
  // Sources ascend, so the place from which to read each strip only moves on.
  const cursors = starts.slice();
  for (let source = 0; source < sources.length; source += ENTRY_STRIDE) {
    const from = sources[source + POSITION] + nearest;
    const to = sources[source + POSITION] + furthest;
    const low = sources[source + LOW] - sideways;
    const high = sources[source + HIGH] + sideways;
    const first = stripAt(targets, low);
    for (let strip = first, last = stripAt(targets, high); strip <= last; strip++) {
      const end = starts[strip + 1];
      let at = cursors[strip];
      while (at < end && entries[at + POSITION] < from) at += ENTRY_STRIDE;
      cursors[strip] = at;
      for (; at < end && entries[at + POSITION] <= to; at += ENTRY_STRIDE) {
        if (entries[at + LOW] >= high || entries[at + HIGH] <= low) continue;
        if (strip === first || stripAt(targets, entries[at + LOW]) === strip)
          visit(sources[source + EDGE], entries[at + EDGE]);
      }
    }
  }
}

/** True if the two look at each other at less than a right angle. */
export function lookOpposite(a: Outlook, edge: number, b: Outlook, other: number): boolean {
  const [e, f, atE, atF] = [a.region.edges, b.region.edges, edge * EDGE_STRIDE, other * EDGE_STRIDE];
  const along =
    (e[atE + X2] - e[atE + X1]) * (f[atF + X2] - f[atF + X1]) +
    (e[atE + Y2] - e[atE + Y1]) * (f[atF + Y2] - f[atF + Y1]);
  return along * a.looks * b.looks < 0;
}

/**
 * Visits, once, each edge of `a` with each of `b` that faces it and is less than `reach` away on both axes; among
 * slanted edges, a few more. With `b` the very object `a`, a pair comes in one order only. `a` should be the smaller.
 * With `sideways` 0, parallel Manhattan edges must lie across from each other.
 */
export function forEachFacingPair(
  a: Outlook,
  b: Outlook,
  reach: number,
  sideways: number,
  visit: EdgePairVisitor,
): void {
  if (isEmptyRegion(a.region) || isEmptyRegion(b.region)) return;
  const [indexA, indexB] = [edgeIndexOf(a.region), edgeIndexOf(b.region)];
  const furthest = Math.ceil(reach) - 1;
  for (const axis of AXES) {
    for (const direction of a === b ? [1] : SIDES) {
      const sources = indexA.strips(axis, (direction * a.looks) as Side).all;
      const targets = indexB.strips(axis, (-direction * b.looks) as Side);
      scanStrips(
        sources,
        targets,
        direction > 0 ? 0 : -furthest,
        direction > 0 ? furthest : 0,
        Math.ceil(sideways),
        visit,
      );
    }
  }
  for (let edge = a.region.horizontalEnd; edge < a.region.next.length; edge++) {
    indexB.forEachNear(growBox(edgeBounds(a.region.edges, edge), Math.ceil(reach)), (other) => {
      if ((a !== b || other < edge) && lookOpposite(a, edge, b, other)) visit(edge, other);
    });
  }
  if (a === b) return;
  for (let other = b.region.horizontalEnd; other < b.region.next.length; other++) {
    indexA.forEachNear(growBox(edgeBounds(b.region.edges, other), Math.ceil(reach)), (edge) => {
      if (edge < a.region.horizontalEnd && lookOpposite(a, edge, b, other)) visit(edge, other);
    });
  }
}
