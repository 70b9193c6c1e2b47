/** The drawing engine's tasks. */
import type { Task } from "../runtime.ts";
import { Rasteriser, type TilePlace } from "./rasteriser.ts";
import type { Scene } from "./scene.ts";

const MOST_SCENES = 12;
/** By scene, the most recently used last. */
const rasterisers = new Map<string, Rasteriser>();

export const drawTileTask: Task<{ scene: Scene; place: TilePlace }, Uint8Array> = {
  engine: "draw",
  name: "drawTile",
  run({ scene, place }, cancel) {
    const rasteriser = rasterisers.get(scene.id) ?? new Rasteriser(scene);
    rasterisers.delete(scene.id);
    rasterisers.set(scene.id, rasteriser);
    for (const id of [...rasterisers.keys()].slice(0, -MOST_SCENES)) rasterisers.delete(id);
    return rasteriser.drawTile(place, cancel);
  },
};
