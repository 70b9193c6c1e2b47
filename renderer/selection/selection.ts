/** What is selected. The state is plain JSON, so that windows can share it. */
import type { ViewAddress } from "../../core/cells/library.ts";
import type { Item } from "../../main/service/canvas/protocol.ts";
import { useDocument } from "../stores/document.ts";
import { createStore, watch } from "../stores/store.ts";

export interface Selection {
  /** The view in whose coordinates the items are, and its scene's id when they were picked. */
  readonly top?: ViewAddress;
  readonly scene?: string;
  readonly items: readonly Item[];
  /** A box held more than could be selected. */
  readonly isPartial?: boolean;
}

export const useSelection = createStore<Selection>({ items: [] });

export function hasSelection(): boolean {
  return useSelection.getState().items.length > 0;
}

export function clearSelection(): void {
  if (hasSelection()) useSelection.setState({ items: [] }, true);
}

/** Tells one item from all others under the same view. */
export function itemKey({ kind, layer, index, path }: Item): string {
  return `${path.map((step) => `${step.index},${step.column},${step.row}`).join("/")} ${kind} ${index} ${layer}`;
}

watch(useDocument, ({ summary }) => summary?.id, clearSelection);
