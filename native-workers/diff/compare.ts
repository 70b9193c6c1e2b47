/** The XOR of two layouts, layer by layer. Only where their hierarchies fail to cancel is any geometry swept. */

import { packCell } from "../../core/cells/packed-hierarchy.ts";
import { compareLayers, type LayerKey } from "../../core/cells/shapes.ts";
import { unpackBoxes } from "../../core/geometry/box.ts";
import { IntList } from "../../core/geometry/int-list.ts";
import { clampCoordinate } from "../../core/geometry/units.ts";
import type { Runtime } from "../runtime.ts";
import { addTallies, EMPTY_TALLY, type Tally, type Wanted } from "./differences.ts";
import { findSuspects, type Side } from "./suspects.ts";
import { joinPieces, xorTile } from "./tasks.ts";
import { flatShapesIn, forEachTile, planTiles, runtimeFor } from "./tiles.ts";

export interface CompareOptions extends Wanted {
  /** By default all. */
  readonly layers?: readonly LayerKey[];
  readonly shapesATile?: number;
}

export interface LayerDifference {
  readonly layer: LayerKey;
  /** What only the first layout covers, then what only the second does. */
  readonly only: readonly Tally[];
}

export interface LayoutDifference {
  /** Those that differ, in order. */
  readonly layers: readonly LayerDifference[];
  /** Cells that are placed but not defined, and not placed alike on both sides. */
  readonly missing: readonly string[];
}

/** Both libraries must have the same database unit, and both views must exist. */
export async function compareLayouts(
  first: Side,
  second: Side,
  { layers: chosen, shapesATile, ...wanted }: CompareOptions,
  pool: Runtime,
): Promise<LayoutDifference> {
  pool.onProgress({ stage: "comparing the hierarchies" });
  const suspects = findSuspects(first, second, pool.cancel);
  const missing = [...suspects.missing];
  const layers = [...suspects.boxes].filter(([layer]) => chosen?.includes(layer) ?? true);
  if (layers.length === 0) return { layers: [], missing };

  const cells = [first, second].map(({ library, address }) => packCell(library, address));
  const tiles = layers.flatMap(([layer, boxes]) => {
    // A unit wider, so that a difference seldom touches its tile's border and has to be joined.
    const wider = boxes.map((side, word) => clampCoordinate(word & 2 ? side + 1 : side - 1));
    return planTiles(cells, layer, unpackBoxes(wider), shapesATile);
  });
  const runtime = runtimeFor(tiles, pool);
  const sums = new Map(layers.map(([layer]) => [layer, cells.map(() => ({ inner: EMPTY_TALLY, cut: new IntList() }))]));
  await forEachTile(tiles, runtime, "comparing tiles", async ({ layer, window }) => {
    const sides = [flatShapesIn(cells[0], layer, window), flatShapesIn(cells[1], layer, window)] as const;
    const found = await runtime.run(xorTile, { window, sides, ...wanted });
    for (const [side, sum] of (found.length > 0 ? (sums.get(layer) ?? []) : []).entries()) {
      sum.inner = addTallies(sum.inner, found[side].inner, wanted.limit);
      sum.cut.append(found[side].cut);
    }
  });

  const join = async ({ inner, cut }: { inner: Tally; cut: IntList }): Promise<Tally> =>
    cut.length === 0
      ? inner
      : addTallies(inner, await runtime.run(joinPieces, { cut: cut.toArray(), ...wanted }), wanted.limit);
  const joined = await Promise.all(
    [...sums].map(async ([layer, sides]) => ({ layer, only: await Promise.all(sides.map(join)) })),
  );
  const differing = joined.filter(({ only }) => only.some(({ count }) => count > 0));
  return { layers: differing.sort((a, b) => compareLayers(a.layer, b.layer)), missing };
}
