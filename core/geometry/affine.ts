/** Placements as matrices, for walks that compose many of them at any angle and size. */
import type { Box } from "./box.ts";

/** x' = xx·x + xy·y + x, and y' = yx·x + yy·y + y. */
export interface Place {
  readonly xx: number;
  readonly xy: number;
  readonly yx: number;
  readonly yy: number;
  readonly x: number;
  readonly y: number;
}

export const IN_PLACE: Place = { xx: 1, xy: 0, yx: 0, yy: 1, x: 0, y: 0 };

export function composePlaces(outer: Place, inner: Place): Place {
  if (inner === IN_PLACE) return outer;
  if (outer === IN_PLACE) return inner;
  return {
    xx: outer.xx * inner.xx + outer.xy * inner.yx,
    xy: outer.xx * inner.xy + outer.xy * inner.yy,
    yx: outer.yx * inner.xx + outer.yy * inner.yx,
    yy: outer.yx * inner.xy + outer.yy * inner.yy,
    x: outer.xx * inner.x + outer.xy * inner.y + outer.x,
    y: outer.yx * inner.x + outer.yy * inner.y + outer.y,
  };
}

export function placeBox({ xx, xy, yx, yy, x, y }: Place, { x1, y1, x2, y2 }: Box): Box {
  return {
    x1: x + Math.min(xx * x1, xx * x2) + Math.min(xy * y1, xy * y2),
    y1: y + Math.min(yx * x1, yx * x2) + Math.min(yy * y1, yy * y2),
    x2: x + Math.max(xx * x1, xx * x2) + Math.max(xy * y1, xy * y2),
    y2: y + Math.max(yx * x1, yx * x2) + Math.max(yy * y1, yy * y2),
  };
}
