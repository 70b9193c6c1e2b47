/** Layers under their groups. The group `Wiring / Cuts` lies within the group `Wiring`. */
import type { LayerStyle } from "./layer-styles.ts";

export const GROUP_SEPARATOR = " / ";

export interface LayerGroup {
  readonly title: string;
  /** With the titles of the groups above it. */
  readonly path: string;
  readonly members: readonly LayerNode[];
  /** At any depth. */
  readonly layers: readonly LayerStyle[];
}

export type LayerNode = LayerStyle | LayerGroup;

export function isGroup(node: LayerNode): node is LayerGroup {
  return "members" in node;
}

/** Keeps the order of `styles`, with each group where its first member stood. */
export function layerTree(styles: readonly LayerStyle[], above: readonly string[] = []): LayerNode[] {
  const heads = Map.groupBy(styles, (style) => style.group?.split(GROUP_SEPARATOR)[above.length] ?? style);
  return [...heads].map(([head, layers]) => {
    if (typeof head !== "string") return head;
    const titles = [...above, head];
    return { title: head, path: titles.join(GROUP_SEPARATOR), members: layerTree(layers, titles), layers };
  });
}

export function inListOrder(styles: readonly LayerStyle[]): LayerStyle[] {
  return styles.toSorted((a, b) => (a.place ?? 0) - (b.place ?? 0));
}
