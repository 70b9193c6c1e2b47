/** Stipples: small bitmaps that repeat over the screen or the page, whatever the zoom. */

/** Rows from the top, all of one length; `x` is ink and `.` is clear. */
export type Stipple = readonly string[];

export interface NamedStipple {
  readonly name: string;
  readonly rows: Stipple;
}

export const LARGEST_STIPPLE = 32;

/** From rows of `.` and `x` or `*`, apart by white space. `fail` is given what is wrong with "the stipple". */
export function parseStipple(text: string, fail: (reason: string) => never): Stipple {
  const rows = text.trim().replace(/[X*]/g, "x").split(/\s+/);
  if (!rows.every((row) => /^[x.]+$/.test(row))) fail('must be rows of "x" and "."');
  if (rows.some((row) => row.length !== rows[0].length)) fail("has rows of different lengths");
  if (Math.max(rows.length, rows[0].length) > LARGEST_STIPPLE) fail(`is over ${LARGEST_STIPPLE} dots wide or high`);
  return rows;
}

function periodOf(length: number, isSame: (a: number, b: number) => boolean): number {
  const places = Array.from({ length }, (_, index) => index);
  return 1 + places.findIndex((last) => length % (last + 1) === 0 && places.every((at) => isSame(at, at % (last + 1))));
}

/** The least part that covers the plane in the same way. */
export function smallestRepeat(stipple: Stipple): Stipple {
  const height = periodOf(stipple.length, (a, b) => stipple[a] === stipple[b]);
  const width = periodOf(stipple[0].length, (a, b) => stipple.every((row) => row[a] === row[b]));
  return stipple.slice(0, height).map((row) => row.slice(0, width));
}

/** Equal for stipples that look the same. */
export function stippleKey(stipple: Stipple): string {
  return smallestRepeat(stipple).join(" ");
}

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
