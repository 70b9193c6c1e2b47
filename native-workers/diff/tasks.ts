import type { Task } from "../runtime.ts";
import {
  compareTile,
  type JoinInput,
  joinCutPieces,
  type Tally,
  type TileInput,
  type TileOutput,
} from "./differences.ts";

export const xorTile: Task<TileInput, TileOutput[]> = { engine: "diff", name: "xorTile", run: compareTile };
export const joinPieces: Task<JoinInput, Tally> = { engine: "diff", name: "joinPieces", run: joinCutPieces };
