/** How much a flattening would make, counted level by level without making it, so that too much is refused at once. */
import { InputError } from "../../input-error.ts";
import { findView, type Library, type View } from "../library.ts";
import type { LayerKey } from "../shapes.ts";
import { masterUsesOf } from "../summary.ts";

/** A box is 4 of these 32-bit words, a polygon 1 and a path 5, and each of their points 2: 2 GB in all. */
export const MAX_FLAT_WORDS = 500_000_000;
/** Labels, shapes with properties, nets and instances that remain are objects on the JavaScript heap. */
export const MAX_FLAT_OBJECTS = 10_000_000;
export const MAX_FLAT_PLACEMENTS = 100_000_000;

/** The lengths of a layer's columns. */
export interface LayerSize {
  boxes: number;
  polygons: number;
  paths: number;
}

function requireWithin(count: number, limit: number, what: string): void {
  if (count <= limit) return;
  throw new InputError(`too large to flatten: over the limit of ${what}; choose a smaller cell or --depth`);
}

export function measureFlattening(
  library: Library,
  top: View,
  depth: number,
  keepsLabels: boolean,
): Map<LayerKey, LayerSize> {
  const sizes = new Map<LayerKey, LayerSize>();
  let [words, objects, placements] = [0, 0, 0];
  for (let level = 0, copies = new Map([[top, 1]]); copies.size > 0; level++) {
    const below = new Map<View, number>();
    for (const [view, count] of copies) {
      for (const [layer, { boxes, polygons, paths, labels, notes }] of view.layers) {
        const size = sizes.get(layer) ?? { boxes: 0, polygons: 0, paths: 0 };
        size.boxes += count * boxes.length;
        size.polygons += count * polygons.length;
        size.paths += count * paths.length;
        sizes.set(layer, size);
        words += count * (boxes.length + polygons.length + paths.length);
        objects += count * (notes.length + (keepsLabels || level === 0 ? labels.length : 0));
      }
      objects += count * view.nets.length;
      for (const use of masterUsesOf(view)) {
        const master = level < depth ? findView(library, use) : undefined;
        if (!master) objects += count * use.instances;
        else {
          below.set(master, (below.get(master) ?? 0) + count * use.placements);
          placements += count * use.placements;
        }
      }
    }
    requireWithin(words, MAX_FLAT_WORDS, `2 GB of shapes (${MAX_FLAT_WORDS / 4e6} million boxes)`);
    requireWithin(objects, MAX_FLAT_OBJECTS, `${MAX_FLAT_OBJECTS / 1e6} million labels, properties and instances`);
    requireWithin(placements, MAX_FLAT_PLACEMENTS, `${MAX_FLAT_PLACEMENTS / 1e6} million placed cells`);
    copies = below;
  }
  return sizes;
}
