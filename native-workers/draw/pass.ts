/**
 * One pass over one surface: finds the cells that show on it, then draws them a layer at a time.
 *
 * The work is bounded by the pixels, not by the flattened layout. A cell with more shapes than pixels is copied from
 * a stamp, and of an array finer than the pixels only some elements are drawn, each weighing for its neighbours.
 */
import { BOX_STRIDE, type Box, X1, X2, Y1, Y2 } from "../../core/geometry/box.ts";
import { IntList } from "../../core/geometry/int-list.ts";
import { InputError } from "../../core/input-error.ts";
import { type CancelFlag, throwIfCancelled } from "../runtime.ts";
import {
  type BoxList,
  COLUMN_X,
  COLUMN_Y,
  COLUMNS,
  EXTRA_STRIDE,
  type Figure,
  type FigureLayer,
  ROW_X,
  ROW_Y,
  ROWS,
} from "./figures.ts";
import { CELL_BOXES_LAYER, INSTANCE_STRIDE, MASTER, PLACE_X, PLACE_Y } from "./scene.ts";
import type { Stamp } from "./stamps.ts";
import { PLACE_STRIDE, type Surface } from "./surface.ts";

/** From a cell's database units to pixels. `depth` is how many levels below it are still drawn. */
export interface Pose {
  readonly xx: number;
  readonly xy: number;
  readonly yx: number;
  readonly yy: number;
  readonly depth: number;
  /** Levels, from the cell's own down, whose shapes are left out. */
  readonly skip?: number;
}

export function posedBounds({ x1, y1, x2, y2 }: Box, { xx, xy, yx, yy }: Pose): Box {
  return {
    x1: Math.min(xx * x1, xx * x2) + Math.min(xy * y1, xy * y2),
    y1: Math.min(yx * x1, yx * x2) + Math.min(yy * y1, yy * y2),
    x2: Math.max(xx * x1, xx * x2) + Math.max(xy * y1, xy * y2),
    y2: Math.max(yx * x1, yx * x2) + Math.max(yy * y1, yy * y2),
  };
}

export interface Studio {
  figure(index: number): Figure;
  stamp(figure: Figure, pose: Pose, cancel: CancelFlag): Stamp;
}

const LARGEST_STAMP = 400;
/** Drawing a box costs about as much as copying this many pixels of one plane. */
const PIXELS_PER_BOX = 8;
/** Array elements nearer than this many pixels are thinned out. */
const FINEST_PITCH = 0.5;
const MOST_PLACEMENTS = 20_000_000;
const PLACEMENTS_BETWEEN_CHECKS = 4096;

/** The placements of one cell in one pose, as x, y and weight. They share all that is worked out for the pose. */
class Group implements Pose {
  readonly figure: Figure;
  readonly xx: number;
  readonly xy: number;
  readonly yx: number;
  readonly yy: number;
  readonly depth: number;
  readonly skip: number;
  /** The cell's bounds about its origin, in pixels. */
  readonly left: number;
  readonly right: number;
  readonly bottom: number;
  readonly top: number;
  readonly places: number[] = [];

  constructor(figure: Figure, xx: number, xy: number, yx: number, yy: number, depth: number, skip: number) {
    this.figure = figure;
    this.xx = xx;
    this.xy = xy;
    this.yx = yx;
    this.yy = yy;
    this.depth = depth;
    this.skip = skip;
    ({ x1: this.left, y1: this.bottom, x2: this.right, y2: this.top } = posedBounds(figure, this));
  }
}

/** Snapping and stamps spread a shape by up to this many pixels. */
const MARGIN = 2;

/** The indexes from 0 to `count` at which `start + index * step` lies from `low` to `high`, widely. */
function indexRange(start: number, step: number, low: number, high: number, count: number): [number, number] {
  if (step === 0) return start >= low && start <= high ? [0, count - 1] : [0, -1];
  const [a, b] = [(low - start) / step, (high - start) / step];
  return [Math.max(0, Math.floor(Math.min(a, b))), Math.min(count - 1, Math.ceil(Math.max(a, b)))];
}

export class Pass {
  readonly #studio: Studio;
  readonly #surface: Surface;
  readonly #cancel: CancelFlag;
  readonly #groups = new Map<number, Group[]>();
  readonly #strokes = new Map<number, (() => void)[]>();
  readonly #found = new IntList();
  readonly #instance = new Float64Array(EXTRA_STRIDE);
  #points = new Float64Array(64);
  #placements = 0;

  constructor(studio: Studio, surface: Surface, cancel: CancelFlag) {
    this.#studio = studio;
    this.#surface = surface;
    this.#cancel = cancel;
  }

  /** Draws `root` with its origin at (x, y). The surface holds each layer in turn while `take` is called. */
  draw(root: Figure, pose: Pose, x: number, y: number, take: (layer: number) => void): void {
    this.#place(this.#groupOf(root, pose.xx, pose.xy, pose.yx, pose.yy, pose.depth, pose.skip ?? 0), x, y, 1);
    // Masters come before their users, so a cell's placements are all known when its turn comes.
    for (let index = root.index; index >= 0; index--) {
      for (const group of this.#groups.get(index) ?? []) if (group.places.length > 0) this.#plan(group, root);
    }
    for (const [layer, strokes] of this.#strokes) {
      throwIfCancelled(this.#cancel);
      for (const stroke of strokes) stroke();
      this.#surface.finish();
      if (this.#surface.hasCoverage || this.#surface.hasMarks) take(layer);
      this.#surface.clear();
    }
  }

  #groupOf(figure: Figure, xx: number, xy: number, yx: number, yy: number, levels: number, skip: number): Group {
    const depth = Math.min(levels, figure.height);
    let groups = this.#groups.get(figure.index);
    if (!groups) {
      groups = [];
      this.#groups.set(figure.index, groups);
    }
    // Looking no further back than this keeps a cell that is placed at endless angles from costing their square.
    for (let at = groups.length - 1; at >= 0 && at >= groups.length - 16; at--) {
      const group = groups[at];
      const isTurnedSo = group.xx === xx && group.xy === xy && group.yx === yx && group.yy === yy;
      if (isTurnedSo && group.depth === depth && group.skip === skip) return group;
    }
    groups.push(new Group(figure, xx, xy, yx, yy, depth, skip));
    return groups[groups.length - 1];
  }

  #place(group: Group, x: number, y: number, weight: number): void {
    if (++this.#placements % PLACEMENTS_BETWEEN_CHECKS === 0) throwIfCancelled(this.#cancel);
    if (this.#placements > MOST_PLACEMENTS) {
      throw new InputError("too many cells lie on top of one another to draw; show fewer levels");
    }
    if (x + group.right < -MARGIN || x + group.left > this.#surface.width + MARGIN) return;
    if (y + group.top < -MARGIN || y + group.bottom > this.#surface.height + MARGIN) return;
    group.places.push(x, y, weight);
  }

  #later(layer: number, stroke: () => void): void {
    const strokes = this.#strokes.get(layer);
    if (strokes) strokes.push(stroke);
    else this.#strokes.set(layer, [stroke]);
  }

  #plan(group: Group, root: Figure): void {
    const { figure, places } = group;
    const [width, height] = [group.right - group.left + 2, group.top - group.bottom + 2];
    if (group.depth < 0) {
      this.#later(CELL_BOXES_LAYER, () => this.#drawCellBoxes(group));
    } else if (
      // Halving bounds how deeply stamps nest, and with it the blur of copying copies.
      figure.work <= root.work / 2 &&
      group.skip === 0 &&
      figure.uses > 1 &&
      Math.max(width, height) <= LARGEST_STAMP &&
      figure.work * PIXELS_PER_BOX > width * height * figure.widest
    ) {
      const stamp = this.#studio.stamp(figure, group, this.#cancel);
      for (const plane of stamp.planes) {
        this.#later(plane.layer, () => this.#surface.stamp(plane, stamp.width, stamp.height, stamp.x, stamp.y, places));
      }
    } else {
      for (const layer of group.skip > 0 ? [] : figure.layers)
        this.#later(layer.layer, () => this.#drawLayer(group, layer));
      if (figure.instances.length === 0) return;
      for (let at = 0; at < places.length; at += PLACE_STRIDE) {
        this.#placeInstances(group, places[at], places[at + 1], places[at + 2]);
      }
    }
  }

  /** Leaves in `#found` those of the cell's boxes that may show when its origin is at (x, y). */
  #search(list: BoxList, { xx, xy, yx, yy }: Pose, x: number, y: number): void {
    const scale = 1 / (xx * yy - xy * yx);
    const halfWidth = this.#surface.width / 2 + MARGIN;
    const halfHeight = this.#surface.height / 2 + MARGIN;
    const toCentreX = this.#surface.width / 2 - x;
    const toCentreY = this.#surface.height / 2 - y;
    const centreX = (yy * toCentreX - xy * toCentreY) * scale;
    const centreY = (xx * toCentreY - yx * toCentreX) * scale;
    const reachX = (Math.abs(yy) * halfWidth + Math.abs(xy) * halfHeight) * Math.abs(scale);
    const reachY = (Math.abs(yx) * halfWidth + Math.abs(xx) * halfHeight) * Math.abs(scale);
    list.search(centreX - reachX, centreY - reachY, centreX + reachX, centreY + reachY, this.#found);
  }

  #placeInstances(parent: Group, x: number, y: number, weight: number): void {
    const { figure, xx, xy, yx, yy } = parent;
    const { instances } = figure;
    const own = this.#instance;
    this.#search(figure.instanceBounds, parent, x, y);
    for (let hit = 0; hit < this.#found.length; hit++) {
      const at = this.#found.data[hit] * INSTANCE_STRIDE;
      figure.readInstance(at, own);
      const group = this.#groupOf(
        this.#studio.figure(instances[at + MASTER]),
        xx * own[0] + xy * own[2],
        xx * own[1] + xy * own[3],
        yx * own[0] + yy * own[2],
        yx * own[1] + yy * own[3],
        parent.depth - 1,
        Math.max(0, parent.skip - 1),
      );
      const originX = x + xx * instances[at + PLACE_X] + xy * instances[at + PLACE_Y];
      const originY = y + yx * instances[at + PLACE_X] + yy * instances[at + PLACE_Y];
      if (own[COLUMNS] * own[ROWS] === 1) this.#place(group, originX, originY, weight);
      else this.#placeArray(parent, group, originX, originY, weight);
    }
  }

  #placeArray({ xx, xy, yx, yy }: Pose, group: Group, x: number, y: number, weight: number): void {
    const own = this.#instance;
    const [columns, rows] = [own[COLUMNS], own[ROWS]];
    const [acrossX, acrossY] = [xx * own[COLUMN_X] + xy * own[COLUMN_Y], yx * own[COLUMN_X] + yy * own[COLUMN_Y]];
    const [upX, upY] = [xx * own[ROW_X] + xy * own[ROW_Y], yx * own[ROW_X] + yy * own[ROW_Y]];
    const columnStep = Math.min(columns, Math.max(1, Math.floor(FINEST_PITCH / Math.hypot(acrossX, acrossY))));
    const rowStep = Math.min(rows, Math.max(1, Math.floor(FINEST_PITCH / Math.hypot(upX, upY))));
    const [lowX, highX] = [-MARGIN - group.right, this.#surface.width + MARGIN - group.left];
    const [lowY, highY] = [-MARGIN - group.top, this.#surface.height + MARGIN - group.bottom];
    const [spanX, spanY] = [(columns - 1) * acrossX, (columns - 1) * acrossY];
    const rowsByX = indexRange(x, upX, lowX - Math.max(0, spanX), highX - Math.min(0, spanX), rows);
    const rowsByY = indexRange(y, upY, lowY - Math.max(0, spanY), highY - Math.min(0, spanY), rows);
    const [firstRow, lastRow] = [Math.max(rowsByX[0], rowsByY[0]), Math.min(rowsByX[1], rowsByY[1])];
    // Thinning counts from the array's start, so that neighbouring tiles choose the same elements.
    for (let row = firstRow - (firstRow % rowStep); row <= lastRow; row += rowStep) {
      const [rowX, rowY] = [x + row * upX, y + row * upY];
      const byX = indexRange(rowX, acrossX, lowX, highX, columns);
      const byY = indexRange(rowY, acrossY, lowY, highY, columns);
      const [first, last] = [Math.max(byX[0], byY[0]), Math.min(byX[1], byY[1])];
      for (let column = first - (first % columnStep); column <= last; column += columnStep) {
        const stoodFor = Math.min(rowStep, rows - row) * Math.min(columnStep, columns - column);
        this.#place(group, rowX + column * acrossX, rowY + column * acrossY, weight * stoodFor);
      }
    }
  }

  #drawCellBoxes({ places, left, bottom, right, top }: Group): void {
    for (let at = 0; at < places.length; at += PLACE_STRIDE) {
      const x = places[at];
      const y = places[at + 1];
      this.#surface.box(x + left, y + bottom, x + right, y + top, places[at + 2]);
    }
  }

  #drawLayer(group: Group, layer: FigureLayer): void {
    const { places } = group;
    for (let at = 0; at < places.length; at += PLACE_STRIDE) {
      if (layer.boxes.boxes.length > 0) this.#drawBoxes(group, layer, places[at], places[at + 1], places[at + 2]);
      if (layer.girths.length > 0) this.#drawOutlines(group, layer, places[at], places[at + 1], places[at + 2]);
    }
  }

  #drawBoxes(pose: Pose, layer: FigureLayer, x: number, y: number, weight: number): void {
    const { xx, xy, yx, yy } = pose;
    const { boxes } = layer.boxes;
    const isSquare = (xy === 0 && yx === 0) || (xx === 0 && yy === 0);
    this.#search(layer.boxes, pose, x, y);
    const { data: hits, length } = this.#found;
    for (let hit = 0; hit < length; hit++) {
      const at = hits[hit] * BOX_STRIDE;
      const ax = x + xx * boxes[at + X1] + xy * boxes[at + Y1];
      const ay = y + yx * boxes[at + X1] + yy * boxes[at + Y1];
      const bx = x + xx * boxes[at + X2] + xy * boxes[at + Y2];
      const by = y + yx * boxes[at + X2] + yy * boxes[at + Y2];
      if (isSquare) {
        this.#surface.box(Math.min(ax, bx), Math.min(ay, by), Math.max(ax, bx), Math.max(ay, by), weight);
        continue;
      }
      const width = boxes[at + X2] - boxes[at + X1];
      const height = boxes[at + Y2] - boxes[at + Y1];
      this.#points.set([ax, ay, ax + xx * width, ay + yx * width, bx, by, ax + xy * height, ay + yy * height]);
      this.#surface.polygon(this.#points, 8, Math.min(width, height) * girthScale(pose), weight);
    }
  }

  #drawOutlines(pose: Pose, layer: FigureLayer, x: number, y: number, weight: number): void {
    const { xx, xy, yx, yy } = pose;
    const { outlines, outlineStarts, girths } = layer;
    const scale = girthScale(pose);
    this.#search(layer.outlineBounds, pose, x, y);
    const { data: hits, length: count } = this.#found;
    for (let hit = 0; hit < count; hit++) {
      const start = outlineStarts[hits[hit]] + 1;
      const length = 2 * outlines[start - 1];
      if (length > this.#points.length) this.#points = new Float64Array(2 * length);
      const points = this.#points;
      for (let at = 0; at < length; at += 2) {
        points[at] = x + xx * outlines[start + at] + xy * outlines[start + at + 1];
        points[at + 1] = y + yx * outlines[start + at] + yy * outlines[start + at + 1];
      }
      this.#surface.polygon(points, length, girths[hits[hit]] * scale, weight);
    }
  }
}

/** Pixels to a database unit; negative under a mirror, which reverses a polygon's sense. */
function girthScale({ xx, xy, yx, yy }: Pose): number {
  const determinant = xx * yy - xy * yx;
  return Math.sign(determinant) * Math.sqrt(Math.abs(determinant));
}
