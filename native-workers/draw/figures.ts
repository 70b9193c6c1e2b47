/** A scene's cells in the form that is drawn. Each worker unpacks a cell when it first comes into view. */

import { BOX_STRIDE, pointBounds, X1, X2, Y1, Y2 } from "../../core/geometry/box.ts";
import { type BoxIndex, packIndex, ScannedIndex } from "../../core/geometry/index/box-index.ts";
import { IntList } from "../../core/geometry/int-list.ts";
import { pathOutline } from "../../core/geometry/path-outline.ts";
import { forEachPath } from "../../core/geometry/paths.ts";
import { forEachPolygon, isManhattanPolygon, pushPolygon, signedArea } from "../../core/geometry/polygons.ts";
import { XX, XY, YX, YY } from "../../core/geometry/transform.ts";
import { MAX_COORDINATE } from "../../core/geometry/units.ts";
import {
  CELL_STRIDE,
  FIRST_WORD,
  HEIGHT,
  INSTANCE_STRIDE,
  INSTANCES,
  LAYER_HEADER,
  LAYERS,
  MASTER,
  PLACE_X,
  PLACE_Y,
  type Scene,
  TURN,
  USES,
  WIDEST,
  WORK,
} from "./scene.ts";

const FEWEST_INDEXED = 2000;
/** Building the tree costs about as much as this many scans, so a list that is seldom looked at never gets one. */
const SCANS_BEFORE_INDEXING = 64;

/** Packed boxes that can be asked which of them touch a window. */
export class BoxList {
  readonly boxes: Int32Array;
  #index: BoxIndex;
  #scans = 0;

  constructor(boxes: Int32Array) {
    this.boxes = boxes;
    this.#index = new ScannedIndex(boxes);
  }

  /** Replaces the contents of `found` with the boxes' indexes. */
  search(x1: number, y1: number, x2: number, y2: number, found: IntList): void {
    if (this.#index.size >= FEWEST_INDEXED && ++this.#scans === SCANS_BEFORE_INDEXING)
      this.#index = packIndex(this.boxes);
    found.clear();
    this.#index.search(x1, y1, x2, y2, found);
  }
}

export interface FigureLayer {
  readonly layer: number;
  readonly boxes: BoxList;
  /** Packed polygons, the outlines of paths among them; then for each its bounds, offset and girth. */
  readonly outlines: Int32Array;
  readonly outlineBounds: BoxList;
  readonly outlineStarts: Int32Array;
  /** About its width if it is a wire; negative if it runs clockwise. */
  readonly girths: Float32Array;
}

function girthOf(points: Int32Array, narrowerSide: number): number {
  let perimeter = 0;
  for (let at = 0, last = points.length - 2; at < points.length; last = at, at += 2) {
    perimeter += Math.sqrt((points[at] - points[last]) ** 2 + (points[at + 1] - points[last + 1]) ** 2);
  }
  // The lobes of a figure of eight cancel.
  return (2 * signedArea(points)) / perimeter || narrowerSide / 2;
}

function unpackLayer(layer: number, drawnBoxes: Int32Array, polygons: Int32Array, paths: Int32Array): FigureLayer {
  const [boxes, outlines, bounds, starts] = [new IntList(), new IntList(), new IntList(), new IntList()];
  const girths: number[] = [];
  const add = (points: Int32Array): void => {
    if (points.length === 0) return;
    const { x1, y1, x2, y2 } = pointBounds(points);
    if (points.length === 8 && isManhattanPolygon(points)) {
      boxes.push4(x1, y1, x2, y2);
      return;
    }
    starts.push(outlines.length);
    pushPolygon(outlines, points);
    bounds.push4(x1, y1, x2, y2);
    girths.push(girthOf(points, Math.min(x2 - x1, y2 - y1)));
  };
  forEachPolygon(polygons, add);
  forEachPath(paths, (path) => add(pathOutline(path)));
  if (boxes.length > 0) boxes.append(drawnBoxes);
  return {
    layer,
    boxes: new BoxList(boxes.length > 0 ? boxes.toArray() : drawnBoxes),
    outlines: outlines.toArray(),
    outlineBounds: new BoxList(bounds.toArray()),
    outlineStarts: starts.toArray(),
    girths: Float32Array.from(girths),
  };
}

/** An instance as `Figure.readInstance` gives it: a matrix, then its array, as in a scene's extras. */
export const COLUMNS = 4;
export const ROWS = 5;
export const COLUMN_X = 6;
export const COLUMN_Y = 7;
export const ROW_X = 8;
export const ROW_Y = 9;
export const EXTRA_STRIDE = 10;

export class Figure {
  readonly index: number;
  readonly x1: number;
  readonly y1: number;
  readonly x2: number;
  readonly y2: number;
  readonly work: number;
  readonly height: number;
  readonly uses: number;
  readonly widest: number;
  readonly instances: Int32Array;
  readonly #scene: Scene;
  #layers: FigureLayer[] | undefined;
  #instanceBounds: BoxList | undefined;

  constructor(scene: Scene, index: number) {
    const row = scene.cells.subarray(index * CELL_STRIDE);
    this.#scene = scene;
    this.index = index;
    this.x1 = row[X1];
    this.y1 = row[Y1];
    this.x2 = row[X2];
    this.y2 = row[Y2];
    this.work = row[WORK];
    this.height = row[HEIGHT];
    this.uses = row[USES];
    this.widest = row[WIDEST];
    this.instances = scene.words.subarray(row[FIRST_WORD], row[FIRST_WORD] + row[INSTANCES] * INSTANCE_STRIDE);
  }

  get layers(): readonly FigureLayer[] {
    this.#layers ??= this.#unpackLayers();
    return this.#layers;
  }

  get instanceBounds(): BoxList {
    this.#instanceBounds ??= this.#measureInstances();
    return this.#instanceBounds;
  }

  readInstance(at: number, into: Float64Array): void {
    const turn = this.instances[at + TURN];
    if (turn < 0) {
      for (let part = 0; part < EXTRA_STRIDE; part++) into[part] = this.#scene.extras[~turn + part];
      return;
    }
    into[0] = XX[turn];
    into[1] = XY[turn];
    into[2] = YX[turn];
    into[3] = YY[turn];
    into[COLUMNS] = into[ROWS] = 1;
    into[COLUMN_X] = into[COLUMN_Y] = into[ROW_X] = into[ROW_Y] = 0;
  }

  #unpackLayers(): FigureLayer[] {
    const { cells, words } = this.#scene;
    const row = this.index * CELL_STRIDE;
    let at = cells[row + FIRST_WORD] + this.instances.length;
    const take = (length: number): Int32Array => {
      at += length;
      return words.subarray(at - length, at);
    };
    return Array.from({ length: cells[row + LAYERS] }, () => {
      const [layer, boxes, polygons, paths] = take(LAYER_HEADER);
      return unpackLayer(layer, take(boxes), take(polygons), take(paths));
    });
  }

  #measureInstances(): BoxList {
    const { instances } = this;
    const { cells } = this.#scene;
    const bounds = new Float64Array((instances.length / INSTANCE_STRIDE) * BOX_STRIDE);
    const placed = new Float64Array(EXTRA_STRIDE);
    for (let at = 0, box = 0; at < instances.length; at += INSTANCE_STRIDE, box += BOX_STRIDE) {
      this.readInstance(at, placed);
      const master = instances[at + MASTER] * CELL_STRIDE;
      for (let axis = 0; axis < 2; axis++) {
        const fromLeft = placed[2 * axis] * cells[master + X1];
        const fromRight = placed[2 * axis] * cells[master + X2];
        const fromBottom = placed[2 * axis + 1] * cells[master + Y1];
        const fromTop = placed[2 * axis + 1] * cells[master + Y2];
        const across = (placed[COLUMNS] - 1) * placed[COLUMN_X + axis];
        const up = (placed[ROWS] - 1) * placed[ROW_X + axis];
        const origin = instances[at + (axis === 0 ? PLACE_X : PLACE_Y)];
        bounds[box + X1 + axis] =
          origin +
          Math.min(fromLeft, fromRight) +
          Math.min(fromBottom, fromTop) +
          Math.min(0, across) +
          Math.min(0, up);
        bounds[box + X2 + axis] =
          origin +
          Math.max(fromLeft, fromRight) +
          Math.max(fromBottom, fromTop) +
          Math.max(0, across) +
          Math.max(0, up);
      }
    }
    const rounded = new Int32Array(bounds.length);
    for (let at = 0; at < bounds.length; at++) {
      const outward = at % BOX_STRIDE < X2 ? Math.floor(bounds[at]) : Math.ceil(bounds[at]);
      rounded[at] = Math.max(-MAX_COORDINATE, Math.min(MAX_COORDINATE, outward));
    }
    return new BoxList(rounded);
  }
}
