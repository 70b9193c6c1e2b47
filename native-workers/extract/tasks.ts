import type { Task } from "../runtime.ts";
import type { Sheets } from "./sheets.ts";
import { ExtractedCell, type SolvedCell } from "./solve/cell.ts";
import type { CellInput } from "./solve/draft.ts";
import { Solver } from "./solve/solve.ts";

/** A cell to solve, or one below it that is solved already. Its masters stand earlier in the batch. */
export type BatchEntry = { readonly serial: number; readonly masters: readonly number[] } & (
  | { readonly input: CellInput }
  | { readonly solved: SolvedCell }
);

/** Gives the cells that had to be solved, in order. */
export const solveCells: Task<{ sheets: Sheets; batch: readonly BatchEntry[] }, SolvedCell[]> = {
  engine: "extract",
  name: "solveCells",
  run({ sheets, batch }, cancel) {
    const solver = new Solver(sheets, cancel);
    const cells = new Map<number, ExtractedCell>();
    return batch.flatMap((entry) => {
      const masters = entry.masters.map((serial) => cells.get(serial) as ExtractedCell);
      const solved = "solved" in entry ? entry.solved : solver.solve(entry.input, masters);
      cells.set(entry.serial, new ExtractedCell(entry.serial, solved, masters));
      return "solved" in entry ? [] : [solved];
    });
  },
};
