/**
 * The footprints of one layer's solids within a window: what the 3-D view extrudes. They may overlap.
 *
 *     boxes   [ x1 y1 x2 y2 | ... ]
 *     quads   [ x y x y x y x y | ... ]     convex and anticlockwise; a triangle repeats its last corner
 *
 * Both are in database units from the window's centre, where single precision is finest.
 */

import earcut from "earcut";
import type { Place } from "../geometry/affine.ts";
import { polygonRegion } from "../geometry/booleans.ts";
import { BOX_STRIDE, type Box, X1, X2, Y1, Y2 } from "../geometry/box.ts";
import { NO_INTS } from "../geometry/int-list.ts";
import { signedArea } from "../geometry/polygons.ts";
import { isManhattan } from "../geometry/region.ts";
import { regionBoxes, regionOutlines } from "../geometry/region-shapes.ts";

export const QUAD_STRIDE = 8;
const TRIANGLE_STRIDE = 6;

export interface Footprints {
  readonly boxes: Float32Array;
  readonly quads: Float32Array;
}

/** A polygon in convex parts: packed boxes if it is Manhattan, and otherwise triangles. */
export interface Parts {
  readonly boxes: Int32Array;
  readonly triangles: Int32Array;
}

export function partsOf(points: ArrayLike<number>): Parts {
  const region = polygonRegion(points);
  if (isManhattan(region)) return { boxes: regionBoxes(region), triangles: NO_INTS };
  const corners = regionOutlines(region).flatMap((loops) => {
    const flat = loops.flatMap((loop) => [...loop]);
    let start = 0;
    const holes = loops.slice(0, -1).map((loop) => (start += loop.length / 2));
    return earcut(flat, holes).flatMap((corner) => [flat[2 * corner], flat[2 * corner + 1]]);
  });
  return { boxes: NO_INTS, triangles: Int32Array.from(corners) };
}

export function countFootprints({ boxes, quads }: Footprints): number {
  return boxes.length / BOX_STRIDE + quads.length / QUAD_STRIDE;
}

/** Sutherland and Hodgman: the part of a convex polygon where `sign` times a coordinate is at most `limit`. */
function clipped(points: readonly number[], axis: number, sign: number, limit: number): number[] {
  const kept: number[] = [];
  for (let at = 0, last = points.length - 2; at < points.length; last = at, at += 2) {
    const [from, to] = [sign * points[last + axis] - limit, sign * points[at + axis] - limit];
    if (from * to < 0) {
      const share = from / (from - to);
      kept.push(
        points[last] + share * (points[at] - points[last]),
        points[last + 1] + share * (points[at + 1] - points[last + 1]),
      );
    }
    if (to <= 0) kept.push(points[at], points[at + 1]);
  }
  return kept;
}

/** About the length of the footprint at `at`: a quad's first three corners, or a box's two. */
export function sizeAt(values: Float32Array, at: number, stride: number): number {
  const first = Math.abs(values[at + 2] - values[at]) + Math.abs(values[at + 3] - values[at + 1]);
  return stride === BOX_STRIDE
    ? first
    : first + Math.abs(values[at + 4] - values[at]) + Math.abs(values[at + 5] - values[at + 1]);
}

const SIZE_CLASSES = 33;

/** By powers of two, and otherwise in their old order. So any beginning of the list gives the best picture for its cost. */
function largestFirst(values: Float32Array, stride: number): Float32Array {
  const starts = new Int32Array(SIZE_CLASSES + 1);
  const classAt = (at: number): number => Math.clz32(Math.min(2 ** 31, sizeAt(values, at, stride)));
  for (let at = 0; at < values.length; at += stride) starts[classAt(at) + 1] += stride;
  for (let index = 0; index < SIZE_CLASSES; index++) starts[index + 1] += starts[index];
  const sorted = new Float32Array(values.length);
  for (let at = 0; at < values.length; at += stride) {
    const sizeClass = classAt(at);
    for (let part = 0; part < stride; part++) sorted[starts[sizeClass]++] = values[at + part];
  }
  return sorted;
}

export class FootprintBuilder {
  readonly #centreX: number;
  readonly #centreY: number;
  readonly #halfWidth: number;
  readonly #halfHeight: number;
  #boxes = new Float32Array(1024);
  #length = 0;
  readonly #quads: number[] = [];

  constructor({ x1, y1, x2, y2 }: Box) {
    [this.#centreX, this.#centreY] = [(x1 + x2) / 2, (y1 + y2) / 2];
    [this.#halfWidth, this.#halfHeight] = [(x2 - x1) / 2, (y2 - y1) / 2];
  }

  get count(): number {
    return this.#length / BOX_STRIDE + this.#quads.length / QUAD_STRIDE;
  }

  /** Takes any two opposite corners, in the shown view. */
  addBox(ax: number, ay: number, bx: number, by: number): void {
    const x1 = Math.max(Math.min(ax, bx) - this.#centreX, -this.#halfWidth);
    const x2 = Math.min(Math.max(ax, bx) - this.#centreX, this.#halfWidth);
    const y1 = Math.max(Math.min(ay, by) - this.#centreY, -this.#halfHeight);
    const y2 = Math.min(Math.max(ay, by) - this.#centreY, this.#halfHeight);
    if (x1 >= x2 || y1 >= y2) return;
    if (this.#length === this.#boxes.length) {
      const larger = new Float32Array(2 * this.#length);
      larger.set(this.#boxes);
      this.#boxes = larger;
    }
    this.#boxes[this.#length++] = x1;
    this.#boxes[this.#length++] = y1;
    this.#boxes[this.#length++] = x2;
    this.#boxes[this.#length++] = y2;
  }

  addPlacedBox(boxes: Int32Array, at: number, placing: Place): void {
    const { xx, xy, yx, yy, x, y } = placing;
    const x1 = boxes[at + X1];
    const y1 = boxes[at + Y1];
    const x2 = boxes[at + X2];
    const y2 = boxes[at + Y2];
    if ((xy === 0 && yx === 0) || (xx === 0 && yy === 0)) {
      this.addBox(x + xx * x1 + xy * y1, y + yx * x1 + yy * y1, x + xx * x2 + xy * y2, y + yx * x2 + yy * y2);
    } else this.#addConvex([x1, y1, x2, y1, x2, y2, x1, y2], placing);
  }

  addParts({ boxes, triangles }: Parts, placing: Place): void {
    for (let at = 0; at < boxes.length; at += BOX_STRIDE) this.addPlacedBox(boxes, at, placing);
    for (let at = 0; at < triangles.length; at += TRIANGLE_STRIDE) {
      this.#addConvex(triangles.subarray(at, at + TRIANGLE_STRIDE), placing);
    }
  }

  build(): Footprints {
    return {
      boxes: largestFirst(this.#boxes.subarray(0, this.#length), BOX_STRIDE),
      quads: largestFirst(Float32Array.from(this.#quads), QUAD_STRIDE),
    };
  }

  #addConvex(corners: ArrayLike<number>, { xx, xy, yx, yy, x, y }: Place): void {
    const isClockwise = signedArea(corners) * (xx * yy - xy * yx) < 0;
    let points: number[] = [];
    for (let step = 0; step < corners.length; step += 2) {
      const at = isClockwise ? corners.length - 2 - step : step;
      points.push(
        x + xx * corners[at] + xy * corners[at + 1] - this.#centreX,
        y + yx * corners[at] + yy * corners[at + 1] - this.#centreY,
      );
    }
    for (let side = 0; side < 4; side++) {
      points = clipped(points, side & 1, side < 2 ? 1 : -1, side & 1 ? this.#halfHeight : this.#halfWidth);
    }
    for (let at = 2; at + 2 < points.length; at += 4) {
      const last = Math.min(at + 4, points.length - 2);
      this.#quads.push(points[0], points[1], ...points.slice(at, at + 4), points[last], points[last + 1]);
    }
  }
}
