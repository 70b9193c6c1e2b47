/** What a region holds of a circular sector. Angles are radians, anticlockwise. */
import { growBox, pointBounds, X1, X2, Y1, Y2 } from "../../../core/geometry/box.ts";
import { edgeIndexOf } from "../../../core/geometry/edge-index.ts";
import { EDGE_STRIDE, type Region } from "../../../core/geometry/region.ts";

/** Open on all sides. Its rays must not lie exactly along an edge. */
export interface Sector {
  readonly x: number;
  readonly y: number;
  readonly start: number;
  readonly span: number;
  readonly depth: number;
}

export const FULL_TURN = 2 * Math.PI;
const NOISE = 1e-9;

export function withinTurn(angle: number): number {
  return ((angle % FULL_TURN) + FULL_TURN) % FULL_TURN;
}

/** Whether a segment, given from the apex and not passing through it, enters a sector of less than half a turn. */
function entersWedge([ax, ay, bx, by]: readonly number[], start: number, span: number, depth: number): boolean {
  let [from, to] = [0, 1];
  for (const normal of [start + Math.PI / 2, start + span - Math.PI / 2]) {
    const [a, b] = [ax * Math.cos(normal) + ay * Math.sin(normal), bx * Math.cos(normal) + by * Math.sin(normal)];
    if (a < 0 && b < 0) return false;
    if (a < 0) from = Math.max(from, a / (a - b));
    if (b < 0) to = Math.min(to, a / (a - b));
  }
  const [dx, dy] = [bx - ax, by - ay];
  const nearest = Math.max(from, Math.min(to, -(ax * dx + ay * dy) / (dx * dx + dy * dy)));
  return from <= to && Math.hypot(ax + nearest * dx, ay + nearest * dy) < depth - NOISE;
}

export function coverageOf(region: Region, { x, y, start, span, depth }: Sector): "full" | "empty" | "mixed" {
  const { edges } = region;
  const wedges = Math.ceil(span / 2);
  let isMixed = false;
  // Of the edges that meet at the apex, the last before the sector tells what lies in it.
  let [lastAngle, isInside] = [-1, undefined as boolean | undefined];
  const meet = (dx: number, dy: number, leaves: boolean): void => {
    if (dx === 0 && dy === 0) return;
    const angle = withinTurn(Math.atan2(dy, dx) - start);
    isMixed ||= angle < span;
    if (angle > lastAngle) [lastAngle, isInside] = [angle, leaves];
  };
  edgeIndexOf(region).forEachNear(growBox(pointBounds([x, y]), Math.ceil(depth)), (edge) => {
    const at = edge * EDGE_STRIDE;
    const ends = [edges[at + X1] - x, edges[at + Y1] - y, edges[at + X2] - x, edges[at + Y2] - y];
    const [ax, ay, bx, by] = ends;
    if (ax * by === ay * bx && ax * bx + ay * by <= 0) {
      meet(ax, ay, false);
      meet(bx, by, true);
      return;
    }
    for (let wedge = 0; wedge < wedges; wedge++) {
      isMixed ||= entersWedge(ends, start + (wedge * span) / wedges, span / wedges, depth);
    }
  });
  if (isMixed) return "mixed";
  return (isInside ?? edgeIndexOf(region).contains(x, y + 2 ** -16)) ? "full" : "empty";
}
