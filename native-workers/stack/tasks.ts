/** The stack engine's task: the footprints of what a canvas shows. */
import type { Box } from "../../core/geometry/box.ts";
import { matrixOf, type Transform } from "../../core/geometry/transform.ts";
import { countFootprints, type Footprints } from "../../core/stack/footprints.ts";
import type { Scene } from "../draw/scene.ts";
import { rasteriserOf } from "../draw/tasks.ts";
import type { Task } from "../runtime.ts";
import { Flattening } from "./flat-layers.ts";
import { simplifiedLayers } from "./simplified.ts";

/** A million polygons of a standard-cell chip make about this many. Each costs 16 bytes, or 32 if it is slanted. */
export const MOST_FOOTPRINTS = 3_000_000;

export interface ExtrudeOrder {
  readonly scene: Scene;
  readonly window: Box;
  readonly placed: { readonly figure: number; readonly transform: Transform };
  readonly skip: number;
  readonly depth: number;
  readonly omitted: readonly number[];
  /** The earlier ones have first call on the budget; one that does not fit in what is left is simplified. */
  readonly layers: readonly number[];
  readonly budget: number;
}

export const extrudeTask: Task<ExtrudeOrder, (Footprints & { isSimplified: boolean })[]> = {
  engine: "stack",
  name: "extrude",
  run({ scene, window, placed, skip, depth, omitted, layers, budget }, cancel) {
    const rasteriser = rasteriserOf(scene);
    const { figure, transform } = placed;
    const [xx, xy, yx, yy] = matrixOf(transform);
    const placing = { xx, xy, yx, yy, x: transform.x, y: transform.y };
    const flattening = new Flattening(
      rasteriser,
      { window, figure, placing, skip, depth, omitted: new Set(omitted) },
      cancel,
    );
    let left = budget;
    const exact = layers.map((layer) => {
      const footprints = flattening.layer(layer, left);
      left -= footprints ? countFootprints(footprints) : 0;
      return footprints;
    });
    const crowded = layers.filter((_, index) => !exact[index]);
    const simplified = simplifiedLayers(rasteriser, { placed, skip, depth }, window, crowded, cancel);
    return layers.map((layer, index) => ({
      ...(exact[index] ?? (simplified.get(layer) as Footprints)),
      isSimplified: !exact[index],
    }));
  },
};
