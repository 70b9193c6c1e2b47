/**
 * The outline of a violation: the parts of two facing edges that are too close, and what lies between them.
 *
 *     ------+======+            beyond the stretch that the edges share, each part runs on
 *          /      /             for as long as it is within the limit of the other edge's end
 *         +======+-------
 */
import { pointBounds, X1, X2, Y1, Y2 } from "./box.ts";
import { type GapLimit, inFrameOf, lengthOf, measure, partAhead, pointAlong, type Segment } from "./gaps.ts";
import { turn } from "./turn.ts";

const NOISE = 1e-6;
/** Enough to reach the noise on the longest edge. */
const HALVINGS = 52;

function clampShare(share: number): number {
  return Math.max(0, Math.min(1, share));
}

/** The distance to a segment is convex, so the close part is one stretch, round the point that is closest. */
function closePart(edge: Segment, other: Segment, { distance, metric }: GapLimit): number[] {
  const distanceAt = (share: number): number => {
    const [along, ahead] = inFrameOf(other, ...pointAlong(edge, share));
    return measure(Math.max(0, -along, along - lengthOf(other)), Math.abs(ahead), metric);
  };
  const footOf = (end: number): number => clampShare(inFrameOf(edge, other[end], other[end + 1])[0] / lengthOf(edge));
  const closest = [0, 1, footOf(X1), footOf(X2)].reduce((a, b) => (distanceAt(b) < distanceAt(a) ? b : a));
  return [0, 1].flatMap((end) => {
    let [within, beyond] = [distanceAt(end) < distance ? end : closest, end];
    for (let step = 0; step < HALVINGS && within !== beyond; step++) {
      const middle = (within + beyond) / 2;
      if (distanceAt(middle) < distance) within = middle;
      else beyond = middle;
    }
    return pointAlong(edge, within);
  });
}

/** Four corners, anticlockwise and not rounded. The edges look to their left, and have a gap below the limit. */
export function gapOutline(e: Segment, f: Segment, limit: GapLimit): number[] {
  const isParallel = turn(e[X2] - e[X1], e[Y2] - e[Y1], f[X2] - f[X1], f[Y2] - f[Y1]) === 0;
  const [first, second] = isParallel ? [e, f] : [partAhead(e, f) ?? e, partAhead(f, e) ?? f];
  return [...closePart(first, second, limit), ...closePart(second, first, limit)];
}

/** The ends of the part of an edge that lies in or on an outline; none if they do not meet. */
export function clipToOutline(edge: Segment, outline: readonly number[]): number[] {
  const { x1, y1, x2, y2 } = pointBounds(outline);
  // The box closes the ends of an outline that has no area.
  const sides: Segment[] = [
    [x1, y1, x1 + 1, y1],
    [x2, y1, x2, y1 + 1],
    [x2, y2, x2 - 1, y2],
    [x1, y2, x1, y2 - 1],
  ];
  for (let at = 0, last = outline.length - 2; at < outline.length; last = at, at += 2) {
    sides.push([outline[last], outline[last + 1], outline[at], outline[at + 1]]);
  }
  let [from, to] = [0, 1];
  for (const side of sides.filter((each) => lengthOf(each) > 1000 * NOISE)) {
    const [start, end] = [X1, X2].map((at) => inFrameOf(side, edge[at], edge[at + 1])[1] + NOISE);
    if (start < 0 && end < 0) return [];
    if (start < 0) from = Math.max(from, start / (start - end));
    if (end < 0) to = Math.min(to, start / (start - end));
  }
  return from > to ? [] : [...pointAlong(edge, from), ...pointAlong(edge, to)];
}
