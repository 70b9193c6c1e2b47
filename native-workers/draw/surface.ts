/**
 * One layer's pixels while it is drawn. All coordinates are pixels, and anything outside is clipped.
 *
 * A shape wide enough to show a frame is snapped to the grid and marked. A thinner one adds its exact area to the
 * coverage, through a table of second differences (Crow's summed-area table, run backwards): each corner touches
 * four entries, whatever the size of the shape. Overlapping thin shapes add up.
 */

export const INSIDE_MARK = 1;
export const FRAME_MARK = 2;

const THINNEST_FRAMED_BOX = 2.5;
/** A polygon's girth falls short of its width by as much as its ends are a part of its perimeter. */
const THINNEST_FRAMED_GIRTH = 2;
/** A shape without width still shows. */
const HAIRLINE = 1 / 256;
/** Below this, a sum is what rounding left of corners that cancel. */
const NOISE = 1e-9;
const NO_PADDING = new Float32Array(0);

/** A finished layer, in rows from the bottom. */
export interface Plane {
  readonly coverage: Float32Array | undefined;
  readonly marks: Uint8Array | undefined;
}

/** Where copies go, in pixels, and how many each stands for: x, y and weight. */
export type Places = readonly number[];
export const PLACE_STRIDE = 3;

export class Surface {
  readonly width: number;
  readonly height: number;
  readonly coverage: Float32Array;
  readonly marks: Uint8Array;
  hasCoverage = false;
  hasMarks = false;
  /** Two wider and higher than the surface, for corners on its far edges. */
  readonly #corners: Float64Array;
  #hasCorners = false;
  #windings: Int32Array | undefined;
  #padding = NO_PADDING;

  constructor(width: number, height: number) {
    this.width = width;
    this.height = height;
    this.coverage = new Float32Array(width * height);
    this.marks = new Uint8Array(width * height);
    this.#corners = new Float64Array((width + 2) * (height + 2));
  }

  /** Needs x1 <= x2 and y1 <= y2. `weight` is how many such shapes this one stands for. */
  box(x1: number, y1: number, x2: number, y2: number, weight: number): void {
    if (x2 - x1 >= THINNEST_FRAMED_BOX && y2 - y1 >= THINNEST_FRAMED_BOX) {
      this.#framedBox(Math.floor(x1), Math.floor(y1), Math.floor(x2), Math.floor(y2));
      return;
    }
    const right = x2 > x1 ? x2 : x1 + HAIRLINE;
    const top = y2 > y1 ? y2 : y1 + HAIRLINE;
    this.#corner(x1, y1, weight);
    this.#corner(right, y1, -weight);
    this.#corner(x1, top, -weight);
    this.#corner(right, top, weight);
  }

  /** `points` holds x y pairs up to `length`. The girth is negative if they run clockwise. */
  polygon(points: Float64Array, length: number, girth: number, weight: number): void {
    const isFramed = Math.abs(girth) >= THINNEST_FRAMED_GIRTH || girth === 0;
    if (isFramed) this.#fillPolygon(points, length);
    for (let at = 0, last = length - 2; at < length; last = at, at += 2) {
      if (isFramed) this.#frameEdge(points[last], points[last + 1], points[at], points[at + 1]);
      else this.#coverEdge(points[last], points[last + 1], points[at], points[at + 1], girth < 0 ? weight : -weight);
    }
  }

  /**
   * Adds a finished plane at each of `places`, with its first pixel (x, y) from there. Coverage is shared out between
   * neighbouring pixels, so that arrays show no moiré.
   */
  stamp({ coverage, marks }: Plane, width: number, height: number, x: number, y: number, places: Places): void {
    for (let at = 0; marks && at < places.length; at += PLACE_STRIDE) {
      this.#stampMarks(marks, width, height, Math.round(places[at] + x), Math.round(places[at + 1] + y));
    }
    if (coverage) this.#stampCoverage(coverage, width, height, x, y, places);
  }

  /** The plane with a blank pixel all round, so that stamping needs no tests at its edges. */
  #padded(coverage: Float32Array, width: number, height: number): Float32Array {
    const size = (width + 2) * (height + 2);
    if (size > this.#padding.length) this.#padding = new Float32Array(2 * size);
    const padded = this.#padding.fill(0, 0, size);
    for (let row = 0, from = 0; row < height; row++) {
      for (let column = 0, to = (row + 1) * (width + 2) + 1; column < width; column++) padded[to++] = coverage[from++];
    }
    return padded;
  }

  #stampCoverage(coverage: Float32Array, width: number, height: number, x: number, y: number, places: Places): void {
    const { coverage: target, width: across, height: up } = this;
    const source = this.#padded(coverage, width, height);
    const stride = width + 2;
    this.hasCoverage = true;
    for (let at = 0; at < places.length; at += PLACE_STRIDE) {
      const left = Math.floor(places[at] + x) | 0;
      const bottom = Math.floor(places[at + 1] + y) | 0;
      const behind = places[at] + x - left;
      const fromBelow = places[at + 2] * (places[at + 1] + y - bottom);
      const fromLevel = places[at + 2] - fromBelow;
      const first = Math.max(0, -left);
      const count = Math.min(width + 1, across - left) - first;
      const lastRow = Math.min(height + 1, up - bottom);
      if (count <= 0) continue;
      for (let row = Math.max(0, -bottom); row < lastRow; row++) {
        let from = row * stride + first;
        let before = source[from + stride] * fromLevel + source[from] * fromBelow;
        for (let to = (bottom + row) * across + left + first, end = to + count; to < end; to++) {
          from++;
          const here = source[from + stride] * fromLevel + source[from] * fromBelow;
          target[to] += here + (before - here) * behind;
          before = here;
        }
      }
    }
  }

  /** Brings `coverage` up to date with the shapes drawn. */
  finish(): void {
    if (!this.#hasCorners) return;
    const { width, height, coverage } = this;
    const corners = this.#corners;
    const sums = new Float64Array(width);
    for (let y = 0; y < height; y++) {
      let run = 0;
      for (let x = 0, from = y * (width + 2), to = y * width; x < width; x++) {
        run += corners[from + x];
        sums[x] += run;
        const area = Math.abs(sums[x]);
        if (area > NOISE) coverage[to + x] += area;
      }
    }
    corners.fill(0);
    this.#hasCorners = false;
    this.hasCoverage = true;
  }

  clear(): void {
    if (this.hasCoverage) this.coverage.fill(0);
    if (this.hasMarks) this.marks.fill(0);
    this.hasCoverage = this.hasMarks = false;
  }

  /** Adds `weight` to all that lies above and to the right of the point. */
  #corner(atX: number, atY: number, weight: number): void {
    const x = atX < 0 ? 0 : Math.min(atX, this.width);
    const y = atY < 0 ? 0 : Math.min(atY, this.height);
    const column = x | 0;
    const row = y | 0;
    const stride = this.width + 2;
    const at = row * stride + column;
    const upper = weight * (y - row);
    const lower = weight - upper;
    const corners = this.#corners;
    corners[at] += lower - lower * (x - column);
    corners[at + 1] += lower * (x - column);
    corners[at + stride] += upper - upper * (x - column);
    corners[at + stride + 1] += upper * (x - column);
    this.#hasCorners = true;
  }

  /** Adds `weight` to the right of a rising edge, and takes it from the right of a falling one. */
  #coverEdge(ax: number, ay: number, bx: number, by: number, weight: number): void {
    if (ay === by) return;
    const low = Math.max(0, Math.min(ay, by));
    const high = Math.min(this.height, Math.max(ay, by));
    if (low >= high) return;
    const signed = by > ay ? weight : -weight;
    const slope = (bx - ax) / (by - ay);
    // A slanted edge is a staircase with two steps to a pixel.
    const length = (high - low) * Math.max(1, Math.abs(slope));
    const steps = slope === 0 ? 1 : Math.min(Math.ceil(2 * length), 16 * (this.width + this.height));
    const rise = (high - low) / steps;
    for (let step = 0; step < steps; step++) {
      const y = low + step * rise;
      const x = ax + (y + rise / 2 - ay) * slope;
      this.#corner(x, y, signed);
      this.#corner(x, y + rise, -signed);
    }
  }

  /** The bounds are inclusive, so that shapes which abut share a line. */
  #mark(x1: number, y1: number, x2: number, y2: number, mark: number): void {
    const { marks, width } = this;
    if (x2 < 0 || y2 < 0 || x1 >= width || y1 >= this.height) return;
    const left = Math.max(0, x1) | 0;
    const right = Math.min(width - 1, x2) | 0;
    const top = Math.min(this.height - 1, y2) | 0;
    for (let y = Math.max(0, y1) | 0; y <= top; y++) {
      for (let at = y * width + left, end = y * width + right; at <= end; at++) marks[at] |= mark;
    }
    this.hasMarks = true;
  }

  #framedBox(x1: number, y1: number, x2: number, y2: number): void {
    this.#mark(x1 + 1, y1 + 1, x2 - 1, y2 - 1, INSIDE_MARK);
    this.#mark(x1, y1, x2, y1, FRAME_MARK);
    this.#mark(x1, y2, x2, y2, FRAME_MARK);
    this.#mark(x1, y1, x1, y2, FRAME_MARK);
    this.#mark(x2, y1, x2, y2, FRAME_MARK);
  }

  #frameEdge(ax: number, ay: number, bx: number, by: number): void {
    const x1 = Math.floor(Math.min(ax, bx));
    const y1 = Math.floor(Math.min(ay, by));
    const x2 = Math.floor(Math.max(ax, bx));
    const y2 = Math.floor(Math.max(ay, by));
    if (x1 === x2 || y1 === y2) this.#mark(x1, y1, x2, y2, FRAME_MARK);
    else if (Math.abs(bx - ax) >= Math.abs(by - ay)) {
      for (let x = Math.max(0, x1); x <= Math.min(this.width - 1, x2); x++) {
        const y = Math.max(y1, Math.min(y2, Math.floor(ay + ((x + 0.5 - ax) * (by - ay)) / (bx - ax))));
        this.#mark(x, y, x, y, FRAME_MARK);
      }
    } else {
      for (let y = Math.max(0, y1); y <= Math.min(this.height - 1, y2); y++) {
        const x = Math.max(x1, Math.min(x2, Math.floor(ax + ((y + 0.5 - ay) * (bx - ax)) / (by - ay))));
        this.#mark(x, y, x, y, FRAME_MARK);
      }
    }
  }

  /** Marks the pixels whose centres the polygon winds round. */
  #fillPolygon(points: Float64Array, length: number): void {
    const { width, height, marks } = this;
    this.#windings ??= new Int32Array((width + 1) * height);
    const windings = this.#windings;
    let left = width;
    let right = 0;
    let bottom = height;
    let top = 0;
    for (let at = 0, last = length - 2; at < length; last = at, at += 2) {
      const ay = points[last + 1];
      const by = points[at + 1];
      const from = Math.max(0, Math.ceil(Math.min(ay, by) - 0.5));
      const to = Math.min(height, Math.ceil(Math.max(ay, by) - 0.5));
      if (from >= to) continue;
      const slope = (points[at] - points[last]) / (by - ay);
      for (let y = from | 0; y < to; y++) {
        const x = Math.max(0, Math.min(width, Math.ceil(points[last] + (y + 0.5 - ay) * slope - 0.5))) | 0;
        windings[y * (width + 1) + x] += by > ay ? 1 : -1;
        if (x < left) left = x;
        if (x > right) right = x;
      }
      bottom = Math.min(bottom, from) | 0;
      top = Math.max(top, to) | 0;
    }
    for (let y = bottom; y < top; y++) {
      for (let x = left, at = y * (width + 1) + left, winding = 0; x <= right; x++, at++) {
        winding += windings[at];
        windings[at] = 0;
        if (winding !== 0) marks[y * width + x] |= INSIDE_MARK;
      }
    }
    if (left < right) this.hasMarks = true;
  }

  #stampMarks(source: Uint8Array, width: number, height: number, left: number, bottom: number): void {
    const { marks } = this;
    const from = Math.max(0, -left);
    const to = Math.min(width, this.width - left);
    for (let row = Math.max(0, -bottom); row < Math.min(height, this.height - bottom); row++) {
      const start = (bottom + row) * this.width + left;
      for (let column = from; column < to; column++) marks[start + column] |= source[row * width + column];
    }
    this.hasMarks = true;
  }
}
