/** The one exact predicate of the slanted geometry. */

/** Below this, both products and their difference are exact in a double. */
const EXACT_PRODUCT = 2 ** 52;

/** The sign of the cross product a × b: 1 if b points left of a. Exact for all differences of 32-bit integers. */
export function turn(ax: number, ay: number, bx: number, by: number): number {
  const left = ax * by;
  const right = ay * bx;
  // Rounding keeps order, so only a tie between large products is in doubt.
  if (left !== right || Math.abs(left) < EXACT_PRODUCT) return left > right ? 1 : left < right ? -1 : 0;
  const difference = BigInt(ax) * BigInt(by) - BigInt(ay) * BigInt(bx);
  return Number(difference > 0n) - Number(difference < 0n);
}

/** The side of the edge at `offset` on which (x, y) lies: 1 for left, -1 for right. */
export function sideOfEdge(edges: ArrayLike<number>, offset: number, x: number, y: number): number {
  const fromX = edges[offset];
  const fromY = edges[offset + 1];
  return turn(edges[offset + 2] - fromX, edges[offset + 3] - fromY, x - fromX, y - fromY);
}

/** True if the two edges cross at a point inside both. */
export function edgesCross(a: ArrayLike<number>, atA: number, b: ArrayLike<number>, atB: number): boolean {
  return (
    sideOfEdge(a, atA, b[atB], b[atB + 1]) * sideOfEdge(a, atA, b[atB + 2], b[atB + 3]) < 0 &&
    sideOfEdge(b, atB, a[atA], a[atA + 1]) * sideOfEdge(b, atB, a[atA + 2], a[atA + 3]) < 0
  );
}
