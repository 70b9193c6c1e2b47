/** Which cells of a scene show in a window. The hierarchy is opened only along the window's edge. */

import type { Repetition } from "../../core/cells/library.ts";
import { columnsTouching, rowsTouching } from "../../core/cells/placements.ts";
import { composePlaces, IN_PLACE, type Place, placeBox } from "../../core/geometry/affine.ts";
import { type Box, boxContains, boxesTouch, moveBox } from "../../core/geometry/box.ts";
import { IntList } from "../../core/geometry/int-list.ts";
import { InputError } from "../../core/input-error.ts";
import { COLUMN_X, COLUMN_Y, COLUMNS, EXTRA_STRIDE, Figure, ROW_X, ROW_Y, ROWS } from "../draw/figures.ts";
import { CELL_BOXES_LAYER, CELL_STRIDE, INSTANCE_STRIDE, MASTER, PLACE_X, PLACE_Y, type Scene } from "../draw/scene.ts";

function boxWithin({ xx, xy, yx, yy, x, y }: Place, box: Box): Box {
  const area = xx * yy - xy * yx;
  return placeBox({ xx: yy / area, xy: -xy / area, yx: -yx / area, yy: xx / area, x: 0, y: 0 }, moveBox(box, -x, -y));
}

/** A cell as it looks with so many levels open, at one size. It is the unit that a plot writes once. */
export interface Guise {
  readonly figure: Figure;
  /** Below 0 it is only its box. */
  readonly depth: number;
  readonly magnification: number;
  children?: readonly Part[];
}

export interface Part {
  readonly guise: Guise;
  readonly place: Place;
  /** Its steps are in the coordinates that `place` leads to. */
  readonly array?: Repetition;
  /** If present, the part is only those of the cell's own shapes that touch this, in the cell's coordinates. */
  readonly crop?: Box;
}

/** An array with more elements than this in the window is kept as an array. */
const MOST_ELEMENTS_OPENED = 256;
const MOST_PARTS = 5_000_000;

export function requireFewParts(count: number): void {
  if (count > MOST_PARTS) throw new InputError("too many cells lie on top of one another to plot; give a --depth");
}

function within(outer: Place, { guise, place, array }: Part): Part {
  if (!array) return { guise, place: composePlaces(outer, place) };
  const turn = (x: number, y: number): number[] => [outer.xx * x + outer.xy * y, outer.yx * x + outer.yy * y];
  const [[columnX, columnY], [rowX, rowY]] = [turn(array.columnX, array.columnY), turn(array.rowX, array.rowY)];
  return { guise, place: composePlaces(outer, place), array: { ...array, columnX, columnY, rowX, rowY } };
}

function elementOf(place: Place, { columnX, columnY, rowX, rowY }: Repetition, column: number, row: number): Place {
  return { ...place, x: place.x + column * columnX + row * rowX, y: place.y + column * columnY + row * rowY };
}

/** The rows and columns that touch the window. Nothing if there are none. */
function trimmed(part: Part, window: Box): Part | undefined {
  const { guise, place, array } = part;
  const first = placeBox(place, guise.figure);
  if (!array) return boxesTouch(first, window) ? part : undefined;
  const [[left, right], [bottom, top]] = [columnsTouching(first, array, window), rowsTouching(first, array, window)];
  if (left > right || bottom > top) return undefined;
  const kept = { ...array, columns: right - left + 1, rows: top - bottom + 1 };
  return { guise, place: elementOf(place, array, left, bottom), array: kept };
}

function pushElements(parts: Part[], { guise, place }: Part, array: Repetition): void {
  requireFewParts(array.columns * array.rows);
  for (let row = 0; row < array.rows; row++) {
    for (let column = 0; column < array.columns; column++)
      parts.push({ guise, place: elementOf(place, array, column, row) });
  }
}

/** The places in a list of packed boxes of those that touch `crop`; without one, of all. */
export function touching(list: Figure["instanceBounds"], crop: Box | undefined): Int32Array {
  const found = new IntList();
  if (crop) list.search(crop.x1, crop.y1, crop.x2, crop.y2, found);
  else for (let at = 0; at < list.boxes.length / 4; at++) found.push(at);
  return found.view();
}

export class Survey {
  readonly top: Guise;
  readonly #scene: Scene;
  readonly #figures: Figure[] = [];
  readonly #guises = new Map<string, Guise>();

  constructor(scene: Scene, depth: number) {
    this.#scene = scene;
    this.top = this.#guiseOf(scene.cells.length / CELL_STRIDE - 1, depth, 1);
  }

  childrenOf(parent: Guise): readonly Part[] {
    if (parent.children) return parent.children;
    const { figure, depth, magnification } = parent;
    const { instances } = figure;
    const own = new Float64Array(EXTRA_STRIDE);
    const children: Part[] = [];
    for (let at = 0; depth >= 0 && at < instances.length; at += INSTANCE_STRIDE) {
      figure.readInstance(at, own);
      const guise = this.#guiseOf(instances[at + MASTER], depth - 1, magnification * Math.hypot(own[0], own[2]));
      const [x, y] = [instances[at + PLACE_X], instances[at + PLACE_Y]];
      const place = { xx: own[0], xy: own[1], yx: own[2], yy: own[3], x, y };
      const steps = { columnX: own[COLUMN_X], columnY: own[COLUMN_Y], rowX: own[ROW_X], rowY: own[ROW_Y] };
      const isArray = own[COLUMNS] * own[ROWS] > 1;
      children.push({
        guise,
        place,
        array: isArray ? { columns: own[COLUMNS], rows: own[ROWS], ...steps } : undefined,
      });
    }
    parent.children = children;
    return children;
  }

  /** A cell on the window's edge stays whole if it has no more than about `mostKept` shapes. */
  partsIn(window: Box, mostKept: number): Part[] {
    const parts: Part[] = [];
    this.#walk(window, (part, waiting) => {
      const { guise, place, array } = part;
      const isSmall = guise.depth < 0 || guise.figure.work <= mostKept;
      if (array && !isSmall && array.columns * array.rows <= MOST_ELEMENTS_OPENED) pushElements(waiting, part, array);
      else if (array || isSmall || boxContains(window, placeBox(place, guise.figure))) parts.push(part);
      else {
        parts.push({ guise, place, crop: boxWithin(place, window) });
        this.#open(part, window, waiting);
      }
    });
    return parts;
  }

  /** Visits each single placement in the window. Cells that `matters` denies are passed over, with all below them. */
  forEachPlacement(window: Box, matters: (guise: Guise) => boolean, visit: (guise: Guise, place: Place) => void): void {
    this.#walk(window, (part, waiting) => {
      if (!matters(part.guise)) return;
      if (part.array) return pushElements(waiting, part, part.array);
      visit(part.guise, part.place);
      this.#open(part, window, waiting);
    });
  }

  /** Those that the parts show whole, and all below them, masters first. */
  guisesOf(parts: readonly Part[]): Guise[] {
    const guises = new Set(parts.filter(({ crop }) => !crop).map(({ guise }) => guise));
    for (const guise of guises) for (const child of this.childrenOf(guise)) guises.add(child.guise);
    return [...guises].sort((a, b) => a.figure.index - b.figure.index);
  }

  /** The scene's indexes of the layers that have shapes in the window. */
  layersIn(window: Box): Set<number> {
    const parts = this.partsIn(window, 0);
    const found = new Set<number>();
    for (const { figure, depth } of this.guisesOf(parts)) {
      for (const { layer } of depth < 0 ? [{ layer: CELL_BOXES_LAYER }] : figure.layers) found.add(layer);
    }
    for (const { guise, crop } of parts) {
      for (const { layer, boxes, outlineBounds } of crop ? guise.figure.layers : []) {
        if (!found.has(layer) && [boxes, outlineBounds].some((list) => touching(list, crop).length > 0))
          found.add(layer);
      }
    }
    return found;
  }

  #walk(window: Box, visit: (part: Part, waiting: Part[]) => void): void {
    const waiting: Part[] = this.top.figure.work > 0 ? [{ guise: this.top, place: IN_PLACE }] : [];
    for (let next = waiting.pop(), count = 0; next; next = waiting.pop()) {
      requireFewParts(++count);
      const part = trimmed(next, window);
      if (part) visit(part, waiting);
    }
  }

  #open({ guise, place }: Part, window: Box, waiting: Part[]): void {
    const children = this.childrenOf(guise);
    if (children.length === 0) return;
    for (const at of touching(guise.figure.instanceBounds, boxWithin(place, window)))
      waiting.push(within(place, children[at]));
  }

  #guiseOf(index: number, levels: number, size: number): Guise {
    this.#figures[index] ??= new Figure(this.#scene, index);
    const figure = this.#figures[index];
    // Size only decides the width of lines, so the nearest power of two will do, and keeps the guises few.
    const [depth, magnification] = [Math.min(levels, figure.height), 2 ** Math.round(Math.log2(size))];
    const key = `${index} ${depth} ${magnification}`;
    const guise = this.#guises.get(key) ?? { figure, depth, magnification };
    this.#guises.set(key, guise);
    return guise;
  }
}

const latestSurveys = new WeakMap<Scene, { depth: number; survey: Survey }>();

/** A preview asks again at every change of an option, and unpacking a chip's cells takes a while. */
export function surveyOf(scene: Scene, depth: number): Survey {
  const known = latestSurveys.get(scene);
  const latest = known?.depth === depth ? known : { depth, survey: new Survey(scene, depth) };
  latestSurveys.set(scene, latest);
  return latest.survey;
}
