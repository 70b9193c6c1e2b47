/** The shapes of one view whose net has a name: from a note on the shape, or from a label that lies on it. */
import { LAYOUT_VIEW, makeLibrary, makeView, type View } from "../../../core/cells/library.ts";
import { type ShapeHit, searchLayout } from "../../../core/cells/search.ts";
import { shapeColumn } from "../../../core/cells/search-index.ts";
import type { LayerKey, ShapeKind } from "../../../core/cells/shapes.ts";
import { polygonRegion } from "../../../core/geometry/booleans.ts";
import { BOX_STRIDE, type Box, boxAt, unpackBoxes } from "../../../core/geometry/box.ts";
import { regionShapes } from "../../../core/geometry/region-shapes.ts";
import type { Technology } from "../../../core/technology/technology.ts";
import { boxRound } from "./sight.ts";

export interface Wire {
  readonly layer: LayerKey;
  readonly name: string;
  /** Its Manhattan parts. */
  readonly runs: readonly Box[];
}

/** Bounds the wait for a flat view with a label on every wire. */
const MOST_NAMES = 20_000;
const DRAWN_KINDS = ["box", "polygon", "path"] as const;
const ALONE = { cell: "", view: LAYOUT_VIEW };

const known = new WeakMap<View, { technology: Technology | undefined; wires: ReadonlyMap<string, Wire> }>();

export function wireKey(layer: LayerKey, kind: ShapeKind, index: number): string {
  return `${kind} ${index} ${layer}`;
}

/** Without a technology, a label names what lies under it on its own layer. */
function layersNamedBy(key: LayerKey, technology: Technology | undefined): LayerKey[] {
  if (!technology) return [key];
  return [...technology.layers.values()].filter(({ labels }) => labels.includes(key)).map((layer) => layer.key);
}

function findWires(view: View, technology: Technology | undefined): Map<string, Wire> {
  // Without its instances, so that nothing below it has to be indexed.
  const alone = makeLibrary(1, [[ALONE.cell, makeView({ layers: view.layers })]]);
  const wires = new Map<string, Wire>();
  let searches = 0;
  const name = (text: string, window: Box, layers: LayerKey[], isMeant?: (hit: ShapeHit) => boolean): void => {
    if (layers.length === 0 || ++searches > MOST_NAMES) return;
    for (const hit of searchLayout(alone, ALONE, { window, layers, kinds: DRAWN_KINDS }).hits as ShapeHit[]) {
      const key = wireKey(hit.layer, hit.kind, hit.index);
      if (wires.has(key) || isMeant?.(hit) === false) continue;
      const runs = hit.kind === "box" ? [hit.box] : unpackBoxes(regionShapes(polygonRegion(hit.outline)).boxes);
      wires.set(key, { layer: hit.layer, name: text, runs });
    }
  };
  for (const [layer, shapes] of view.layers) {
    for (const { kind, index, net } of shapes.notes) {
      if (net === undefined || kind === "label") continue;
      const bounds = boxAt(shapeColumn(shapes, kind).boxes, index * BOX_STRIDE);
      name(net, bounds, [layer], (hit) => hit.kind === kind && hit.index === index);
    }
  }
  for (const [layer, { labels }] of view.layers) {
    const layers = labels.length > 0 ? layersNamedBy(layer, technology) : [];
    for (const label of labels) name(label.text, boxRound(label, 0), layers);
  }
  return wires;
}

/** By `wireKey`. */
export function wiresOf(view: View, technology: Technology | undefined): ReadonlyMap<string, Wire> {
  const kept = known.get(view);
  if (kept && kept.technology === technology) return kept.wires;
  const wires = findWires(view, technology);
  known.set(view, { technology, wires });
  return wires;
}
