import type { Task } from "../runtime.ts";
import { type FrameTileInput, joinTiles, type LayerFrames, protectTile } from "./protection.ts";

export const frameTile: Task<FrameTileInput, Int32Array> = { engine: "frames", name: "frameTile", run: protectTile };
export const joinFrames: Task<Int32Array, LayerFrames> = { engine: "frames", name: "joinFrames", run: joinTiles };
