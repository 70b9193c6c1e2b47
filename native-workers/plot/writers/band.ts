/** A strip of an image's rows, in the form that PNG compresses, and the filling of paths into it. */
import { parseColour } from "../../../core/drawing/colours.ts";
import { type Box, intersectBoxes, isEmptyBox, pointBounds } from "../../../core/geometry/box.ts";

const CHANNELS = 3;

/** Each segment becomes a rectangle, drawn out by half the width so that corners close. All wind the same way. */
export function strokeOutlines(paths: readonly ArrayLike<number>[], width: number, isClosed: boolean): number[][] {
  const outlines: number[][] = [];
  for (const path of paths) {
    for (let at = isClosed ? 0 : 2; at < path.length; at += 2) {
      const last = (at || path.length) - 2;
      const [ax, ay, bx, by] = [path[last], path[last + 1], path[at], path[at + 1]];
      const reach = width / 2 / Math.hypot(bx - ax, by - ay);
      const [u, v] = Number.isFinite(reach) ? [(bx - ax) * reach, (by - ay) * reach] : [width / 2, 0];
      outlines.push([ax - u + v, ay - v - u, bx + u + v, by + v - u, bx + u - v, by + v + u, ax - u - v, ay - v + u]);
    }
  }
  return outlines;
}

/** Pixels count from the image's lower left corner. The band holds rows `bottom` up to `top`, the highest first. */
export class Band {
  readonly width: number;
  readonly bottom: number;
  readonly top: number;
  /** Each row is a 0, meaning unfiltered, and then red, green and blue. */
  readonly bytes: Uint8Array;

  constructor(width: number, bottom: number, top: number) {
    this.width = width;
    this.bottom = bottom;
    this.top = top;
    this.bytes = new Uint8Array((top - bottom) * (1 + CHANNELS * width)).fill(255);
    for (let y = bottom; y < top; y++) this.bytes[this.#offset(0, y) - 1] = 0;
  }

  /** Copies what lies in `clip` of a square of four-byte pixels, whose rows run upwards from (left, bottom). */
  copy(pixels: Uint8Array, side: number, left: number, bottom: number, clip: Box): void {
    const { x1, y1, x2, y2 } = this.#clipped({ x1: left, y1: bottom, x2: left + side, y2: bottom + side }, clip);
    const { bytes } = this;
    for (let y = y1; y < y2; y++) {
      let to = this.#offset(x1, y);
      for (let x = x1, from = 4 * ((y - bottom) * side + x1 - left); x < x2; x++, from += 4) {
        bytes[to++] = pixels[from];
        bytes[to++] = pixels[from + 1];
        bytes[to++] = pixels[from + 2];
      }
    }
  }

  /** Antialiased: each edge leaves the change in covered area that it makes, and each row is then summed. */
  fill(outlines: readonly ArrayLike<number>[], colour: string, opacity: number, clip: Box): void {
    const bounds = pointBounds(outlines.flatMap((points) => Object.values(pointBounds(points))));
    const whole = {
      x1: Math.floor(bounds.x1),
      y1: Math.floor(bounds.y1),
      x2: Math.ceil(bounds.x2),
      y2: Math.ceil(bounds.y2),
    };
    const area = this.#clipped(whole, clip);
    if (isEmptyBox(area)) return;
    const stride = area.x2 - area.x1 + 2;
    const changes = new Float32Array(stride * (area.y2 - area.y1));
    for (const points of outlines) {
      for (let at = 0, last = points.length - 2; at < points.length; last = at, at += 2) {
        addEdge(
          changes,
          stride,
          points[last] - area.x1,
          points[last + 1] - area.y1,
          points[at] - area.x1,
          points[at + 1] - area.y1,
        );
      }
    }
    const rgb = parseColour(colour);
    const { bytes } = this;
    for (let y = area.y1; y < area.y2; y++) {
      for (let x = area.x1, at = (y - area.y1) * stride, sum = 0; x < area.x2; x++) {
        sum += changes[at++];
        const share = opacity * Math.min(1, Math.abs(sum));
        if (share < 0.002) continue;
        for (let channel = 0, to = this.#offset(x, y); channel < CHANNELS; channel++, to++) {
          bytes[to] += (rgb[channel] - bytes[to]) * share + 0.5;
        }
      }
    }
  }

  #clipped(box: Box, clip: Box): Box {
    return intersectBoxes(intersectBoxes(box, clip), { x1: 0, y1: this.bottom, x2: this.width, y2: this.top });
  }

  #offset(x: number, y: number): number {
    return (this.top - 1 - y) * (1 + CHANNELS * this.width) + 1 + CHANNELS * x;
  }
}

function addEdge(changes: Float32Array, stride: number, ax: number, ay: number, bx: number, by: number): void {
  const [low, high] = [Math.max(0, Math.min(ay, by)), Math.min(changes.length / stride, Math.max(ay, by))];
  if (low >= high) return;
  const [slope, sense, width] = [(bx - ax) / (by - ay), Math.sign(by - ay), stride - 2];
  for (let row = Math.floor(low); row < high; row++) {
    const [from, to] = [Math.max(row, low), Math.min(row + 1, high)];
    const steps = Math.min(width, Math.ceil(Math.abs(slope) * (to - from))) + 1;
    const rise = (to - from) / steps;
    for (let step = 0; step < steps; step++) {
      const x = Math.max(0, Math.min(width, ax + (from + (step + 0.5) * rise - ay) * slope));
      const column = Math.floor(x);
      changes[row * stride + column] += sense * rise * (column + 1 - x);
      changes[row * stride + column + 1] += sense * rise * (x - column);
    }
  }
}
