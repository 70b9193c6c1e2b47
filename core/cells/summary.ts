/** What a list or a tree shows of a view. A project answers from what it has stored, and loads no shape or instance. */
import { addressKey, mastersOf } from "./hierarchy.ts";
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
const masterUses = new WeakMap<View, readonly MasterUse[]>();

export function declareShapeCount(shapes: Shapes, count: number): void {
  shapeCounts.set(shapes, count);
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

/** How often the view places each of its masters, in the order of `mastersOf`. */
export function masterUsesOf(view: View): readonly MasterUse[] {
  let uses = masterUses.get(view);
  if (!uses) {
    const counted = new Map(mastersOf(view).map((master) => [addressKey(master), { instances: 0, placements: 0 }]));
    for (const instance of view.instances) {
      const counts = counted.get(addressKey(instance));
      if (!counts) continue;
      counts.instances++;
      counts.placements += countPlacements(instance);
    }
    const totals = [...counted.values()];
    uses = mastersOf(view).map(({ cell, view: name }, index) => ({ cell, view: name, ...totals[index] }));
    masterUses.set(view, uses);
  }
  return uses;
}

export function summariseView(view: View): ViewSummary {
  const summary = { shapes: 0, layers: new Map<LayerKey, number>(), instances: 0, placements: 0 };
  for (const [layer, shapes] of view.layers) {
    const count = shapeCountOf(shapes);
    if (count > 0) summary.layers.set(layer, count);
    summary.shapes += count;
  }
  for (const { instances, placements } of masterUsesOf(view)) {
    summary.instances += instances;
    summary.placements += placements;
  }
  return summary;
}
