/** Placements as GDSII has them: mirror about the x axis, magnify, rotate anticlockwise, then translate. */
import { type Box, EMPTY_BOX, isEmptyBox, pointBounds } from "./box.ts";
import { roundCoordinate } from "./units.ts";

export interface Transform {
  /** Whole in an instance; a product of oblique or magnifying transforms may be fractional. */
  readonly x: number;
  readonly y: number;
  /** Degrees, from 0 up to 360. */
  readonly angle: number;
  readonly mirror: boolean;
  readonly magnification: number;
}

export const IDENTITY: Transform = { x: 0, y: 0, angle: 0, mirror: false, magnification: 1 };

/** Quarter turns, plus 4 if mirrored: the eight transforms that keep the grid. */
export type Orientation = number;
export const ORIENTATIONS = 8;

/** By orientation: x' = XX·x + XY·y and y' = YX·x + YY·y. */
export const XX = Int8Array.of(1, 0, -1, 0, 1, 0, -1, 0);
export const XY = Int8Array.of(0, -1, 0, 1, 0, 1, 0, -1);
export const YX = Int8Array.of(0, 1, 0, -1, 0, 1, 0, -1);
export const YY = Int8Array.of(1, 0, -1, 0, -1, 0, 1, 0);

/** The orientation of applying `inner` first. */
export function composeOrientations(outer: Orientation, inner: Orientation): Orientation {
  return ((outer & 4 ? outer - inner : outer + inner) & 3) | ((outer ^ inner) & 4);
}

export function invertOrientation(orientation: Orientation): Orientation {
  return orientation & 4 ? orientation : -orientation & 3;
}

export function isOrthogonal(transform: Transform): boolean {
  return transform.magnification === 1 && transform.angle % 90 === 0;
}

/** Meaningful only for an orthogonal transform. */
export function orientationOf(transform: Transform): Orientation {
  return ((transform.angle / 90) & 3) | (transform.mirror ? 4 : 0);
}

export function orthogonalTransform(orientation: Orientation, x: number, y: number): Transform {
  return { x, y, angle: (orientation & 3) * 90, mirror: orientation >= 4, magnification: 1 };
}

export function translation(x: number, y: number): Transform {
  return orthogonalTransform(0, x, y);
}

/** Also rounds away binary noise, so that 30° and 60° make an exact right angle. */
export function normaliseAngle(degrees: number): number {
  const turned = ((degrees % 360) + 360) % 360;
  return Number.isInteger(turned) ? turned : (Math.round(turned * 1e9) / 1e9) % 360;
}

export type Matrix = readonly [xx: number, xy: number, yx: number, yy: number];

/** The linear part; exact at right angles. */
export function matrixOf({ angle, mirror, magnification }: Transform): Matrix {
  const square = angle % 90 === 0;
  const cos = magnification * (square ? XX[(angle / 90) & 3] : Math.cos((angle * Math.PI) / 180));
  const sin = magnification * (square ? YX[(angle / 90) & 3] : Math.sin((angle * Math.PI) / 180));
  return mirror ? [cos, sin, sin, -cos] : [cos, -sin, sin, cos];
}

/** Unrounded. */
export function transformPoint(transform: Transform, x: number, y: number): [x: number, y: number] {
  const [xx, xy, yx, yy] = matrixOf(transform);
  return [xx * x + xy * y + transform.x + 0, yx * x + yy * y + transform.y + 0];
}

/** Transforms packed x y pairs, rounding each to the grid. */
export function transformPoints(transform: Transform, points: ArrayLike<number>): Int32Array {
  const [xx, xy, yx, yy] = matrixOf(transform);
  const moved = new Int32Array(points.length);
  for (let at = 0; at < points.length; at += 2) {
    moved[at] = roundCoordinate(xx * points[at] + xy * points[at + 1] + transform.x);
    moved[at + 1] = roundCoordinate(yx * points[at] + yy * points[at + 1] + transform.y);
  }
  return moved;
}

/** The bounds of the transformed box, unrounded. */
export function transformBox(transform: Transform, box: Box): Box {
  if (isEmptyBox(box)) return EMPTY_BOX;
  const { x1, y1, x2, y2 } = box;
  if (isOrthogonal(transform)) return orientBox(box, orientationOf(transform), transform.x, transform.y);
  return pointBounds([
    ...transformPoint(transform, x1, y1),
    ...transformPoint(transform, x2, y1),
    ...transformPoint(transform, x2, y2),
    ...transformPoint(transform, x1, y2),
  ]);
}

/** Turns a box that is not empty, then moves it by (x, y). */
export function orientBox(box: Box, orientation: Orientation, x: number, y: number): Box {
  const ax = XX[orientation] * box.x1 + XY[orientation] * box.y1 + x;
  const ay = YX[orientation] * box.x1 + YY[orientation] * box.y1 + y;
  const bx = XX[orientation] * box.x2 + XY[orientation] * box.y2 + x;
  const by = YX[orientation] * box.x2 + YY[orientation] * box.y2 + y;
  return { x1: Math.min(ax, bx), y1: Math.min(ay, by), x2: Math.max(ax, bx), y2: Math.max(ay, by) };
}

/** The transform of applying `inner` first. */
export function composeTransforms(outer: Transform, inner: Transform): Transform {
  const [x, y] = transformPoint(outer, inner.x, inner.y);
  return {
    x,
    y,
    angle: normaliseAngle(outer.angle + (outer.mirror ? -inner.angle : inner.angle)),
    mirror: outer.mirror !== inner.mirror,
    magnification: outer.magnification * inner.magnification,
  };
}

export function invertTransform(transform: Transform): Transform {
  const { angle, mirror, magnification } = transform;
  const linear = {
    x: 0,
    y: 0,
    angle: normaliseAngle(mirror ? angle : -angle),
    mirror,
    magnification: 1 / magnification,
  };
  const [x, y] = transformPoint(linear, -transform.x, -transform.y);
  return { ...linear, x, y };
}
