/**
 * What a search keeps about views: how far each reaches, and an index for each column of shapes and list of instances.
 *
 * Invariant: all of it hangs, through WeakMaps, on the unchanging object that it describes, so nothing goes stale and
 * an edit costs only what it replaced. Boxes here may be loose; the search makes the exact test.
 */
import { BOX_STRIDE, type Box, EMPTY_BOX, growBox, isEmptyBox, pointBounds, uniteBoxes } from "../geometry/box.ts";
import { RevisableIndex } from "../geometry/index/revisable-index.ts";
import { IntList, NO_INTS } from "../geometry/int-list.ts";
import { PATH_HEADER } from "../geometry/paths.ts";
import { clampCoordinate } from "../geometry/units.ts";
import { instanceBounds } from "./bounds.ts";
import { bottomUp, mastersOf } from "./hierarchy.ts";
import { findView, type Instance, type Library, type View, type ViewAddress } from "./library.ts";
import type { Label, LayerKey, ShapeKind, Shapes } from "./shapes.ts";

export const SHAPE_KINDS: readonly ShapeKind[] = ["box", "polygon", "path", "label"];

/** The boxes of one kind of shape on one layer, or of a view's instances. */
export interface Column {
  readonly boxes: Int32Array;
  /** Where each polygon's or path's record starts. */
  readonly offsets: Int32Array;
  readonly bounds: Box;
  /** Built by the first search that comes near. */
  index?: RevisableIndex;
}

/** A view with all that it places. */
export interface Reach {
  /** Labels included, unlike `viewBounds`. */
  readonly bounds: Box;
  readonly layers: ReadonlySet<LayerKey>;
  readonly instances: Column;
  /** Those of `mastersOf` when this was worked out. */
  readonly masters: readonly (Reach | undefined)[];
}

const columns = new WeakMap<object, Column>();
const instanceColumns = new WeakMap<readonly Instance[], { column: Column; masters: readonly Box[] }>();
const reachByView = new WeakMap<View, Reach>();
const reachByLibrary = new WeakMap<Library, Map<View, Reach>>();
const NO_COLUMN: Column = { boxes: NO_INTS, offsets: NO_INTS, bounds: EMPTY_BOX };

/** A missing or empty master is looked for at its origin. */
const ORIGIN: Box = { x1: 0, y1: 0, x2: 0, y2: 0 };

function pushOutwards(boxes: IntList, { x1, y1, x2, y2 }: Box): void {
  const clamp = clampCoordinate;
  boxes.push4(clamp(Math.floor(x1)), clamp(Math.floor(y1)), clamp(Math.ceil(x2)), clamp(Math.ceil(y2)));
}

function recordColumn(records: Int32Array, header: number): Column {
  const boxes = new IntList();
  const offsets = new IntList();
  for (let at = 0; at < records.length; at += header + 2 * records[at]) {
    const bounds = pointBounds(records, at + header, at + header + 2 * records[at]);
    // No mitre or end gets farther from the centre line than this, and it spares working out the outline.
    const margin =
      header === PATH_HEADER
        ? Math.abs(records[at + 1]) + Math.max(Math.abs(records[at + 3]), Math.abs(records[at + 4]))
        : 0;
    pushOutwards(boxes, isEmptyBox(bounds) ? ORIGIN : growBox(bounds, margin));
    offsets.push(at);
  }
  return { boxes: boxes.toArray(), offsets: offsets.toArray(), bounds: pointBounds(boxes.view()) };
}

function boxColumn(boxes: Int32Array): Column {
  return { boxes, offsets: NO_INTS, bounds: pointBounds(boxes) };
}

function labelColumn(labels: readonly Label[]): Column {
  const boxes = new IntList(labels.length * BOX_STRIDE);
  for (const { x, y } of labels) boxes.push4(x, y, x, y);
  return boxColumn(boxes.data);
}

function remembered<Source extends ArrayLike<unknown>>(source: Source, make: (source: Source) => Column): Column {
  if (source.length === 0) return NO_COLUMN;
  const column = columns.get(source) ?? make(source);
  columns.set(source, column);
  return column;
}

export function shapeColumn(shapes: Shapes, kind: ShapeKind): Column {
  if (kind === "box") return remembered(shapes.boxes, boxColumn);
  if (kind === "polygon") return remembered(shapes.polygons, (polygons) => recordColumn(polygons, 1));
  if (kind === "path") return remembered(shapes.paths, (paths) => recordColumn(paths, PATH_HEADER));
  return remembered(shapes.labels, labelColumn);
}

function sameBox(a: Box, b: Box): boolean {
  return a.x1 === b.x1 && a.y1 === b.y1 && a.x2 === b.x2 && a.y2 === b.y2;
}

/** The box in which to look for an instance of this master. */
export function placedBounds(master: Reach | undefined): Box {
  return master && !isEmptyBox(master.bounds) ? master.bounds : ORIGIN;
}

function instanceColumn(view: View, reachAt: (address: ViewAddress) => Reach | undefined): Column {
  const masters = mastersOf(view).map((address) => placedBounds(reachAt(address)));
  if (masters.length === 0) return NO_COLUMN;
  const { instances } = view;
  const earlier = instanceColumns.get(instances);
  if (earlier?.masters.every((bounds, place) => sameBox(bounds, masters[place]))) return earlier.column;
  const boxes = new IntList(instances.length * BOX_STRIDE);
  let bounds = EMPTY_BOX;
  for (const instance of instances) {
    const box = instanceBounds(instance, placedBounds(reachAt(instance)));
    pushOutwards(boxes, box);
    bounds = uniteBoxes(bounds, box);
  }
  const column = { boxes: boxes.data, offsets: NO_INTS, bounds };
  instanceColumns.set(instances, { column, masters });
  return column;
}

function measure(view: View, reachAt: (address: ViewAddress) => Reach | undefined): Reach {
  const masters = mastersOf(view).map(reachAt);
  const earlier = reachByView.get(view);
  if (earlier?.masters.every((master, place) => master === masters[place])) return earlier;
  const instances = instanceColumn(view, reachAt);
  const layers = new Set(view.layers.keys());
  for (const master of masters) for (const layer of master?.layers ?? []) layers.add(layer);
  let { bounds } = instances;
  for (const shapes of view.layers.values()) {
    for (const kind of SHAPE_KINDS) bounds = uniteBoxes(bounds, shapeColumn(shapes, kind).bounds);
  }
  const reach = { bounds, layers, instances, masters };
  reachByView.set(view, reach);
  return reach;
}

/** Holds at least every view at or below `top`. */
export function reachesBelow(library: Library, top: ViewAddress): ReadonlyMap<View, Reach> {
  const known = reachByLibrary.get(library) ?? new Map<View, Reach>();
  reachByLibrary.set(library, known);
  const reachAt = (address: ViewAddress): Reach | undefined => {
    const view = findView(library, address);
    return view && known.get(view);
  };
  for (const { view } of bottomUp(library, [top], (below) => known.has(below))) known.set(view, measure(view, reachAt));
  return known;
}

/** Remembers the last index used in each place, so that the column that an edit puts there can revise it. */
export class IndexHistory {
  readonly #latest = new Map<string, RevisableIndex>();
  readonly counts = { packed: 0, revised: 0 };

  indexOf(column: Column, place: string): RevisableIndex {
    if (!column.index) {
      column.index = new RevisableIndex(column.boxes, this.#latest.get(place));
      this.counts[column.index.isRevision ? "revised" : "packed"]++;
    }
    this.#latest.set(place, column.index);
    return column.index;
  }
}
