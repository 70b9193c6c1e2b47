/** The layer list as rows. Upper layers come first, and groups of faint layers last. */
import type { LayerKey } from "../../core/cells/shapes.ts";
import type { LayerStyle } from "../../core/drawing/layer-styles.ts";

export type LayerRow =
  | { readonly id: string; readonly keys: readonly LayerKey[]; readonly level: number; readonly style: LayerStyle }
  | { readonly id: string; readonly keys: readonly LayerKey[]; readonly group: string; readonly isExpanded: boolean };

export function layerRows(styles: readonly LayerStyle[], closed: ReadonlySet<string>): LayerRow[] {
  const isFaint = (members: readonly LayerStyle[]): number => Number(members.every(({ faint }) => faint));
  // Layers that no technology has ordered are looked up by number.
  const isOrdered = styles.some(({ stack }) => !stack?.guessed);
  const groups = [...Map.groupBy(isOrdered ? styles.toReversed() : styles, ({ group }) => group)];
  return groups
    .sort(([, a], [, b]) => isFaint(a) - isFaint(b))
    .flatMap(([group, members]): LayerRow[] => {
      const level = group === undefined ? 0 : 1;
      const rows = members.map((style) => ({ id: `layer ${style.key}`, keys: [style.key], level, style }));
      if (group === undefined) return rows;
      const isExpanded = !closed.has(group);
      const head = { id: `group ${group}`, keys: members.map(({ key }) => key), group, isExpanded };
      return isExpanded ? [head, ...rows] : [head];
    });
}
