/** Where a ruler's end, or any drawn point, comes to rest; and the gap or width that a point lies in. */
import type { Hit } from "../../../core/cells/search.ts";
import { mergeShapes } from "../../../core/geometry/booleans.ts";
import { type Box, boxAt, growBox, pointBounds } from "../../../core/geometry/box.ts";
import { IntList, NO_INTS } from "../../../core/geometry/int-list.ts";
import { pushPolygon } from "../../../core/geometry/polygons.ts";
import { EDGE_STRIDE } from "../../../core/geometry/region.ts";
import { ALL_KINDS } from "./picking.ts";
import { boxRound, longerSide, type Point, type Sight, searchSight } from "./sight.ts";

/** From (x1, y1) to (x2, y2). */
export type Edge = Box;

export interface Snap extends Point {
  readonly to: "vertex" | "edge" | "grid";
  readonly edge?: Edge;
}

export interface SnapQuery {
  readonly at: Point;
  readonly grid: number;
  /** The other end of the line that is being drawn. An edge is then met squarely, if that is near. */
  readonly from?: Point;
  /** Keeps the answer on the line from `from` in this direction, each part of which is -1, 0 or 1. */
  readonly direction?: Point;
}

/** In pixels: how far a point is pulled, and the size below which a shape does not pull. */
const REACH = 8;
const SPECK = 3;
/** In pixels: no gap is sought beyond the screen. */
const WIDEST_GAP = 4096;
const MOST_HITS = 5000;

function distance(a: Point, b: Point): number {
  return Math.hypot(a.x - b.x, a.y - b.y);
}

function nearest<Found extends Point>(
  candidates: Iterable<Found | undefined>,
  to: Point,
  reach: number,
): Found | undefined {
  let best: Found | undefined;
  for (const candidate of candidates) {
    if (candidate && distance(candidate, to) <= (best ? distance(best, to) : reach)) best = candidate;
  }
  return best;
}

function pointOn(edge: Edge, share: number): Snap | undefined {
  if (!(share >= 0 && share <= 1)) return undefined;
  return { x: edge.x1 + share * (edge.x2 - edge.x1), y: edge.y1 + share * (edge.y2 - edge.y1), to: "edge", edge };
}

/** Where the perpendicular from the point meets the edge, if it does. */
function footOn(edge: Edge, { x, y }: Point): Snap | undefined {
  const [dx, dy] = [edge.x2 - edge.x1, edge.y2 - edge.y1];
  return pointOn(edge, ((x - edge.x1) * dx + (y - edge.y1) * dy) / (dx * dx + dy * dy));
}

function crossing(edge: Edge, { x, y }: Point, direction: Point): Snap | undefined {
  const across = (edge.x2 - edge.x1) * direction.y - (edge.y2 - edge.y1) * direction.x;
  return pointOn(edge, ((x - edge.x1) * direction.y - (y - edge.y1) * direction.x) / across);
}

function onGrid(value: number, grid: number): number {
  return Math.round(value / grid) * grid + 0;
}

function edgesNear(sight: Sight, at: Point): Edge[] {
  const { hits } = searchSight(sight, {
    window: boxRound(at, REACH * sight.pixel),
    kinds: ALL_KINDS,
    limit: MOST_HITS,
  });
  return hits
    .filter(({ box }) => longerSide(box) >= SPECK * sight.pixel)
    .flatMap(({ outline }) =>
      Array.from({ length: outline.length / 2 }, (_, vertex): Edge => {
        const [at, next] = [2 * vertex, (2 * vertex + 2) % outline.length];
        return { x1: outline[at], y1: outline[at + 1], x2: outline[next], y2: outline[next + 1] };
      }),
    );
}

function snapToShapes(sight: Sight, { at, grid, from }: SnapQuery): Snap | undefined {
  const reach = REACH * sight.pixel;
  const edges = edgesNear(sight, at);
  const vertex = nearest(
    edges.map(({ x1, y1 }): Snap => ({ x: x1, y: y1, to: "vertex" })),
    at,
    reach,
  );
  if (vertex) return vertex;
  const foot = nearest(
    edges.map((edge) => footOn(edge, at)),
    at,
    reach,
  );
  if (!foot?.edge) return undefined;
  const { edge } = foot;
  const square = from && distance(from, at) > reach ? nearest([footOn(edge, from)], foot, reach) : undefined;
  const isAxial = edge.x1 === edge.x2 || edge.y1 === edge.y2;
  return square ?? (isAxial ? footOn(edge, { x: onGrid(at.x, grid), y: onGrid(at.y, grid) }) : undefined) ?? foot;
}

function snapAlong(sight: Sight, query: SnapQuery, from: Point, direction: Point): Snap {
  const stepsTo = ({ x, y }: Point): number =>
    ((x - from.x) * direction.x + (y - from.y) * direction.y) / (direction.x ** 2 + direction.y ** 2);
  const after = (steps: number): Point => ({ x: from.x + steps * direction.x, y: from.y + steps * direction.y });
  const onLine = after(stepsTo(query.at));
  const crossings = edgesNear(sight, onLine).map((edge) => crossing(edge, from, direction));
  const crossed = nearest(crossings, onLine, REACH * sight.pixel);
  if (crossed) return crossed;
  // The mouse may point at something beside the line, to measure as far as that.
  const beside = snapToShapes(sight, query);
  if (beside) return { ...beside, ...after(stepsTo(beside)) };
  return { ...after(onGrid(stepsTo(query.at), query.grid)), to: "grid" };
}

/** A vertex wins over an edge, and an edge over the grid. */
export function snap(sight: Sight, query: SnapQuery): Snap {
  const { at, grid, from, direction } = query;
  if (from && direction) return snapAlong(sight, query, from, direction);
  return snapToShapes(sight, query) ?? { x: onGrid(at.x, grid), y: onGrid(at.y, grid), to: "grid" };
}

/** Each layer is merged, so that a wire of many pieces has no edges within it. They are true inside the window. */
function mergedEdgesIn(sight: Sight, window: Box): Edge[] | undefined {
  const kinds = ALL_KINDS.filter((kind) => kind !== "label");
  const { hits, complete } = searchSight(sight, { window: growBox(window, 1), kinds, limit: MOST_HITS });
  if (!complete) return undefined;
  // Abutting cells keep the line between them.
  const groups = Map.groupBy(hits, (hit): Hit | string => (hit.kind === "instance" ? hit : hit.layer));
  return [...groups.values()].flatMap((group) => {
    const polygons = new IntList();
    for (const { outline } of group) pushPolygon(polygons, outline);
    const { edges } = mergeShapes(NO_INTS, polygons.view());
    return Array.from({ length: edges.length / EDGE_STRIDE }, (_, edge) => boxAt(edges, edge * EDGE_STRIDE));
  });
}

/** Looks ever farther, until `look` finds something, or there is too much to look through. */
function widening(
  sight: Sight,
  windowOf: (reach: number) => Box,
  look: (edges: Edge[], reach: number) => Snap | undefined,
): Snap | undefined {
  for (let reach = sight.pixel; reach <= WIDEST_GAP * sight.pixel; reach *= 2) {
    const edges = mergedEdgesIn(sight, windowOf(reach));
    const found = edges && look(edges, reach);
    if (found || !edges) return found;
  }
  return undefined;
}

/** Squarely through the point, between the edge nearest to it and the next. The left or lower end comes first. */
export function measureGap(sight: Sight, { at: pointer, grid }: SnapQuery): [from: Point, to: Point] | undefined {
  const near = widening(
    sight,
    (reach) => boxRound(pointer, reach),
    (edges, reach) =>
      nearest(
        edges.map((edge) => footOn(edge, pointer)),
        pointer,
        reach,
      ),
  );
  if (!near?.edge) return undefined;
  const { x1, y1, x2, y2 } = near.edge;
  const length = Math.hypot(x2 - x1, y2 - y1);
  // A point on the edge itself measures the material, which lies on the left.
  const side = Math.sign((x2 - x1) * (pointer.y - y1) - (y2 - y1) * (pointer.x - x1)) || 1;
  const normal = { x: (side * (y1 - y2)) / length, y: (side * (x2 - x1)) / length };
  const isAhead = ({ x, y }: Point, of: Point): boolean => (x - of.x) * normal.x + (y - of.y) * normal.y > 0.25;
  const far = widening(
    sight,
    (reach) => pointBounds([near.x, near.y, near.x + reach * normal.x, near.y + reach * normal.y]),
    (edges, reach) =>
      nearest(
        edges.map((edge) => crossing(edge, near, normal)).filter((point) => point && isAhead(point, near)),
        near,
        reach,
      ),
  );
  if (!far?.edge) return undefined;
  // On the grid, if both edges reach that far.
  const from = footOn(near.edge, { x: onGrid(near.x, grid), y: onGrid(near.y, grid) });
  const to = from && crossing(far.edge, from, normal);
  const [a, b] = from && to ? [from, to] : [near, far];
  return normal.x > 0 || (normal.x === 0 && normal.y > 0) ? [a, b] : [b, a];
}
