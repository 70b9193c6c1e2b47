/**
 * Terminal frames: the rectangles on which a parent's wires may end.
 *
 * A terminal with areas of its own has those. Otherwise each of the view's own labels makes one: the pin shapes under
 * the label, or failing those the rectangles of its conductor that it touches. Never the whole connected polygon, which
 * could run on through a transistor. Invariant: a terminal frame lies wholly on drawn geometry.
 */
import type { Library, View, ViewAddress } from "../../core/cells/library.ts";
import { type SearchQuery, searchLayout } from "../../core/cells/search.ts";
import type { Label, LayerKey } from "../../core/cells/shapes.ts";
import { combineRegions } from "../../core/geometry/booleans.ts";
import { type Box, boxesTouch, unpackBoxes } from "../../core/geometry/box.ts";
import { IntList } from "../../core/geometry/int-list.ts";
import { pushPolygon } from "../../core/geometry/polygons.ts";
import { isEmptyRegion, type Region, regionBounds } from "../../core/geometry/region.ts";
import { regionBoxes } from "../../core/geometry/region-shapes.ts";
import type { TechnologyLayer } from "../../core/technology/layers.ts";
import { innerStaircase } from "./staircase.ts";

/** A layer to frame, with the layers that carry its labels and pin shapes. */
export type Conductor = Pick<TechnologyLayer, "key" | "labels" | "pins">;

export interface TerminalFrame {
  readonly name: string;
  readonly layer: LayerKey;
  readonly boxes: readonly Box[];
  /** The label that made it, and that label's layer. */
  readonly label?: readonly [LayerKey, Label];
}

export interface FoundTerminals {
  readonly frames: readonly TerminalFrame[];
  /** Labels and terminals that lie on no conductor. */
  readonly astray: readonly string[];
}

const EVERYWHERE: Box = { x1: -Infinity, y1: -Infinity, x2: Infinity, y2: Infinity };
const AREAS: Omit<SearchQuery, "window"> = { kinds: ["box", "polygon", "path"], limit: Infinity };

function regionOf(hits: readonly { readonly outline: readonly number[] }[]): Region {
  const polygons = new IntList();
  for (const { outline } of hits) pushPolygon(polygons, outline);
  return innerStaircase(polygons.view());
}

export function findTerminalFrames(
  library: Library,
  address: ViewAddress,
  view: View,
  conductors: readonly Conductor[],
): FoundTerminals {
  const areaIn = (window: Box, layers: readonly LayerKey[], depth?: number): Region =>
    regionOf(searchLayout(library, address, { ...AREAS, window, layers, depth }).hits);
  const drawnPart = (area: Region, layer: LayerKey): Box[] =>
    isEmptyRegion(area)
      ? []
      : unpackBoxes(regionBoxes(combineRegions(area, areaIn(regionBounds(area), [layer]), "and")));

  const found: TerminalFrame[] = [];
  for (const { key, pins } of conductors) {
    const layers = [key, ...pins].filter((layer) => view.layers.get(layer)?.notes.some(({ terminal }) => terminal));
    const { hits } = searchLayout(library, address, { ...AREAS, window: EVERYWHERE, layers, depth: 0 });
    for (const [name, areas] of Map.groupBy(hits, (hit) => hit.kind !== "instance" && hit.note?.terminal)) {
      if (name) found.push({ name, layer: key, boxes: drawnPart(regionOf(areas), key) });
    }
  }
  const declared = new Set(found.map(({ name }) => name));
  for (const { key, labels, pins } of conductors) {
    for (const labelLayer of labels) {
      for (const label of view.layers.get(labelLayer)?.labels ?? []) {
        if (declared.has(label.text) || label.text === "") continue;
        const point = { x1: label.x, y1: label.y, x2: label.x, y2: label.y };
        let boxes = drawnPart(areaIn(point, pins, 0), key);
        if (boxes.length === 0)
          boxes = unpackBoxes(regionBoxes(areaIn(point, [key]))).filter((box) => boxesTouch(box, point));
        found.push({ name: label.text, layer: key, boxes, label: [labelLayer, label] });
      }
    }
  }
  const frames = found.filter(({ boxes }) => boxes.length > 0);
  const placed = new Set(frames.map(({ name }) => name));
  return { frames, astray: [...new Set(found.map(({ name }) => name))].filter((name) => !placed.has(name)) };
}
