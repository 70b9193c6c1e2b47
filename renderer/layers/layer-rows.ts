/** The layer list as rows, and which of them are chosen. */
import type { LayerStyle } from "../../core/drawing/layer-styles.ts";
import { inListOrder, isGroup, type LayerGroup, type LayerNode, layerTree } from "../../core/drawing/layer-tree.ts";
import { useDocument } from "../stores/document.ts";
import { createStore, watch } from "../stores/store.ts";

export interface LayerRow {
  readonly id: string;
  readonly level: number;
  readonly name: string;
  /** The layer itself, or all in the group. */
  readonly keys: readonly string[];
  readonly style?: LayerStyle;
  readonly group?: LayerGroup;
}

export function layerRows(styles: readonly LayerStyle[], closed: ReadonlySet<string>): LayerRow[] {
  const rowsOf = (node: LayerNode, level: number): LayerRow[] => {
    if (!isGroup(node))
      return [{ id: `layer ${node.key}`, level, name: node.name ?? node.key, keys: [node.key], style: node }];
    const head = {
      id: `group ${node.path}`,
      level,
      name: node.title,
      keys: node.layers.map(({ key }) => key),
      group: node,
    };
    return closed.has(node.path) ? [head] : [head, ...node.members.flatMap((member) => rowsOf(member, level + 1))];
  };
  return layerTree(inListOrder(styles)).flatMap((node) => rowsOf(node, 0));
}

export interface LayerChoice {
  /** The row that the arrows move from is the last. */
  readonly rows: readonly LayerRow[];
  readonly isEditing: boolean;
}

export const useLayerChoice = createStore<LayerChoice>({ rows: [], isEditing: false });

export function chosenLayers(): string[] {
  return [...new Set(useLayerChoice.getState().rows.flatMap(({ keys }) => keys))];
}

/** Ctrl adds a row or takes it away, and Shift takes all since the first one chosen. */
export function chooseRow(
  rows: readonly LayerRow[],
  index: number,
  { ctrlKey = false, metaKey = false, shiftKey = false } = {},
): void {
  const chosen = useLayerChoice.getState().rows;
  const anchor = rows.findIndex(({ id }) => id === chosen[0]?.id);
  const others = chosen.filter(({ id }) => id !== rows[index].id);
  let next = [rows[index]];
  if (ctrlKey || metaKey) next = others.length < chosen.length ? others : [...others, rows[index]];
  else if (shiftKey && anchor >= 0) {
    next = anchor <= index ? rows.slice(anchor, index + 1) : rows.slice(index, anchor + 1).toReversed();
  }
  useLayerChoice.setState({ rows: next });
}

watch(
  useDocument,
  ({ summary }) => summary?.id,
  () => useLayerChoice.setState({ rows: [], isEditing: false }),
);
