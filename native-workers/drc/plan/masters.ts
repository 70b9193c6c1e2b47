/** Each cell as one rule group sees it: its content on the group's layers, and how far that can matter. */
import type { Mask } from "../../../core/cells/masks.ts";
import { NO_LAYER, type PackedCell, type PackedLayer } from "../../../core/cells/packed-hierarchy.ts";
import {
  COLUMN_X,
  COLUMN_Y,
  COLUMNS,
  MASTER,
  ORIENTATION,
  ORIGIN_X,
  ORIGIN_Y,
  PLACEMENT_STRIDE,
  ROW_X,
  ROW_Y,
  ROWS,
} from "../../../core/cells/placements.ts";
import { BOX_STRIDE, type Box, EMPTY_BOX, growBox, uniteBoxes, X1, X2, Y1, Y2 } from "../../../core/geometry/box.ts";
import { forEachPolygon } from "../../../core/geometry/polygons.ts";
import { XX, XY, YX, YY } from "../../../core/geometry/transform.ts";
import type { RuleGroup } from "../deck/groups.ts";
import { Digest } from "./digest.ts";
import { AT_ORIGIN, type Pose } from "./poses.ts";

export interface Master {
  readonly cell: PackedCell;
  /** By the group's layers. */
  readonly masks: readonly PackedLayer[];
  /** By the cell's masters; absent where one has nothing on these layers. */
  readonly children: readonly (Master | undefined)[];
  readonly bounds: Box;
  /** A window that does not touch this box needs nothing of the cell. */
  readonly reach: Box;
  /** Flat shapes. */
  readonly weight: number;
  /** Whether it has polygons, at any depth. */
  readonly slants: boolean;
  /** Equal for cells of equal content, whatever their names. Worked out on first use. */
  digest?: Digest;
}

/** Tags of a digest's records. Shapes are tagged by their layer's place in the group. */
export const [PLACEMENT_TAG, POLYGON_TAG] = [-1000, -2000];

export function digestMask(digest: Digest, slot: number, { boxes, polygons }: Mask, pose: Pose): void {
  const { orientation, x, y } = pose;
  const [xx, xy, yx, yy] = [XX[orientation], XY[orientation], YX[orientation], YY[orientation]];
  for (let at = 0; at < boxes.length; at += BOX_STRIDE) {
    const ax = (Math.imul(xx, boxes[at + X1]) + Math.imul(xy, boxes[at + Y1]) + x) | 0;
    const ay = (Math.imul(yx, boxes[at + X1]) + Math.imul(yy, boxes[at + Y1]) + y) | 0;
    const bx = (Math.imul(xx, boxes[at + X2]) + Math.imul(xy, boxes[at + Y2]) + x) | 0;
    const by = (Math.imul(yx, boxes[at + X2]) + Math.imul(yy, boxes[at + Y2]) + y) | 0;
    digest.take(slot, Math.min(ax, bx), Math.min(ay, by), Math.max(ax, bx), Math.max(ay, by));
    digest.endRecord();
  }
  if (polygons.length === 0) return;
  forEachPolygon(polygons, (points) => {
    for (let at = 0; at < points.length; at += 2) {
      const [px, py] = [points[at], points[at + 1]];
      digest.take(POLYGON_TAG, slot, at, xx * px + xy * py + x, yx * px + yy * py + y);
    }
    digest.endRecord();
  });
}

/** The master and those below it that `isDone` rejects, each after its children. Nesting may be very deep. */
function unfinished<Item>(
  top: Item,
  childrenOf: (item: Item) => readonly Item[],
  isDone: (item: Item) => boolean,
): Item[] {
  const order = new Set<Item>();
  const stack = isDone(top) ? [] : [{ item: top, children: childrenOf(top), next: 0 }];
  for (let frame = stack.at(-1); frame; frame = stack.at(-1)) {
    if (frame.next === frame.children.length) {
      order.add(frame.item);
      stack.pop();
      continue;
    }
    const item = frame.children[frame.next++];
    if (!isDone(item) && !order.has(item)) stack.push({ item, children: childrenOf(item), next: 0 });
  }
  return [...order];
}

function digestAfresh({ cell: { placements }, masks, children }: Master): Digest {
  const digest = new Digest();
  for (const [slot, mask] of masks.entries()) digestMask(digest, slot, mask, AT_ORIGIN);
  for (let at = 0; at < placements.length; at += PLACEMENT_STRIDE) {
    const child = children[placements[at + MASTER]]?.digest;
    if (!child) continue;
    const field = (offset: number): number => placements[at + offset];
    digest.take(PLACEMENT_TAG, child.a, child.b, child.c, child.d);
    digest.take(field(ORIENTATION), field(ORIGIN_X), field(ORIGIN_Y), field(COLUMNS), field(ROWS));
    digest.take(PLACEMENT_TAG, field(COLUMN_X), field(COLUMN_Y), field(ROW_X), field(ROW_Y));
    digest.endRecord();
  }
  return digest;
}

export function digestOf(master: Master): Digest {
  if (master.digest) return master.digest;
  const below = (parent: Master): Master[] => parent.children.filter((child) => child !== undefined);
  for (const each of unfinished(master, below, ({ digest }) => digest !== undefined)) each.digest = digestAfresh(each);
  return digestOf(master);
}

/** Packed cells outlive an edit elsewhere, and so does what is known of them here. */
const knownMasters = new WeakMap<PackedCell, Map<string, Master | undefined>>();

export function masterOf(top: PackedCell, { layers, halos }: RuleGroup): Master | undefined {
  const key = `${layers} ${halos}`;
  const isDone = (cell: PackedCell): boolean => knownMasters.get(cell)?.has(key) ?? false;
  for (const cell of unfinished(top, ({ masters }) => masters, isDone)) {
    const masks = layers.map((layer) => cell.layers.get(layer) ?? NO_LAYER);
    const weight = masks.reduce((sum, { flatCount }) => sum + flatCount, 0);
    const bounds = masks.reduce((all, mask) => uniteBoxes(all, mask.bounds), EMPTY_BOX);
    const reach = masks.reduce((all, mask, slot) => uniteBoxes(all, growBox(mask.bounds, halos[slot])), EMPTY_BOX);
    const children = cell.masters.map((child) => knownMasters.get(child)?.get(key));
    const slants = masks.some(({ polygons }) => polygons.length > 0) || children.some((child) => child?.slants);
    const master = weight > 0 ? { cell, masks, children, bounds, reach, weight, slants } : undefined;
    knownMasters.set(cell, (knownMasters.get(cell) ?? new Map()).set(key, master));
  }
  return knownMasters.get(top)?.get(key);
}
