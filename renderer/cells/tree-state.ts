/** What is open and selected in the cell tree. It is kept here, since commands act on it and a hidden panel forgets. */
import type { ViewAddress } from "../../core/cells/library.ts";
import { addressOf } from "../canvas/viewports.ts";
import { cellsByName, useDocument } from "../stores/document.ts";
import { createStore, watch } from "../stores/store.ts";
import { keysDownTo, rootKey } from "./cell-rows.ts";

export interface TreeSelection {
  /** Of its row. A cell can have many. */
  readonly key: string;
  readonly cell: string;
  /** Absent if the whole cell is selected. */
  readonly view?: string;
}

interface TreeState {
  readonly query: string;
  readonly isFlat: boolean;
  readonly open: ReadonlySet<string>;
  readonly selection?: TreeSelection;
}

const FRESH: TreeState = { query: "", isFlat: false, open: new Set(), selection: undefined };

export const useTree = createStore(FRESH);

/** The selected view, or that which stands for the selected cell. */
export function selectedAddress(): ViewAddress | undefined {
  const { selection } = useTree.getState();
  const cell = selection && cellsByName(useDocument.getState().contents).get(selection.cell);
  if (!selection || !cell) return undefined;
  const address = addressOf(cell, selection.view);
  return address.view === (selection.view ?? address.view) ? address : undefined;
}

/** Opens the tree down to a view, and selects it. */
export function reveal({ cell, view }: ViewAddress): void {
  const { contents } = useDocument.getState();
  const cells = cellsByName(contents);
  const entry = cells.get(cell);
  if (!contents || !entry) return;
  const { isFlat, query, open } = useTree.getState();
  const keys = isFlat || query.trim() ? [rootKey(cell)] : keysDownTo(cells, contents.tops, cell);
  const key = keys.at(-1) ?? rootKey(cell);
  const selection = view === addressOf(entry).view ? { key, cell } : { key: `${key}:${view}`, cell, view };
  useTree.setState({ open: open.union(new Set(keys)), selection });
}

watch(
  useDocument,
  ({ summary }) => summary?.id,
  () => useTree.setState(FRESH),
);
