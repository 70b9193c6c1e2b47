/** The corners of OASIS's trapezoids, within a box of width `w` and height `h` whose lower left is the origin. */

/** `a` and `b` say how far the two slanted sides lean. */
export function trapezoidCorners(isVertical: boolean, w: number, h: number, a: number, b: number): number[] {
  const [aUp, aDown, bUp, bDown] = [Math.max(a, 0), Math.max(-a, 0), Math.max(b, 0), Math.max(-b, 0)];
  return isVertical ? [0, aUp, 0, h - bDown, w, h - bUp, w, aDown] : [aUp, h, w - bDown, h, w - bUp, 0, aDown, 0];
}

export const COMPACT_TYPES = 26;

/** For types 0 to 7, and again for 8 to 15: how each slanted side leans, at 45 degrees. */
const LEANS_ACROSS = [0, -1, 0, 1, 1, 0, -1, 0, 1, -1, -1, 1, 1, 1, -1, -1];
const LEANS_UP = [0, 1, 0, -1, -1, 0, 1, 0, -1, 1, 1, -1, -1, -1, 1, 1];

/** For types 16 to 23: three corners, in halves of the width and the height. */
const TRIANGLES = ["000220", "000222", "002220", "022220", "001220", "022210", "000221", "200122"];

/** The width and height of a compact trapezoid, some of whose types imply one from the other. */
export function compactSize(type: number, w: number, h: number): [w: number, h: number] {
  if (type < 16 || type === 24) return [w, h];
  if (type === 20 || type === 21) return [2 * h, h];
  return type === 22 || type === 23 ? [w, 2 * w] : [w, w];
}

export function compactCorners(type: number, w: number, h: number): number[] {
  if (type < 8) return trapezoidCorners(false, w, h, LEANS_ACROSS[2 * type] * h, LEANS_ACROSS[2 * type + 1] * h);
  if (type < 16) return trapezoidCorners(true, w, h, LEANS_UP[2 * type - 16] * w, LEANS_UP[2 * type - 15] * w);
  if (type >= 24) return [0, 0, 0, h, w, h, w, 0];
  return Array.from(TRIANGLES[type - 16], (halves, index) => (Number(halves) * (index & 1 ? h : w)) / 2);
}
