/** Scales and places as users type them. */
import { InputError } from "../../../core/input-error.ts";

const NUMBER = String.raw`((?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)`;
const RATIO = new RegExp(`^[x×]?${NUMBER}(?:[x×]|[:/]${NUMBER})?$`);
const [SMALLEST_SCALE, LARGEST_SCALE] = [0.001, 1e8];
const FARTHEST = 1e9;

/** `1000`, `1000:1`, `1000x` or `1:2`. Nothing, for a fitted plot. */
export function parseScale(written: string | number | undefined): number | undefined {
  const text = String(written ?? "fit")
    .toLowerCase()
    .replace(/\s+/g, "");
  if (text === "fit") return undefined;
  const [, paper, layout = "1"] = RATIO.exec(text) ?? [];
  const scale = Number(paper) / Number(layout);
  if (scale >= SMALLEST_SCALE && scale <= LARGEST_SCALE) return scale;
  throw new InputError(
    `--scale "${written}": expected fit, or a ratio such as 1000 or 1000:1, from 1:1000 to 100000000:1`,
  );
}

export interface TypedPlace {
  readonly cell?: string;
  /** Each is x y pairs in micrometres. */
  readonly shapes: readonly number[][];
  readonly text?: string;
}

/** `[CELL:]x,y,x,y[=TEXT]`. With `allowsPolygons`, several shapes between semicolons, of any number of points. */
export function parsePlace(flag: string, written: string, allowsPolygons = false): TypedPlace {
  const [, cell, points = "", text] = /^(?:(.*?):)??([-+\d\s.,;e()[\]]+)(?:=(.*))?$/is.exec(written) ?? [];
  const lists = allowsPolygons ? points.split(";") : [points];
  const shapes = lists
    .map((list) => (list.match(/[^\s,;()[\]]+/g) ?? []).map(Number))
    .filter(({ length }) => length > 0);
  const isSound = (shape: number[]): boolean =>
    shape.every((value) => Math.abs(value) < FARTHEST) &&
    (shape.length === 4 || (allowsPolygons && shape.length > 4 && shape.length % 2 === 0));
  if (shapes.length === 0 || !shapes.every(isSound) || (cell !== undefined && flag !== "--marker")) {
    const expected = `x1,y1,x2,y2${allowsPolygons ? " or a polygon's points" : ""}`;
    throw new InputError(`${flag} "${written.slice(0, 80)}": expected ${expected} in micrometres`);
  }
  return { cell, shapes, text };
}
