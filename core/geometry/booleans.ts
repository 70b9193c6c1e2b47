/** Merging and Boolean operations. Each gathers weighted edges, and takes the Manhattan sweep if none is slanted. */
import { BOX_STRIDE, type Box, boxContains, isEmptyBox, packBoxes, X1, X2, Y1, Y2 } from "./box.ts";
import { IntList, NO_INTS } from "./int-list.ts";
import { forEachPolygon, signedArea } from "./polygons.ts";
import { EDGE_STRIDE, EMPTY_REGION, isEmptyRegion, type Region, regionBounds } from "./region.ts";
import { SPAN_STRIDE, sweepManhattan } from "./sweep/manhattan.ts";
import { pushSegment } from "./sweep/noding.ts";
import { sweepSlanted } from "./sweep/slanted.ts";
import { BOOLEAN_RULES, NON_ZERO, type WindingRule } from "./sweep/winding.ts";
import { turn } from "./turn.ts";

export type BooleanOperation = keyof typeof BOOLEAN_RULES;

/** Sweeps lists of closed directed edges, the nth list weighing n. */
function sweep(operands: readonly Int32Array[], rule: WindingRule): Region {
  const spans = new IntList(operands.reduce((sum, edges) => sum + edges.length, 0) / 2);
  if (operands.every((edges, index) => pushSpans(spans, edges, index + 1))) return sweepManhattan(spans.view(), rule);
  const segments = new IntList();
  for (const [index, edges] of operands.entries()) {
    for (let at = 0; at < edges.length; at += EDGE_STRIDE) {
      pushSegment(segments, edges[at + X1], edges[at + Y1], edges[at + X2], edges[at + Y2], index + 1);
    }
  }
  return sweepSlanted(segments.view(), rule);
}

/** False on meeting a slanted edge. */
function pushSpans(spans: IntList, edges: Int32Array, weight: number): boolean {
  for (let at = 0; at < edges.length; at += EDGE_STRIDE) {
    if (edges[at + X1] === edges[at + X2]) continue;
    if (edges[at + Y1] !== edges[at + Y2]) return false;
    spans.push4(edges[at + Y1], edges[at + X1], edges[at + X2], weight);
  }
  return true;
}

function pushLoop(edges: IntList, points: ArrayLike<number>, backwards: boolean): void {
  for (let at = 0, last = points.length - 2; at < points.length; last = at, at += 2) {
    if (backwards) edges.push4(points[at], points[at + 1], points[last], points[last + 1]);
    else edges.push4(points[last], points[last + 1], points[at], points[at + 1]);
  }
}

/** Everything that closed directed edges wind round. */
export function mergeEdges(edges: Int32Array): Region {
  return sweep([edges], NON_ZERO);
}

export function polygonRegion(points: ArrayLike<number>): Region {
  const edges = new IntList(points.length * 2);
  pushLoop(edges, points, false);
  return mergeEdges(edges.view());
}

/** True for a strictly convex polygon that goes round once, which cannot cross itself. */
function isConvex(points: Int32Array): boolean {
  let [turns, reversals] = [0, 0];
  for (let at = 0; at < points.length; at += 2) {
    const [before, after] = [(at + points.length - 2) % points.length, (at + 2) % points.length];
    const [inX, inY] = [points[at] - points[before], points[at + 1] - points[before + 1]];
    const [outX, outY] = [points[after] - points[at], points[after + 1] - points[at + 1]];
    turns += turn(inX, inY, outX, outY);
    if (inX > 0 && outX <= 0) reversals++;
  }
  return Math.abs(turns) === points.length / 2 && reversals === 1;
}

function mergeBoxes(boxes: Int32Array): Region {
  const spans = new IntList((boxes.length / BOX_STRIDE) * 2 * SPAN_STRIDE);
  for (let at = 0; at < boxes.length; at += BOX_STRIDE) {
    spans.push4(boxes[at + Y1], boxes[at + X1], boxes[at + X2], 1);
    spans.push4(boxes[at + Y2], boxes[at + X1], boxes[at + X2], -1);
  }
  return sweepManhattan(spans.view(), NON_ZERO);
}

/** The union of packed boxes and packed polygons. */
export function mergeShapes(boxes: Int32Array, polygons: Int32Array = NO_INTS): Region {
  const merged = mergeBoxes(boxes);
  if (polygons.length === 0) return merged;
  const edges = new IntList();
  edges.append(merged.edges);
  // Each polygon is first made to wind once, or one polygon's clockwise lobe would cut a hole in another.
  forEachPolygon(polygons, (points) => {
    if (isConvex(points)) pushLoop(edges, points, signedArea(points) < 0);
    else edges.append(polygonRegion(points).edges);
  });
  return mergeEdges(edges.view());
}

export function boxRegion(box: Box): Region {
  return isEmptyBox(box) ? EMPTY_REGION : mergeBoxes(packBoxes([box]));
}

export function combineRegions(a: Region, b: Region, operation: BooleanOperation): Region {
  if (isEmptyRegion(b)) return operation === "and" ? b : a;
  if (isEmptyRegion(a)) return operation === "and" || operation === "not" ? a : b;
  return sweep([a.edges, b.edges], BOOLEAN_RULES[operation]);
}

export function clipRegion(region: Region, window: Box): Region {
  if (isEmptyRegion(region) || boxContains(window, regionBounds(region))) return region;
  return combineRegions(region, boxRegion(window), "and");
}
