/**
 * The slow, exact path for tiles that are not boxes. A figure is one connected polygon with a slanted edge, held as
 * its directed edges, material on the left.
 */
import { combineRegions, mergeEdges } from "../../../core/geometry/booleans.ts";
import { type Box, boxesTouch, growBox, pointBounds, X1, X2, Y1, Y2 } from "../../../core/geometry/box.ts";
import { edgeBounds, xAtHeight } from "../../../core/geometry/edge-index.ts";
import { areaBeside, EDGE_STRIDE, edgeLength, isEmptyRegion } from "../../../core/geometry/region.ts";
import { type Orientation, orthogonalTransform, transformPoints } from "../../../core/geometry/transform.ts";

export type Figure = Int32Array;

/** A stretch of edge that two tiles share. */
export type ContactVisitor = (x1: number, y1: number, x2: number, y2: number) => void;

/** Crossings are rounded to the grid, so the two sides of one slanted cut may differ by this much. */
const ROUNDING = 1.5;

export function boxFigure({ x1, y1, x2, y2 }: Box): Figure {
  return Int32Array.of(x1, y1, x2, y1, x2, y1, x2, y2, x2, y2, x1, y2, x1, y2, x1, y1);
}

export function placeFigure(figure: Figure, orientation: Orientation, x: number, y: number): Figure {
  const transform = orthogonalTransform(orientation, x, y);
  const placed = transformPoints(transform, figure);
  for (let at = 0; transform.mirror && at < placed.length; at += EDGE_STRIDE) {
    placed.set([placed[at + X2], placed[at + Y2], placed[at + X1], placed[at + Y1]], at);
  }
  return placed;
}

export function measureFigure(figure: Figure): { area: number; perimeter: number } {
  let [area, perimeter] = [0, 0];
  for (let at = 0; at < figure.length; at += EDGE_STRIDE) {
    area += areaBeside(figure, at, figure[X1]);
    perimeter += edgeLength(figure, at);
  }
  return { area, perimeter };
}

/** The offsets of the edges that come near the box. */
function edgesNear(figure: Figure, box: Box): number[] {
  const near: number[] = [];
  const window = growBox(box, ROUNDING);
  for (let edge = 0; edge < figure.length / EDGE_STRIDE; edge++) {
    if (boxesTouch(edgeBounds(figure, edge), window)) near.push(edge * EDGE_STRIDE);
  }
  return near;
}

/** For a point well off the boundary. */
function encloses(figure: Figure, x: number, y: number): boolean {
  let inside = false;
  for (let edge = 0, at = 0; at < figure.length; edge++, at += EDGE_STRIDE) {
    if (figure[at + Y1] > y !== figure[at + Y2] > y && xAtHeight(figure, edge, y) < x) inside = !inside;
  }
  return inside;
}

export function figuresOverlap(a: Figure, b: Figure): boolean {
  const [small, large] = a.length < b.length ? [a, b] : [b, a];
  if (edgesNear(large, pointBounds(small)).length === 0) return encloses(large, small[X1], small[Y1]);
  return !isEmptyRegion(combineRegions(mergeEdges(a), mergeEdges(b), "and"));
}

function visitSharedStretch(a: Figure, at: number, b: Figure, other: number, visit: ContactVisitor): void {
  const length = edgeLength(a, at);
  const [x, y] = [a[at + X1], a[at + Y1]];
  const [dx, dy] = [(a[at + X2] - x) / length, (a[at + Y2] - y) / length];
  const along = (end: number): number => (b[end] - x) * dx + (b[end + 1] - y) * dy;
  const aside = (end: number): number => (b[end] - x) * dy - (b[end + 1] - y) * dx;
  // Edges that face each other run opposite ways.
  const [head, tail] = [other + X2, other + X1];
  const [from, to] = [Math.max(0, along(head)), Math.min(length, along(tail))];
  const slack = dx === 0 || dy === 0 ? 0 : ROUNDING;
  if (to - from <= slack) return;
  const slope = (aside(tail) - aside(head)) / (along(tail) - along(head));
  if ([from, to].some((place) => Math.abs(aside(head) + slope * (place - along(head))) > slack)) return;
  visit(Math.round(x + from * dx), Math.round(y + from * dy), Math.round(x + to * dx), Math.round(y + to * dy));
}

export function forEachFigureContact(a: Figure, b: Figure, visit: ContactVisitor): void {
  const others = edgesNear(b, pointBounds(a));
  for (const at of edgesNear(a, pointBounds(b))) {
    for (const other of others) visitSharedStretch(a, at, b, other, visit);
  }
}

/** True if they share an area, or a stretch of edge where `edgeSuffices`. */
export function figuresMeet(a: Figure, b: Figure, edgeSuffices: boolean): boolean {
  let abut = false;
  if (edgeSuffices) {
    forEachFigureContact(a, b, () => {
      abut = true;
    });
  }
  return abut || figuresOverlap(a, b);
}
