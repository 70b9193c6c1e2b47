/**
 * The narrow phase of every distance rule. Two edges come closest at an end of one of them (Arnold, 1985), so a
 * pair is measured there, and each measurement depends only on the geometry within the rule's distance of it.
 *
 *         +--------------+
 *         |              |           two parallel edges give a gap at each end of the stretch that they share,
 *     ----+--------+     +           each pointing along the stretch
 *         ^->    <-^
 *     -----------------
 */
import { type Box, pointBounds, X1, X2, Y1, Y2 } from "./box.ts";
import { edgeIndexOf } from "./edge-index.ts";
import { type EdgePairVisitor, forEachFacingPair, type Outlook } from "./facing-edges.ts";
import { EDGE_STRIDE } from "./region.ts";
import { edgesCross, sideOfEdge, turn } from "./turn.ts";
import { roundCoordinate } from "./units.ts";

/** `projected` counts only what lies square across from an edge. */
export const METRICS = ["euclidean", "square", "octagonal", "projected"] as const;
export type Metric = (typeof METRICS)[number];

export type Segment = readonly [x1: number, y1: number, x2: number, y2: number];

export interface Gap {
  /** From the first edge to the second. */
  readonly across: Segment;
  readonly distance: number;
  /** The signs of the direction in which two parallel Manhattan or 45° edges run on together; 0 and 0 otherwise. */
  readonly runX: number;
  readonly runY: number;
}

export interface GapLimit {
  /** Gaps of this distance or more are not reported. */
  readonly distance: number;
  readonly metric: Metric;
  readonly parallelOnly?: boolean;
}

/** Slanted distances are irrational, so only noise can make one equal a limit. */
const NOISE = 1e-7;

/** The edge, directed so that it looks to its left. */
export function lookingEdge({ region: { edges }, looks }: Outlook, edge: number): Segment {
  const at = edge * EDGE_STRIDE;
  const [x1, y1, x2, y2] = [edges[at + X1], edges[at + Y1], edges[at + X2], edges[at + Y2]];
  return looks > 0 ? [x1, y1, x2, y2] : [x2, y2, x1, y1];
}

/** A point's distances along an edge from its start, and to its left. */
export function inFrameOf([x1, y1, x2, y2]: Segment, x: number, y: number): [along: number, ahead: number] {
  const length = Math.hypot(x2 - x1, y2 - y1);
  return [
    ((x - x1) * (x2 - x1) + (y - y1) * (y2 - y1)) / length,
    ((x2 - x1) * (y - y1) - (y2 - y1) * (x - x1)) / length,
  ];
}

export function pointAlong([x1, y1, x2, y2]: Segment, share: number): [x: number, y: number] {
  return [x1 + share * (x2 - x1), y1 + share * (y2 - y1)];
}

export function lengthOf([x1, y1, x2, y2]: Segment): number {
  return Math.hypot(x2 - x1, y2 - y1);
}

export function measure(aside: number, ahead: number, metric: Metric): number {
  if (aside < NOISE) return ahead;
  if (metric === "euclidean") return Math.hypot(aside, ahead);
  if (metric === "projected") return Infinity;
  return Math.max(aside, ahead, metric === "octagonal" ? (aside + ahead) / Math.SQRT2 : 0);
}

function makeGap(from: readonly number[], to: readonly number[], distance: number, runX = 0, runY = 0): Gap {
  const [x1, y1, x2, y2] = [...from, ...to].map(roundCoordinate);
  return { across: [x1, y1, x2, y2], distance, runX: runX + 0, runY: runY + 0 };
}

function parallelGaps(e: Segment, f: Segment, limit: GapLimit): Gap[] {
  const [far, ahead] = inFrameOf(e, f[X1], f[Y1]);
  const [near] = inFrameOf(e, f[X2], f[Y2]);
  const length = lengthOf(e);
  const [from, to] = [Math.max(0, near), Math.min(length, far)];
  if (ahead < 0 || ahead >= limit.distance - NOISE) return [];
  if (to - from > NOISE) {
    const [dx, dy] = [e[X2] - e[X1], e[Y2] - e[Y1]];
    const [runX, runY] = dx * dy === 0 || Math.abs(dx) === Math.abs(dy) ? [Math.sign(dx), Math.sign(dy)] : [0, 0];
    const gapAt = (along: number, sense: number): Gap =>
      makeGap(
        pointAlong(e, along / length),
        pointAlong(f, (far - along) / lengthOf(f)),
        ahead,
        sense * runX,
        sense * runY,
      );
    return [gapAt(from, 1), gapAt(to, -1)];
  }
  // Edges on one line that do not touch face nothing: if their corners are close, the adjoining edges show it.
  if (limit.metric === "projected" || (ahead === 0 && from - to > NOISE)) return [];
  const distance = measure(from - to, ahead, limit.metric);
  if (distance >= limit.distance - NOISE) return [];
  return [near > 0 ? makeGap(e.slice(X2), f.slice(X2), distance) : makeGap(e.slice(0, X2), f.slice(0, X2), distance)];
}

/** The part of `edge` that lies ahead of `other`, if that has any length. */
export function partAhead(edge: Segment, other: Segment): Segment | undefined {
  const [[, start], [, end]] = [inFrameOf(other, edge[X1], edge[Y1]), inFrameOf(other, edge[X2], edge[Y2])];
  if (start <= 0 && end <= 0) return undefined;
  const [x, y] = pointAlong(edge, start / (start - end));
  return start < 0 ? [x, y, edge[X2], edge[Y2]] : end < 0 ? [edge[X1], edge[Y1], x, y] : edge;
}

function convergingGaps(wholeE: Segment, wholeF: Segment, limit: GapLimit): Gap[] {
  const [e, f] = [partAhead(wholeE, wholeF), partAhead(wholeF, wholeE)];
  if (!e || !f || limit.parallelOnly) return [];
  const gaps: Gap[] = [];
  for (const [edge, other] of [
    [e, f],
    [f, e],
  ]) {
    for (const point of [edge.slice(0, X2), edge.slice(X2)]) {
      const [along, ahead] = inFrameOf(other, point[0], point[1]);
      const nearest = Math.max(0, Math.min(lengthOf(other), along));
      const distance = measure(Math.abs(along - nearest), Math.abs(ahead), limit.metric);
      if (distance >= limit.distance - NOISE) continue;
      const foot = pointAlong(other, nearest / lengthOf(other));
      gaps.push(edge === e ? makeGap(point, foot, distance) : makeGap(foot, point, distance));
    }
  }
  return gaps;
}

/** The gaps below the limit between two facing edges, each directed so that it looks to its left. */
export function gapsBetween(e: Segment, f: Segment, limit: GapLimit): Gap[] {
  const isParallel = turn(e[X2] - e[X1], e[Y2] - e[Y1], f[X2] - f[X1], f[Y2] - f[Y1]) === 0;
  return isParallel ? parallelGaps(e, f, limit) : convergingGaps(e, f, limit);
}

/**
 * Where a corner hides the nearest point of a converging edge, a further one may be in sight. These are the gaps below
 * the limit that set out square to either edge from the corners at which `hidden` ends.
 */
export function squareGaps(e: Segment, f: Segment, hidden: Gap, limit: GapLimit): Gap[] {
  if (turn(e[X2] - e[X1], e[Y2] - e[Y1], f[X2] - f[X1], f[Y2] - f[Y1]) === 0) return [];
  return [X1, X2].flatMap((side) => {
    const [edge, other] = side === X1 ? [e, f] : [f, e];
    const corner = hidden.across.slice(side, side + 2);
    if (![X1, X2].some((end) => edge[end] === corner[0] && edge[end + 1] === corner[1])) return [];
    const [[along], [start], [end]] = [corner, other, other.slice(X2)].map(([x, y]) => inFrameOf(edge, x, y));
    const share = (along - start) / (end - start);
    const foot = pointAlong(other, share);
    const [, ahead] = inFrameOf(edge, ...foot);
    const isFacing = ahead > NOISE && inFrameOf(other, corner[0], corner[1])[1] > NOISE;
    if (!isFacing || Math.abs(share - 0.5) > 0.5 + NOISE / lengthOf(other) || ahead >= limit.distance - NOISE)
      return [];
    return [side === X1 ? makeGap(corner, foot, ahead) : makeGap(foot, corner, ahead)];
  });
}

/** A gap may cross a third edge, or set out from a corner on its blind side. */
export type Obstruction = "crossed" | "blind";

function obstructionFrom({ region, looks }: Outlook, across: Segment): Obstruction | undefined {
  const { edges, next } = region;
  const [x, y, toX, toY] = across;
  let [crosses, corners, openCorners] = [false, 0, 0];
  edgeIndexOf(region).forEachNear(pointBounds(across), (edge) => {
    const [at, after] = [edge * EDGE_STRIDE, next[edge] * EDGE_STRIDE];
    crosses ||= edgesCross(edges, at, across, 0) && !grazes(edges, at, across);
    if (edges[at + X2] !== x || edges[at + Y2] !== y) return;
    const [seenByFirst, seenBySecond] = [at, after].map((side) => looks * sideOfEdge(edges, side, toX, toY) >= 0);
    const isNarrow = looks * sideOfEdge(edges, at, edges[after + X2], edges[after + Y2]) > 0;
    corners++;
    if (isNarrow ? seenByFirst && seenBySecond : seenByFirst || seenBySecond) openCorners++;
  });
  return corners > 0 && openCorners === 0 ? "blind" : crosses ? "crossed" : undefined;
}

/** The foot of a gap on a slanted edge is rounded, and may lie just behind that edge. */
function grazes(edges: Int32Array, at: number, across: Segment): boolean {
  const edge: Segment = [edges[at + X1], edges[at + Y1], edges[at + X2], edges[at + Y2]];
  return [0, X2].some((end) => Math.abs(inFrameOf(edge, across[end], across[end + 1])[1]) < 1);
}

export function obstructionOf(a: Outlook, b: Outlook, { across }: Gap): Obstruction | undefined {
  const first = obstructionFrom(a, across);
  return first === "blind" ? first : (obstructionFrom(b, [across[X2], across[Y2], across[X1], across[Y1]]) ?? first);
}

export function isVisible(a: Outlook, b: Outlook, gap: Gap): boolean {
  return obstructionOf(a, b, gap) === undefined;
}

/** How far from an edge, on either axis, a gap below the limit can end. */
export function reachOf({ distance, metric }: GapLimit): number {
  return Math.ceil(metric === "square" || metric === "octagonal" ? distance * Math.SQRT2 : distance);
}

/** Visits every unobstructed gap below the limit between the edges of `a` and `b`, which may be one object. */
export function forEachGap(
  a: Outlook,
  b: Outlook,
  limit: GapLimit,
  visit: (gap: Gap, edge: number, otherEdge: number) => void,
): void {
  forEachNearPair(a, b, limit, EVERYWHERE, (edge, other) => {
    for (const gap of gapsBetween(lookingEdge(a, edge), lookingEdge(b, other), limit)) {
      if (isVisible(a, b, gap)) visit(gap, edge, other);
    }
  });
}

const EVERYWHERE: Box = { x1: -Infinity, y1: -Infinity, x2: Infinity, y2: Infinity };

/**
 * Visits the facing pairs that may have a gap below the limit which touches the window. Most pairs of the broad phase
 * are legal diagonal neighbours; this drops them without allocating.
 */
export function forEachNearPair(a: Outlook, b: Outlook, limit: GapLimit, window: Box, visit: EdgePairVisitor): void {
  const reach = reachOf(limit);
  const [e, f] = [a.region.edges, b.region.edges];
  const farSquared = limit.metric === "euclidean" ? limit.distance * limit.distance : Infinity;
  const { x1, y1, x2, y2 } = window;
  forEachFacingPair(a, b, reach, limit.metric === "projected" ? 0 : reach, (edge, other) => {
    const atE = edge * EDGE_STRIDE;
    const atF = other * EDGE_STRIDE;
    const dx = separation(e[atE + X1], e[atE + X2], f[atF + X1], f[atF + X2]);
    const dy = separation(e[atE + Y1], e[atE + Y2], f[atF + Y1], f[atF + Y2]);
    if (dx * dx + dy * dy >= farSquared) return;
    if (liesBeyond(e, atE, f, atF, x1, x2) || liesBeyond(e, atE + Y1, f, atF + Y1, y1, y2)) return;
    visit(edge, other);
  });
}

/** True if, on one axis, both edges lie below `low` or both above `high`. */
function liesBeyond(e: Int32Array, atE: number, f: Int32Array, atF: number, low: number, high: number): boolean {
  return (
    Math.max(e[atE], e[atE + X2], f[atF], f[atF + X2]) < low ||
    Math.min(e[atE], e[atE + X2], f[atF], f[atF + X2]) > high
  );
}

function separation(a1: number, a2: number, b1: number, b2: number): number {
  return Math.max(0, Math.min(a1, a2) - Math.max(b1, b2), Math.min(b1, b2) - Math.max(a1, a2));
}
