/**
 * Where a canvas looks. The layout is in micrometres with y upwards; the screen is in CSS pixels from the top left.
 *
 * Invariant: a camera rests on a zoom level and on whole device pixels, so tiles reach the screen unresampled.
 */
import { FARTHEST_LEVEL, LEVELS_PER_OCTAVE, NEAREST_LEVEL, unitsPerPixel } from "../../core/drawing/tile.ts";
import type { MicrometreBox, Micrometres } from "../../core/geometry/units.ts";

export interface Point {
  readonly x: number;
  readonly y: number;
}

/** The point at the centre, and a whole level of `core/drawing/tile.ts`. */
export interface Camera extends Point {
  readonly level: number;
}

export interface Screen {
  /** In device pixels. */
  readonly width: number;
  readonly height: number;
  /** Device pixels to a CSS pixel. */
  readonly ratio: number;
}

function clampLevel(level: number): number {
  return Math.max(NEAREST_LEVEL, Math.min(FARTHEST_LEVEL, level)) + 0;
}

export class Projection {
  readonly camera: Camera;
  readonly screen: Screen;
  readonly dbu: Micrometres;
  /** In CSS pixels. */
  readonly width: number;
  readonly height: number;
  /** Micrometres to a CSS pixel. */
  readonly pixel: Micrometres;
  /** The screen's lower left corner on the level's grid of device pixels. */
  readonly left: number;
  readonly bottom: number;

  constructor(camera: Camera, screen: Screen, dbu: Micrometres) {
    const devicePixel = unitsPerPixel(camera.level) * dbu;
    this.camera = camera;
    this.screen = screen;
    this.dbu = dbu;
    this.width = screen.width / screen.ratio;
    this.height = screen.height / screen.ratio;
    this.pixel = devicePixel * screen.ratio;
    this.left = Math.round(camera.x / devicePixel - screen.width / 2);
    this.bottom = Math.round(camera.y / devicePixel - screen.height / 2);
  }

  toScreen({ x, y }: Point): Point {
    const { ratio } = this.screen;
    return { x: x / this.pixel - this.left / ratio, y: this.height - (y / this.pixel - this.bottom / ratio) };
  }

  toLayout({ x, y }: Point): Point {
    const { ratio } = this.screen;
    return { x: (x + this.left / ratio) * this.pixel, y: (this.height - y + this.bottom / ratio) * this.pixel };
  }

  /** What is in sight. */
  get box(): MicrometreBox {
    return boxBetween(this.toLayout({ x: 0, y: 0 }), this.toLayout({ x: this.width, y: this.height }));
  }

  /** The picture moves by this many CSS pixels. */
  panned(dx: number, dy: number): Camera {
    const { x, y, level } = this.camera;
    return { x: x - dx * this.pixel, y: y + dy * this.pixel, level };
  }

  /** Positive `levels` zoom out. The layout's point `fixed` stays where it is on the screen. */
  zoomed(levels: number, fixed: Point = this.camera): Camera {
    const { x, y } = this.camera;
    const level = clampLevel(this.camera.level + Math.round(levels));
    const growth = unitsPerPixel(level - this.camera.level);
    return { x: fixed.x + (x - fixed.x) * growth, y: fixed.y + (y - fixed.y) * growth, level };
  }

  /** The nearest camera at which `box` takes up no more than `share` of the width and the height. */
  fitted([x1, y1, x2, y2]: MicrometreBox, share: number): Camera {
    const needed = Math.max((x2 - x1) / this.screen.width, (y2 - y1) / this.screen.height) / share;
    const level = needed > 0 ? Math.ceil(LEVELS_PER_OCTAVE * Math.log2(needed / this.dbu)) : this.camera.level;
    return { x: (x1 + x2) / 2, y: (y1 + y2) / 2, level: clampLevel(level) };
  }
}

export function boxBetween(a: Point, b: Point): MicrometreBox {
  return [Math.min(a.x, b.x), Math.min(a.y, b.y), Math.max(a.x, b.x), Math.max(a.y, b.y)];
}

export function boundsOfBoxes(boxes: readonly MicrometreBox[]): MicrometreBox | undefined {
  if (boxes.length === 0) return undefined;
  return boxes.reduce((a, b) => [
    Math.min(a[0], b[0]),
    Math.min(a[1], b[1]),
    Math.max(a[2], b[2]),
    Math.max(a[3], b[3]),
  ]);
}
