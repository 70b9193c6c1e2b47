/** Which layers are shown. All canvases of a window share this. */
import type { LayerKey } from "../../core/cells/shapes.ts";
import { useDocument } from "./document.ts";
import { createStore, watch } from "./store.ts";

export interface LayerVisibility {
  readonly hidden: ReadonlySet<LayerKey>;
  /** While present, only these show. `hidden` is kept for when it ends. */
  readonly solo?: ReadonlySet<LayerKey>;
}

export const useLayers = createStore<LayerVisibility>({ hidden: new Set() });

export function isLayerShown({ hidden, solo }: LayerVisibility, key: LayerKey): boolean {
  return solo ? solo.has(key) : !hidden.has(key);
}

export function showLayers(keys: readonly LayerKey[], isShown: boolean): void {
  useLayers.setState(({ hidden, solo }) => {
    const changed = new Set(keys);
    if (solo) return { solo: isShown ? solo.union(changed) : solo.difference(changed) };
    return { hidden: isShown ? hidden.difference(changed) : hidden.union(changed) };
  });
}

export function isSolo({ solo }: LayerVisibility, keys: readonly LayerKey[]): boolean {
  return solo?.size === keys.length && keys.every((key) => solo.has(key));
}

export function toggleSolo(keys: readonly LayerKey[]): void {
  useLayers.setState((state) => ({ solo: isSolo(state, keys) ? undefined : new Set(keys) }));
}

export function showAllLayers(): void {
  useLayers.setState({ hidden: new Set(), solo: undefined });
}

/** Hides just the layers whose styles say so. */
export function showUsualLayers(): void {
  const styles = useDocument.getState().contents?.layers ?? [];
  useLayers.setState({ hidden: new Set(styles.flatMap(({ key, hidden }) => (hidden ? key : []))), solo: undefined });
}

watch(useDocument, ({ summary }) => summary?.id, showAllLayers);

// A style that comes to say "hidden", or stops saying it, overrules the eye.
watch(
  useDocument,
  ({ contents }) => contents?.layers,
  (styles = [], before = []) => {
    const [now, earlier] = [styles, before].map(
      (list) => new Set(list.flatMap(({ key, hidden }) => (hidden ? key : []))),
    );
    if (now.symmetricDifference(earlier).size === 0) return;
    useLayers.setState(({ hidden }) => ({
      hidden: hidden.difference(earlier.difference(now)).union(now.difference(earlier)),
    }));
  },
);
