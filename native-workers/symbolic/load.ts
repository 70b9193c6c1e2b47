/** The symbolic layout of any view: a symbolic view's own, or that of a mask view flattened and taken apart. */
import { requireView } from "../../core/cells/draft.ts";
import { flattenView } from "../../core/cells/flatten.ts";
import { bottomUp, missingMasters } from "../../core/cells/hierarchy.ts";
import { findView, type Library, type View, type ViewAddress } from "../../core/cells/library.ts";
import { masterUsesOf, summariseView } from "../../core/cells/summary.ts";
import type { Kit } from "../../core/symbolic/kit.ts";
import { masksOf } from "../../core/symbolic/masks.ts";
import { readSymbolicBody, type SymbolicLayout, Unworkable } from "../../core/symbolic/model.ts";
import type { Runtime } from "../runtime.ts";
import { requireAtMost, requireValue } from "./outcome.ts";
import { disassembleCell } from "./tasks.ts";

const MOST_SHAPES = 10_000;

export interface Loaded {
  readonly layout: SymbolicLayout;
  /** The view as flat masks, against which results are compared. */
  readonly masks: View;
}

/** Placements count too, so that a huge array of empty cells is refused as quickly. */
function countFlat(library: Library, address: ViewAddress): number {
  const counts = new Map<View | undefined, number>();
  for (const { view } of bottomUp(library, [address])) {
    const placed = masterUsesOf(view).map(
      (use) => use.placements * Math.max(1, counts.get(findView(library, use)) ?? 0),
    );
    counts.set(
      view,
      placed.reduce((sum, count) => sum + count, summariseView(view).shapes),
    );
  }
  return counts.get(findView(library, address)) ?? 0;
}

/** Throws `Unworkable` for a view that has no symbolic form. */
export async function loadSymbolic(
  library: Library,
  address: ViewAddress,
  kit: Kit,
  runtime: Runtime,
): Promise<Loaded> {
  const { kind, body } = requireView(library.cells, address);
  if (kind === "symbolic") {
    const layout = readSymbolicBody(body);
    return { layout, masks: masksOf(kit, layout) };
  }
  if (kind !== "mask") throw new Unworkable(`its view ${address.view} is a ${kind} view, not masks or a symbolic view`);
  const [missing] = missingMasters(library, [address]);
  if (missing !== undefined) throw new Unworkable(`it places ${missing}, which is not defined`);
  requireAtMost(countFlat(library, address), MOST_SHAPES, "shapes when flat");
  const masks = flattenView(library, address, { labels: "top" });
  return { layout: requireValue(await runtime.run(disassembleCell, { kit, view: masks })), masks };
}
