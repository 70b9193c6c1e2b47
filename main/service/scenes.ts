/** A document's views as the drawing engine takes them. A scene is kept until a view in it changes. */
import { viewBounds } from "../../core/cells/bounds.ts";
import { addressKey, bottomUp } from "../../core/cells/hierarchy.ts";
import { findView, type Library, type View, type ViewAddress } from "../../core/cells/library.ts";
import { type Box, isEmptyBox } from "../../core/geometry/box.ts";
import { toMicrometreBox, toMicrometres } from "../../core/geometry/units.ts";
import { InputError } from "../../core/input-error.ts";
import { packScene, type Scene } from "../../native-workers/draw/scene.ts";
import type { PlacedLabel, SceneSummary } from "./protocol.ts";

const MOST_SCENES = 12;

interface KeptScene {
  readonly scene: Scene;
  readonly summary: SceneSummary;
  readonly views: readonly View[];
  /** The latest library that it is known to be true of. */
  library: Library;
}

function requireView(library: Library, address: ViewAddress): View {
  const view = findView(library, address);
  if (!view) throw new InputError(`there is no view "${address.view}" of a cell "${address.cell}"`);
  return view;
}

function viewsBelow(library: Library, address: ViewAddress): View[] {
  return bottomUp(library, [address]).map(({ view }) => view);
}

function isCurrent(kept: KeptScene, library: Library, address: ViewAddress): boolean {
  if (kept.library === library) return true;
  const views = viewsBelow(library, address);
  return (
    kept.library.dbu === library.dbu &&
    views.length === kept.views.length &&
    views.every((view, index) => view === kept.views[index])
  );
}

function makeScene(library: Library, address: ViewAddress): KeptScene {
  const { scene, layers, height } = packScene(library, address);
  const bounds = viewBounds(library, address);
  const box = isEmptyBox(bounds) ? undefined : toMicrometreBox(bounds, library.dbu);
  return { scene, summary: { id: scene.id, box, layers, height }, views: viewsBelow(library, address), library };
}

export class Scenes {
  /** The most recently used last. */
  readonly #kept = new Map<string, KeptScene>();

  get(library: Library, address: ViewAddress): { scene: Scene; summary: SceneSummary } {
    requireView(library, address);
    const key = addressKey(address);
    const earlier = this.#kept.get(key);
    const kept = earlier && isCurrent(earlier, library, address) ? earlier : makeScene(library, address);
    kept.library = library;
    this.#kept.delete(key);
    this.#kept.set(key, kept);
    for (const old of [...this.#kept.keys()].slice(0, -MOST_SCENES)) this.#kept.delete(old);
    return kept;
  }
}

/** The view's own labels in `window`, thinned to one a layer in each square of side `spacing`. */
export function labelsIn(library: Library, address: ViewAddress, window: Box, spacing: number): PlacedLabel[] {
  const found: PlacedLabel[] = [];
  for (const [layer, { labels }] of requireView(library, address).layers) {
    const taken = new Set<string>();
    for (const { text, x, y } of labels) {
      if (x < window.x1 || x > window.x2 || y < window.y1 || y > window.y2) continue;
      const square = `${Math.floor(x / spacing)} ${Math.floor(y / spacing)}`;
      if (taken.has(square)) continue;
      taken.add(square);
      found.push({ layer, text, x: toMicrometres(x, library.dbu), y: toMicrometres(y, library.dbu) });
    }
  }
  return found;
}
