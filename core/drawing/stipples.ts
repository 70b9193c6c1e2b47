/** Stipples: small bitmaps that repeat over the screen or the page, whatever the zoom. */

/** Rows from the top, all of one length; `x` is ink and `.` is clear. */
export type Stipple = readonly string[];

function pattern(size: number, isInked: (x: number, y: number) => boolean): Stipple {
  const places = Array.from({ length: size }, (_, index) => index);
  return places.map((y) => places.map((x) => (isInked(x, y) ? "x" : ".")).join(""));
}

const rising = (x: number, y: number, pitch: number): boolean => (x + y) % pitch === pitch - 1;
const falling = (x: number, y: number, pitch: number): boolean => (x - y) % pitch === 0;

function dots(pitch: number, shift: number): Stipple {
  const half = pitch / 2;
  return pattern(pitch, (x, y) => y % half === 0 && x === (y + shift) % pitch);
}

export const BUILT_IN_STIPPLES: ReadonlyMap<string, Stipple> = new Map([
  ["hollow", ["."]],
  ["solid", ["x"]],
  ["checks", ["x.", ".x"]],
  ["dots", dots(4, 0)],
  ["sparse-dots", dots(8, 1)],
  ["rising", pattern(8, (x, y) => rising(x, y, 8))],
  ["falling", pattern(8, (x, y) => falling(x, y, 8))],
  ["dense-rising", pattern(4, (x, y) => rising(x, y, 4))],
  ["dense-falling", pattern(4, (x, y) => falling(x, y, 4))],
  ["sparse-rising", pattern(16, (x, y) => rising(x, y, 16))],
  ["sparse-falling", pattern(16, (x, y) => falling(x, y, 16))],
  ["cross", pattern(12, (x, y) => rising(x, y, 12) || falling(x + 1, y, 12))],
  ["grid", pattern(10, (x, y) => x === 0 || y === 0)],
  ["horizontal", pattern(6, (_, y) => y === 0)],
  ["vertical", pattern(6, (x) => x === 0)],
  ["pluses", pattern(12, (x, y) => Math.abs(x - 5) + Math.abs(y - 5) <= 1)],
  ["minuses", pattern(12, (x, y) => y === 11 && x > 8)],
]);
