/** Whether a polygon has a point in common with a box. Exact for all 32-bit coordinates. */
import type { Box } from "./box.ts";

/** Positive if (x, y) is left of the line from a to b. Products reach 2⁶⁴, so close calls are settled in BigInt. */
function sideOf(ax: number, ay: number, bx: number, by: number, x: number, y: number): number {
  const first = (bx - ax) * (y - ay);
  const second = (by - ay) * (x - ax);
  if (first !== second || Math.abs(first) < 2 ** 53 || !Number.isInteger(x) || !Number.isInteger(y)) {
    return Math.sign(first - second);
  }
  return Math.sign(Number(BigInt(bx - ax) * BigInt(y - ay) - BigInt(by - ay) * BigInt(x - ax)));
}

function edgeTouchesBox(ax: number, ay: number, bx: number, by: number, box: Box): boolean {
  const x1 = Math.max(box.x1, Math.min(ax, bx));
  const y1 = Math.max(box.y1, Math.min(ay, by));
  const x2 = Math.min(box.x2, Math.max(ax, bx));
  const y2 = Math.min(box.y2, Math.max(ay, by));
  if (x1 > x2 || y1 > y2) return false;
  // The edge misses only if the two corners farthest from its line are on one side of it.
  const rises = bx > ax === by > ay;
  return sideOf(ax, ay, bx, by, x1, rises ? y2 : y1) * sideOf(ax, ay, bx, by, x2, rises ? y1 : y2) <= 0;
}

/** The polygon covers its outline and all that it winds round. The box may be a line or a point. */
export function polygonTouchesBox(points: ArrayLike<number>, box: Box): boolean {
  let winding = 0;
  for (let at = 0, last = points.length - 2; at < points.length; last = at, at += 2) {
    const ax = points[last];
    const ay = points[last + 1];
    const bx = points[at];
    const by = points[at + 1];
    if (edgeTouchesBox(ax, ay, bx, by, box)) return true;
    if (ay <= box.y1 === by <= box.y1) continue;
    const direction = by > ay ? 1 : -1;
    if (sideOf(ax, ay, bx, by, box.x1, box.y1) === direction) winding += direction;
  }
  return winding !== 0;
}
