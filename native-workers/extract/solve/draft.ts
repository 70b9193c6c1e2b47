/** A cell on its way to being solved: its masks and instances, which grow as clashing instances are dissolved. */
import type { Mask } from "../../../core/cells/masks.ts";
import { mergeShapes } from "../../../core/geometry/booleans.ts";
import { BOX_STRIDE, type Box, boxAt, EMPTY_BOX, pointBounds, uniteBoxes } from "../../../core/geometry/box.ts";
import { IntList, NO_INTS } from "../../../core/geometry/int-list.ts";
import { ORIENTATIONS, orientBox } from "../../../core/geometry/transform.ts";
import { InputError } from "../../../core/input-error.ts";
import type { DrawnMask } from "../flat/derive.ts";
import { hasTiles, isFigure, type Tiles, tilesOn } from "../flat/tiles.ts";
import type { Sheets } from "../sheets.ts";
import { AT_X, AT_Y, type Clash, DIRECT, type ExtractedCell, INSTANCE_STRIDE, MASTER, ORIENTATION } from "./cell.ts";
import { childOf, type Occurrence, placedBox, placedFigure, rootAt } from "./search.ts";

/** Shapes and instances that dissolving may bring into one cell. */
export const MOST_DISSOLVED = 10_000_000;

/** `[ master orientation x y ]`, laid out as the first fields of an instance. */
export const PLACEMENT_FIELDS = 4;

/** What a cell is solved from. */
export interface CellInput {
  /** For messages only. */
  readonly name: string;
  /** In the order of `Sheets.masks`. */
  readonly masks: readonly (Mask | undefined)[];
  readonly placements: Int32Array;
  /** Each `[ x y kind ]`, the kind being a place in `Sheets.labels`. */
  readonly labels: Int32Array;
}

const NO_MASK: DrawnMask = { boxes: NO_INTS, outlines: NO_INTS };

function drawnMask(mask: Mask | undefined): DrawnMask {
  if (!mask) return NO_MASK;
  return {
    boxes: mask.boxes,
    outlines: mask.polygons.length > 0 ? mergeShapes(NO_INTS, mask.polygons).edges : NO_INTS,
  };
}

export class Draft {
  masks: DrawnMask[];
  instances: Int32Array;
  readonly masters: ExtractedCell[];
  readonly masterRoutes: number[][];
  readonly dissolved = new IntList();
  readonly clashes: Clash[] = [];
  readonly #sheets: Sheets;
  readonly #name: string;
  #absorbed = 0;

  constructor(sheets: Sheets, { name, masks, placements }: CellInput, masters: readonly ExtractedCell[]) {
    this.#sheets = sheets;
    this.#name = name;
    this.masks = masks.map(drawnMask);
    this.masters = [...masters];
    this.masterRoutes = masters.map((_, at) => [at]);
    const instances = new IntList((placements.length / PLACEMENT_FIELDS) * INSTANCE_STRIDE);
    for (let at = 0; at < placements.length; at += PLACEMENT_FIELDS) {
      if (masters[placements[at + MASTER]].sheets.length === 0) continue;
      instances.push4(
        placements[at + MASTER],
        placements[at + ORIENTATION],
        placements[at + AT_X],
        placements[at + AT_Y],
      );
      instances.push2(DIRECT, at / PLACEMENT_FIELDS);
    }
    this.instances = instances.view();
  }

  /** Each instance as the root of a search in this cell's coordinates. */
  roots(): Occurrence[] {
    const { instances, masters } = this;
    const roots: Occurrence[] = [];
    for (let at = 0; at < instances.length; at += INSTANCE_STRIDE) {
      const master = masters[instances[at + MASTER]];
      roots.push(rootAt(master, instances[at + ORIENTATION], instances[at + AT_X], instances[at + AT_Y]));
    }
    return roots;
  }

  /** Replaces each clashing instance by its master's own masks and instances, so the levels below are kept. */
  dissolve(clashes: ReadonlyMap<number, Clash>): void {
    const roots = this.roots();
    const doomed = roots.filter((_, instance) => clashes.has(instance));
    this.#requireRoom(doomed);
    this.masks = this.masks.map((mask, at) => absorb(mask, doomed, this.#sheets.firstMask + at));
    const places = new Map(this.masters.map((master, at) => [master, at]));
    const kept = new IntList(this.instances.length);
    for (const [instance, root] of roots.entries()) {
      const row = this.instances.subarray(instance * INSTANCE_STRIDE, (instance + 1) * INSTANCE_STRIDE);
      const clash = clashes.get(instance);
      (clash ? this.dissolved : kept).append(row);
      if (!clash) continue;
      const via = this.clashes.push(clash) - 1;
      for (let inner = 0; inner < root.cell.instanceCount; inner++) {
        const { cell, orientation, x, y } = childOf(root, inner);
        if (!places.has(cell)) {
          places.set(cell, this.masters.push(cell) - 1);
          this.masterRoutes.push([...this.masterRoutes[row[MASTER]], root.cell.masters.indexOf(cell)]);
        }
        kept.push4(places.get(cell) as number, orientation, x, y);
        kept.push2(via, inner);
      }
    }
    this.instances = kept.view();
  }

  #requireRoom(doomed: readonly Occurrence[]): void {
    const { firstMask, kept } = this.#sheets;
    for (const { cell } of doomed) {
      this.#absorbed += cell.solved.tiles.starts[kept] - cell.solved.tiles.starts[firstMask] + cell.instanceCount;
    }
    if (this.#absorbed <= MOST_DISSOLVED) return;
    throw new InputError(
      `the instances in ${this.#name} share devices, and hold over ${MOST_DISSOLVED} shapes that must be extracted flat`,
    );
  }
}

function absorb(mask: DrawnMask, doomed: readonly Occurrence[], sheet: number): DrawnMask {
  const givers = doomed.filter(({ cell }) => hasTiles(cell.solved.tiles, sheet));
  if (givers.length === 0) return mask;
  const [boxes, outlines] = [new IntList(), new IntList()];
  boxes.append(mask.boxes);
  outlines.append(mask.outlines);
  for (const where of givers) {
    const { tiles } = where.cell.solved;
    for (let tile = tiles.starts[sheet]; tile < tiles.starts[sheet + 1]; tile++) {
      const { x1, y1, x2, y2 } = placedBox(where, tile);
      if (isFigure(tiles, tile)) outlines.append(placedFigure(where, tile));
      else boxes.push4(x1, y1, x2, y2);
    }
  }
  return { boxes: boxes.view(), outlines: outlines.view() };
}

export function boundsOfRoots(roots: readonly Occurrence[]): Int32Array {
  const bounds = new IntList(roots.length * BOX_STRIDE);
  for (const { cell, orientation, x, y } of roots) {
    const { x1, y1, x2, y2 } = orientBox(cell.bounds, orientation, x, y);
    bounds.push4(x1, y1, x2, y2);
  }
  return bounds.data;
}

/** Works on the origins of all instances with one master and orientation at once. */
export function boundsOfSheets(count: number, tiles: Tiles, roots: readonly Occurrence[]): Float64Array {
  const bounds: Box[] = [];
  for (let sheet = 0; sheet < count; sheet++) {
    const { start, end } = tilesOn(tiles, sheet);
    bounds.push(start === end ? EMPTY_BOX : pointBounds(tiles.boxes, start * BOX_STRIDE, end * BOX_STRIDE));
  }
  for (const like of Map.groupBy(roots, ({ cell, orientation }) => cell.serial * ORIENTATIONS + orientation).values()) {
    const spread = like.reduce((box, { x, y }) => uniteBoxes(box, { x1: x, y1: y, x2: x, y2: y }), EMPTY_BOX);
    const [{ cell, orientation }] = like;
    for (const sheet of cell.sheets) {
      const { x1, y1, x2, y2 } = orientBox(boxAt(cell.solved.sheetBounds, sheet * BOX_STRIDE), orientation, 0, 0);
      const placed = { x1: x1 + spread.x1, y1: y1 + spread.y1, x2: x2 + spread.x2, y2: y2 + spread.y2 };
      bounds[sheet] = uniteBoxes(bounds[sheet], placed);
    }
  }
  const packed = new Float64Array(count * BOX_STRIDE);
  for (const [sheet, { x1, y1, x2, y2 }] of bounds.entries()) packed.set([x1, y1, x2, y2], sheet * BOX_STRIDE);
  return packed;
}
