/** One layer's shapes as engines read them: boxes wherever possible, and polygons only where an edge is slanted. */
import { polygonRegion } from "../geometry/booleans.ts";
import { BOX_STRIDE, X1, X2, Y1, Y2 } from "../geometry/box.ts";
import { IntList } from "../geometry/int-list.ts";
import { pathOutline } from "../geometry/path-outline.ts";
import { forEachPath } from "../geometry/paths.ts";
import { forEachPolygon, isManhattanPolygon, pushPolygon } from "../geometry/polygons.ts";
import { pushRegionBoxes } from "../geometry/region-shapes.ts";
import { type Transform, transformPoints } from "../geometry/transform.ts";
import type { Shapes } from "./shapes.ts";

/** Invariant: every box has area. Shapes may overlap. */
export interface Mask {
  readonly boxes: Int32Array;
  readonly polygons: Int32Array;
}

export class MaskBuilder {
  readonly boxes = new IntList();
  readonly polygons = new IntList();

  addOutline(points: Int32Array): void {
    if (points.length < 6) return;
    if (!isManhattanPolygon(points)) pushPolygon(this.polygons, points);
    else if (points.length === 8) this.#addQuadrilateral(points);
    else pushRegionBoxes(this.boxes, polygonRegion(points));
  }

  addShapes({ boxes, polygons, paths }: Shapes): void {
    this.boxes.reserve(boxes.length);
    for (let at = 0; at < boxes.length; at += BOX_STRIDE)
      this.#addBox(boxes[at + X1], boxes[at + Y1], boxes[at + X2], boxes[at + Y2]);
    forEachPolygon(polygons, (points) => this.addOutline(points));
    forEachPath(paths, (path) => this.addOutline(pathOutline(path)));
  }

  /** Under any transform. Whole shapes are transformed, as rounding their parts apart would open cracks. */
  addTransformed({ boxes, polygons, paths }: Shapes, transform: Transform): void {
    for (let at = 0; at < boxes.length; at += BOX_STRIDE) {
      const [x1, y1, x2, y2] = boxes.subarray(at);
      this.addOutline(transformPoints(transform, [x1, y1, x2, y1, x2, y2, x1, y2]));
    }
    forEachPolygon(polygons, (points) => this.addOutline(transformPoints(transform, points)));
    forEachPath(paths, (path) => this.addOutline(transformPoints(transform, pathOutline(path))));
  }

  view(): Mask {
    return { boxes: this.boxes.view(), polygons: this.polygons.view() };
  }

  /** A Manhattan quadrilateral is a box, or else folded flat. */
  #addQuadrilateral(points: Int32Array): void {
    if (points[2] !== points[6]) this.#addBox(points[0], points[1], points[4], points[5]);
  }

  #addBox(x1: number, y1: number, x2: number, y2: number): void {
    if (x1 === x2 || y1 === y2) return;
    this.boxes.push4(Math.min(x1, x2), Math.min(y1, y2), Math.max(x1, x2), Math.max(y1, y2));
  }
}
