/** What a list or a tree shows of a view. A project answers from what it has stored, and loads no shape or instance. */
import { masterIndexer, mastersOf } from "./hierarchy.ts";
import { countPlacements, type View, type ViewAddress } from "./library.ts";
import { countShapes, type LayerKey, type Shapes } from "./shapes.ts";

export interface MasterUse extends ViewAddress {
  /** An array counts once. */
  readonly instances: number;
  /** An array counts once for each element. */
  readonly placements: number;
}

export interface ViewSummary {
  /** The view's own, labels included. */
  readonly shapes: number;
  /** The number of shapes on each layer that has any. */
  readonly layers: ReadonlyMap<LayerKey, number>;
  readonly instances: number;
  readonly placements: number;
}

const shapeCounts = new WeakMap<Shapes, number>();
const layerCounts = new WeakMap<View, ViewSummary["layers"]>();
const masterUses = new WeakMap<View | View["instances"], readonly MasterUse[]>();

export function declareShapeCount(shapes: Shapes, count: number): void {
  shapeCounts.set(shapes, count);
}

export function declareLayerCounts(view: View, counts: ViewSummary["layers"]): void {
  layerCounts.set(view, counts);
}

export function declareMasterUses(view: View, uses: readonly MasterUse[]): void {
  masterUses.set(view, uses);
}

/** As `countShapes`, but loads nothing from a project. */
export function shapeCountOf(shapes: Shapes): number {
  const count = shapeCounts.get(shapes) ?? countShapes(shapes);
  shapeCounts.set(shapes, count);
  return count;
}

/** The number of shapes on each layer that has any. */
export function layerCountsOf(view: View): ViewSummary["layers"] {
  let counts = layerCounts.get(view);
  if (!counts) {
    const all = Array.from(view.layers, ([layer, shapes]) => [layer, shapeCountOf(shapes)] as const);
    counts = new Map(all.filter(([, count]) => count > 0));
    layerCounts.set(view, counts);
  }
  return counts;
}

/** How often the view places each of its masters, in the order of `mastersOf`. */
export function masterUsesOf(view: View): readonly MasterUse[] {
  const known = masterUses.get(view) ?? masterUses.get(view.instances);
  if (known) return known;
  const uses = mastersOf(view).map(({ cell, view: name }) => ({ cell, view: name, instances: 0, placements: 0 }));
  const indexOf = masterIndexer(view);
  for (const instance of view.instances) {
    const use = uses[indexOf(instance)];
    use.instances++;
    use.placements += countPlacements(instance);
  }
  masterUses.set(view.instances, uses);
  return uses;
}

export function summariseView(view: View): ViewSummary {
  const summary = { shapes: 0, layers: layerCountsOf(view), instances: 0, placements: 0 };
  for (const count of summary.layers.values()) summary.shapes += count;
  for (const { instances, placements } of masterUsesOf(view)) {
    summary.instances += instances;
    summary.placements += placements;
  }
  return summary;
}
