/** Where a cell is placed, and how often. */
import { addressKey } from "../../core/cells/hierarchy.ts";
import type { ViewAddress } from "../../core/cells/library.ts";
import type { CellEntry } from "../../main/service/protocol.ts";
import { compareNames } from "../format.ts";

export interface Parent extends ViewAddress {
  readonly placements: number;
}

/** The views of other cells that place `cell`, or just its view `view`. */
export function parentsOf(cells: Iterable<CellEntry>, { cell, view }: { cell: string; view?: string }): Parent[] {
  const parents: Parent[] = [];
  for (const { name, views } of cells) {
    for (const { name: parentView, masters } of name === cell ? [] : views) {
      const uses = masters.filter((master) => master.cell === cell && master.view === (view ?? master.view));
      const placements = uses.reduce((sum, use) => sum + use.placements, 0);
      if (placements > 0) parents.push({ cell: name, view: parentView, placements });
    }
  }
  return parents.sort((a, b) => compareNames(a.cell, b.cell) || compareNames(a.view, b.view));
}

/** By cell: how often it would appear if `top` were flattened. Each view is visited once, after all that place it. */
export function flatCounts(cells: ReadonlyMap<string, CellEntry>, top: ViewAddress): Map<string, number> {
  const nodes = new Map([[addressKey(top), { address: top, count: 1, waiting: 0 }]]);
  const mastersOf = ({ cell, view }: ViewAddress) =>
    cells.get(cell)?.views.find(({ name }) => name === view)?.masters ?? [];
  for (const { address } of nodes.values()) {
    for (const master of mastersOf(address)) {
      const node = nodes.get(addressKey(master)) ?? { address: master, count: 0, waiting: 0 };
      nodes.set(addressKey(master), node);
      node.waiting++;
    }
  }
  const counts = new Map<string, number>();
  const ready = [...nodes.values().take(1)];
  for (const { address, count } of ready) {
    for (const master of mastersOf(address)) {
      const node = nodes.get(addressKey(master));
      if (!node) continue;
      node.count += count * master.placements;
      // One view of a cell may place another.
      if (master.cell !== address.cell)
        counts.set(master.cell, (counts.get(master.cell) ?? 0) + count * master.placements);
      if (--node.waiting === 0) ready.push(node);
    }
  }
  return counts;
}
