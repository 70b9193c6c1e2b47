/** How an ink reaches the paper in a vector file. */

import { type Ink, opacitiesOf } from "../../core/drawing/paint.ts";
import type { Stipple } from "../../core/drawing/stipples.ts";

/** One tile of a stipple, in dots, with y upwards. */
export interface Hatching {
  readonly width: number;
  readonly height: number;
  /** Segments, x1 y1 x2 y2, to be drawn with round ends. A lone dot has next to no length. */
  readonly segments: readonly number[][];
  readonly lineWidth: number;
}

/** Viewers round a tile to whole pixels, which distorts a small one. */
const SMALLEST_TILE = 24;
/** In a denser stipple, dots that touch at their corners are not a line. */
const DENSEST_LINED = 0.4;

/** Neighbouring dots are joined, so that a diagonal prints as a line and not as a staircase. */
export function hatchingOf(stipple: Stipple): Hatching {
  const [columns, rows] = [stipple[0].length, stipple.length];
  const [width, height] = [columns, rows].map((side) => side * Math.ceil(SMALLEST_TILE / side));
  const isInked = (x: number, y: number): boolean =>
    stipple[rows - 1 - ((y + 2 * rows) % rows)][(x + 2 * columns) % columns] === "x";
  const isLined = stipple.join("").replaceAll(".", "").length < DENSEST_LINED * columns * rows;
  const joins = (x: number, y: number, dx: number, dy: number): boolean => {
    if (!isInked(x, y) || !isInked(x + dx, y + dy)) return false;
    return dx === 0 || dy === 0 || (isLined && !isInked(x + dx, y) && !isInked(x, y + dy));
  };
  const isInside = (x: number, y: number): boolean => x >= -1 && x <= width && y >= -1 && y <= height;
  const segments: number[][] = [];
  for (let y = -1; y <= height; y++) {
    for (let x = -1; x <= width; x++) {
      let isLone = isInked(x, y);
      for (const [dx, dy] of [
        [1, 0],
        [0, 1],
        [1, 1],
        [-1, 1],
      ]) {
        const isContinued = joins(x - dx, y - dy, dx, dy);
        let length = 0;
        if (!isContinued || !isInside(x - dx, y - dy)) {
          while (isInside(x + length * dx, y + length * dy) && joins(x + length * dx, y + length * dy, dx, dy))
            length++;
        }
        if (length > 0) segments.push([x, y, x + length * dx, y + length * dy].map((part) => part + 0.5));
        if (length > 0 || isContinued) isLone = false;
      }
      if (isLone) segments.push([x + 0.4, y + 0.5, x + 0.6, y + 0.5]);
    }
  }
  const hasLines = segments.some(([x1, y1, x2, y2]) => Math.hypot(x2 - x1, y2 - y1) >= 1);
  return { width, height, segments, lineWidth: isLined && !hasLines ? 1.3 : 0.9 };
}

export interface Coats {
  /** The opacities of thin shapes, of the whole interior, of the stipple above that, and of frames. */
  readonly thin: number;
  readonly wash: number;
  readonly stipple: number;
  readonly frame: number;
  readonly isHollow: boolean;
}

/** As on the screen, but with more of the weight in the stipple, since that is what survives in grey. */
export function coatsOf(ink: Ink): Coats {
  const { frame, dots, wash, coverage } = opacitiesOf(ink);
  const all = ink.stipple.join("");
  const [isHollow, isSolid] = [!all.includes("x"), !all.includes(".")];
  return {
    thin: ink.faint ? frame / 2 : coverage,
    wash: isSolid ? dots : 0.6 * wash,
    stipple: isSolid || isHollow ? 0 : Math.min(1, 1.35 * dots),
    frame,
    isHollow,
  };
}
