/**
 * The Manhattan sweep: weighted horizontal edges in, a merged region out.
 *
 * A vertical line moves right, holding the winding number above each height at which it changes. Heights are
 * replaced by their ranks, so that line is an array and a bitmap. A stop touches only the heights that it changes.
 */
import { IntList } from "../int-list.ts";
import { countsToStarts, sortedOrder } from "../radix-sort.ts";
import { EDGE_STRIDE, EMPTY_REGION, type Region } from "../region.ts";
import { RankSet } from "./rank-set.ts";
import { isMaterial, type WindingRule } from "./winding.ts";

/** Horizontal edges, each `[ y fromX toX weight ]`. Vertical ones follow from them, as loops are closed. */
export const SPAN_STRIDE = 4;
const [SPAN_Y, FROM_X, TO_X, WEIGHT] = [0, 1, 2, 3];

/** The vertical edges found, each `[ x lowRank highRank opens ]`; `opens` is 1 if material starts there, else -1. */
const WALL_STRIDE = 4;
const [WALL_X, LOW_RANK, HIGH_RANK, OPENS] = [0, 1, 2, 3];

interface Corners {
  readonly xs: Int32Array;
  readonly ranks: Int32Array;
  readonly weights: Int32Array;
  /** By x, then rank. */
  readonly order: Int32Array;
  /** The height of each rank. Rank 0 and the last lie beyond all geometry. */
  readonly heights: Int32Array;
}

function sortCorners(spans: Int32Array): Corners {
  const count = spans.length / SPAN_STRIDE;
  const ys = new Int32Array(count);
  for (let span = 0; span < count; span++) ys[span] = spans[span * SPAN_STRIDE + SPAN_Y];
  const upwards = sortedOrder(ys);
  const xs = new Int32Array(2 * count);
  const ranks = new Int32Array(count);
  const weights = new Int32Array(count);
  const heights = new Int32Array(count + 2);
  let rank = 0;
  for (let slot = 0; slot < count; slot++) {
    const at = upwards[slot] * SPAN_STRIDE;
    if (rank === 0 || heights[rank] !== spans[at + SPAN_Y]) heights[++rank] = spans[at + SPAN_Y];
    xs[2 * slot] = spans[at + FROM_X];
    xs[2 * slot + 1] = spans[at + TO_X];
    ranks[slot] = rank;
    weights[slot] = spans[at + WEIGHT];
  }
  return { xs, ranks, weights, order: sortedOrder(xs), heights: heights.subarray(0, rank + 2) };
}

function findWalls({ xs, ranks, weights, order, heights }: Corners, rule: WindingRule): Int32Array {
  const walls = new IntList(order.length * 2);
  const windings = new Int32Array(heights.length);
  const steps = new RankSet(heights.length);
  steps.add(0);
  steps.add(heights.length - 1);
  let slot = 0;
  while (slot < order.length) {
    // One run of heights at one x, from where the winding number starts to change to where it stops changing.
    const x = xs[order[slot]];
    let rank = ranks[order[slot] >> 1];
    let oldBelow = windings[steps.below(rank)];
    let newBelow = oldBelow;
    let change = 0;
    let opens = 0;
    let wallFrom = 0;
    for (;;) {
      for (; slot < order.length; slot++) {
        const corner = order[slot];
        if (xs[corner] !== x || ranks[corner >> 1] !== rank) break;
        change += corner & 1 ? -weights[corner >> 1] : weights[corner >> 1];
      }
      const before = steps.has(rank) ? windings[rank] : oldBelow;
      const after = before + change;
      if (after === newBelow) steps.delete(rank);
      else steps.add(rank);
      windings[rank] = after;
      const nowOpens = isMaterial(rule, after) - isMaterial(rule, before);
      if (nowOpens !== opens) {
        if (opens !== 0) walls.push4(x, wallFrom, rank, opens);
        opens = nowOpens;
        wallFrom = rank;
      }
      if (change === 0) break;
      oldBelow = before;
      newBelow = after;
      rank = Math.min(ranks[order[slot] >> 1], steps.above(rank));
    }
  }
  return walls.view();
}

/** The ends of the walls (twice the wall's index, plus 1 for its top), by height and then from left to right. */
function sortWallEnds(walls: Int32Array, rankCount: number): Int32Array {
  const starts = new Int32Array(rankCount);
  for (let at = 0; at < walls.length; at += WALL_STRIDE) {
    starts[walls[at + LOW_RANK]]++;
    starts[walls[at + HIGH_RANK]]++;
  }
  const ends = new Int32Array(countsToStarts(starts));
  for (let wall = 0, at = 0; at < walls.length; wall++, at += WALL_STRIDE) {
    const low = starts[walls[at + LOW_RANK]]++;
    ends[low] = 2 * wall;
    ends[starts[walls[at + HIGH_RANK]]++] = 2 * wall + 1;
    const before = at - WALL_STRIDE;
    const meetsTheLast =
      wall > 0 && walls[before + WALL_X] === walls[at + WALL_X] && walls[before + HIGH_RANK] === walls[at + LOW_RANK];
    if (meetsTheLast && walls[at + OPENS] > 0) {
      // Two corners in one point: this order makes both boundaries turn right.
      ends[low] = ends[low - 1];
      ends[low - 1] = 2 * wall;
    }
  }
  return ends;
}

/** At one height, wall ends pair off from left to right into the horizontal edges. */
function closeWalls(walls: Int32Array, heights: Int32Array): Region {
  const count = walls.length / WALL_STRIDE;
  const edges = new Int32Array(2 * count * EDGE_STRIDE);
  const next = new Int32Array(2 * count);
  for (let at = 0; at < walls.length; at += WALL_STRIDE) {
    const downwards = walls[at + OPENS] > 0;
    edges[at] = edges[at + 2] = walls[at + WALL_X];
    edges[at + 1] = heights[walls[at + (downwards ? HIGH_RANK : LOW_RANK)]];
    edges[at + 3] = heights[walls[at + (downwards ? LOW_RANK : HIGH_RANK)]];
  }
  const ends = sortWallEnds(walls, heights.length);
  for (let pair = 0; pair < count; pair++) {
    const left = ends[2 * pair];
    const leftArrives = walls[(left >> 1) * WALL_STRIDE + OPENS] > 0 !== ((left & 1) === 1);
    const arriving = (leftArrives ? left : ends[2 * pair + 1]) >> 1;
    const leaving = (leftArrives ? ends[2 * pair + 1] : left) >> 1;
    const at = (count + pair) * EDGE_STRIDE;
    edges[at] = edges[arriving * EDGE_STRIDE];
    edges[at + 2] = edges[leaving * EDGE_STRIDE];
    edges[at + 1] = edges[at + 3] = edges[leaving * EDGE_STRIDE + 1];
    next[arriving] = count + pair;
    next[count + pair] = leaving;
  }
  return { edges, next, verticalEnd: count, horizontalEnd: 2 * count };
}

export function sweepManhattan(spans: Int32Array, rule: WindingRule): Region {
  if (spans.length === 0) return EMPTY_REGION;
  const corners = sortCorners(spans);
  const walls = findWalls(corners, rule);
  return walls.length === 0 ? EMPTY_REGION : closeWalls(walls, corners.heights);
}
