/**
 * A merged area of the plane, held as its directed boundary edges with the material on their left.
 *
 *     [ vertical, by x then y | horizontal, by y then x | slanted ]      each edge: x1 y1 x2 y2
 *
 * Invariant: edges meet only at their ends, and no straight run is split except where another part touches it.
 * So hulls run anticlockwise, holes clockwise, and equal Manhattan areas have equal arrays.
 */
import { type Box, pointBounds, X1, X2, Y1, Y2 } from "./box.ts";
import { NO_INTS } from "./int-list.ts";

export const EDGE_STRIDE = 4;

export interface Region {
  readonly edges: Int32Array;
  /** The index of the edge that follows each. Where corners meet in a point it turns right, which joins them. */
  readonly next: Int32Array;
  /** The index of the first edge that is not vertical. */
  readonly verticalEnd: number;
  /** The index of the first slanted edge. */
  readonly horizontalEnd: number;
}

export const EMPTY_REGION: Region = { edges: NO_INTS, next: NO_INTS, verticalEnd: 0, horizontalEnd: 0 };

export function isEmptyRegion(region: Region): boolean {
  return region.next.length === 0;
}

export function isManhattan(region: Region): boolean {
  return region.horizontalEnd === region.next.length;
}

export function regionBounds(region: Region): Box {
  return pointBounds(region.edges);
}

/** The area between an edge and the vertical line at `x`, signed so that a loop's sum is its area. */
export function areaBeside(edges: Int32Array, offset: number, x: number): number {
  return ((edges[offset + X1] - x + (edges[offset + X2] - x)) * (edges[offset + Y2] - edges[offset + Y1])) / 2;
}

/** Exact while the region is under 2²⁶ units across. */
export function regionArea({ edges }: Region): number {
  let area = 0;
  for (let at = 0; at < edges.length; at += EDGE_STRIDE) area += areaBeside(edges, at, edges[X1]);
  return area;
}

export function regionPerimeter({ edges }: Region): number {
  let length = 0;
  for (let at = 0; at < edges.length; at += EDGE_STRIDE) length += edgeLength(edges, at);
  return length;
}

export function edgeLength(edges: Int32Array, offset: number): number {
  const dx = edges[offset + X2] - edges[offset + X1];
  const dy = edges[offset + Y2] - edges[offset + Y1];
  return dx === 0 || dy === 0 ? Math.abs(dx + dy) : Math.hypot(dx, dy);
}

/** The edges whose group is kept. Each group must be made of whole loops. */
export function keepEdges(region: Region, groupOfEdge: Int32Array, keptGroups: Uint8Array): Region {
  if (!keptGroups.includes(0)) return region;
  if (!keptGroups.includes(1)) return EMPTY_REGION;
  const total = region.next.length;
  const keptBefore = new Int32Array(total + 1);
  for (let edge = 0; edge < total; edge++) keptBefore[edge + 1] = keptBefore[edge] + keptGroups[groupOfEdge[edge]];
  const edges = new Int32Array(keptBefore[total] * EDGE_STRIDE);
  const next = new Int32Array(keptBefore[total]);
  for (let edge = 0; edge < total; edge++) {
    if (!keptGroups[groupOfEdge[edge]]) continue;
    const kept = keptBefore[edge];
    next[kept] = keptBefore[region.next[edge]];
    for (let field = 0; field < EDGE_STRIDE; field++)
      edges[kept * EDGE_STRIDE + field] = region.edges[edge * EDGE_STRIDE + field];
  }
  return { edges, next, verticalEnd: keptBefore[region.verticalEnd], horizontalEnd: keptBefore[region.horizontalEnd] };
}
