/** What `info` reports. For a project it rests on stored counts and bounds, and loads no shape or instance. */
import { viewBounds } from "../../core/cells/bounds.ts";
import { mastersOf, topCells } from "../../core/cells/hierarchy.ts";
import { findView, LAYOUT_VIEW, type Library } from "../../core/cells/library.ts";
import { compareLayers, type LayerKey } from "../../core/cells/shapes.ts";
import { summariseView } from "../../core/cells/summary.ts";
import { isEmptyBox } from "../../core/geometry/box.ts";
import { type MicrometreBox, type Micrometres, toMicrometreBox } from "../../core/geometry/units.ts";
import { InputError } from "../../core/input-error.ts";
import { layerNamesOf, type Technology } from "../../core/technology/technology.ts";
import { listSome } from "./notes.ts";

export interface CellSummary {
  readonly name: string;
  /** Round all that is drawn in and below the cell, labels aside; all zeros if `isEmpty`. */
  readonly box: MicrometreBox;
  readonly isEmpty: boolean;
  /** The cell's own, labels included. */
  readonly shapes: number;
  /** An array is one instance, and a placement for each of its elements. */
  readonly instances: number;
  readonly placements: number;
  readonly views: readonly string[];
}

export interface LibrarySummary {
  readonly name: string;
  readonly dbu: Micrometres;
  readonly tops: readonly string[];
  readonly cells: readonly CellSummary[];
  /** Placed but not defined. */
  readonly missing: readonly string[];
  readonly layers: readonly LayerKey[];
  readonly layerNames: Readonly<Record<LayerKey, string>>;
  readonly shapesByLayer: Readonly<Record<LayerKey, number>>;
}

/** Of the cells that have the named view. */
export function summariseLibrary(library: Library, viewName = LAYOUT_VIEW, technology?: Technology): LibrarySummary {
  const cells: CellSummary[] = [];
  const counts = new Map<LayerKey, number>();
  const missing = new Set<string>();
  for (const { name, views } of library.cells.values()) {
    const view = views.get(viewName);
    if (!view) continue;
    const { shapes, layers, instances, placements } = summariseView(view);
    for (const [key, count] of layers) counts.set(key, (counts.get(key) ?? 0) + count);
    for (const master of mastersOf(view)) if (!findView(library, master)) missing.add(master.cell);
    const bounds = viewBounds(library, { cell: name, view: viewName });
    const isEmpty = isEmptyBox(bounds);
    const box: MicrometreBox = isEmpty ? [0, 0, 0, 0] : toMicrometreBox(bounds, library.dbu);
    cells.push({ name, box, isEmpty, shapes, instances, placements, views: [...views.keys()] });
  }
  if (cells.length === 0 && library.cells.size > 0) {
    const known = new Set(library.cells.values().flatMap(({ views }) => views.keys()));
    throw new InputError(`no cell has a view "${viewName}"; the views are ${listSome([...known])}`);
  }
  const names = [...(technology ? layerNamesOf(technology) : []), ...library.layerNames];
  return {
    name: library.name,
    dbu: library.dbu,
    tops: topCells(library, viewName),
    cells,
    missing: [...missing],
    layers: [...counts.keys()].sort(compareLayers),
    layerNames: Object.fromEntries(names.filter(([key]) => counts.has(key))),
    shapesByLayer: Object.fromEntries(counts),
  };
}
