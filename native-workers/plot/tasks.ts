/** The plotting engine's tasks. */
import { Painter, type Palette } from "../../core/drawing/paint.ts";
import { joinMasks } from "../../core/drawing/tile.ts";
import type { TilePlace } from "../draw/rasteriser.ts";
import type { Scene } from "../draw/scene.ts";
import { rasteriserOf } from "../draw/tasks.ts";
import type { Task } from "../runtime.ts";

/** Gives each tile's pixels as `Painter` does. */
export const paintTilesTask: Task<{ scene: Scene; palette: Palette; places: readonly TilePlace[] }, Uint8Array[]> = {
  engine: "plot",
  name: "paintTiles",
  run({ scene, palette, places }, cancel) {
    const painter = new Painter(palette);
    const tiles: Uint8Array[] = [];
    for (const place of places) {
      tiles.push(painter.paint(joinMasks(rasteriserOf(scene).drawMasks(place, cancel)), place.column, place.row));
    }
    return tiles;
  },
};
