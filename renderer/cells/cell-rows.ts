/** The cell tree as a list of rows. Only what is open is walked, so its cost does not depend on the flat layout. */
import { LAYOUT_VIEW } from "../../core/cells/library.ts";
import type { CellEntry, ViewEntry } from "../../main/service/protocol.ts";
import { compareNames } from "../format.ts";

export interface CellRow {
  /** Stands for the path from its root. */
  readonly key: string;
  readonly level: number;
  readonly name: string;
  /** Absent for a cell that is placed but not defined. */
  readonly cell?: CellEntry;
  /** Present in the row of one of the cell's views. */
  readonly view?: ViewEntry;
  /** How often the cell above it places it. */
  readonly placements?: number;
  /** Absent if nothing is below it. */
  readonly isExpanded?: boolean;
}

type Children = readonly (readonly [name: string, placements: number])[];

const children = new WeakMap<CellEntry, Children>();

/** The masters of all its views. Each is counted in the layout, or else in the first view that places it. */
function childrenOf(cell: CellEntry): Children {
  const known = children.get(cell);
  if (known) return known;
  const counts = new Map<string, number>();
  const views = cell.views.toSorted((a, b) => Number(b.name === LAYOUT_VIEW) - Number(a.name === LAYOUT_VIEW));
  for (const { masters } of views) {
    const earlier = new Set(counts.keys()).add(cell.name);
    for (const { cell: name, placements } of masters) {
      if (!earlier.has(name)) counts.set(name, (counts.get(name) ?? 0) + placements);
    }
  }
  const sorted = [...counts].sort(([a], [b]) => compareNames(a, b));
  children.set(cell, sorted);
  return sorted;
}

/** A cell that has only its layout is that layout. */
function listedViews({ views }: CellEntry): readonly ViewEntry[] {
  return views.length === 1 && views[0].name === LAYOUT_VIEW ? [] : views;
}

export function rootKey(name: string): string {
  return JSON.stringify(name);
}

/** Each cell is followed, if its key is in `open`, by its views, and then by its masters unless the list is flat. */
export function cellRows(
  cells: ReadonlyMap<string, CellEntry>,
  roots: readonly string[],
  open: ReadonlySet<string>,
  isFlat: boolean,
): CellRow[] {
  const rows: CellRow[] = [];
  const add = (name: string, key: string, level: number, placements?: number): void => {
    const cell = cells.get(name);
    const views = cell ? listedViews(cell) : [];
    const below = cell && !isFlat ? childrenOf(cell) : [];
    const isExpanded = views.length + below.length > 0 ? open.has(key) : undefined;
    rows.push({ key, level, name, cell, placements, isExpanded });
    if (!isExpanded) return;
    for (const view of views) rows.push({ key: `${key}:${view.name}`, level: level + 1, name, cell, view });
    for (const [child, count] of below) add(child, key + rootKey(child), level + 1, count);
  };
  for (const name of roots) add(name, rootKey(name), 0);
  return rows;
}

/** The keys from a root down to the cell, along a shortest path. Empty if no root leads to it. */
export function keysDownTo(cells: ReadonlyMap<string, CellEntry>, roots: readonly string[], name: string): string[] {
  const parents = new Map<string, string | undefined>(roots.map((root) => [root, undefined]));
  for (const parent of parents.keys()) {
    if (parents.has(name)) break;
    const cell = cells.get(parent);
    for (const [child] of cell ? childrenOf(cell) : []) if (!parents.has(child)) parents.set(child, parent);
  }
  const path: string[] = [];
  for (let step = parents.has(name) ? name : undefined; step !== undefined; step = parents.get(step)) path.push(step);
  let key = "";
  return path.reverse().map((step) => {
    key += rootKey(step);
    return key;
  });
}
