/** Solves the parts bottom-up on the pool: all of one height side by side, in batches of about equal weight. */
import { type Runtime, throwIfCancelled } from "../runtime.ts";
import type { Part } from "./parts.ts";
import type { Sheets } from "./sheets.ts";
import { ExtractedCell, type SolvedCell } from "./solve/cell.ts";
import { type BatchEntry, solveCells } from "./tasks.ts";

/** Less than this is not worth a task of its own. */
const LEAST_BATCH_WEIGHT = 2000;
const BATCHES_PER_WORKER = 4;

function weigh(parts: readonly Part[]): number {
  return parts.reduce((sum, { weight }) => sum + weight, 0);
}

/** Rounds of batches. The batches of a round are independent, and light levels that follow each other share one. */
function planRounds(parts: readonly Part[], isDone: (part: Part) => boolean, workers: number): Part[][][] {
  const heights: number[] = [];
  const levels: Part[][] = [];
  for (const part of parts) {
    const height = isDone(part)
      ? -1
      : part.masters.reduce((most, { serial }) => Math.max(most, heights[serial] + 1), 0);
    heights.push(height);
    if (height === levels.length) levels.push([]);
    if (height >= 0) levels[height].push(part);
  }
  const rounds: Part[][][] = [];
  for (const level of levels) {
    const most = Math.min(level.length, workers * BATCHES_PER_WORKER);
    const count = Math.max(1, Math.min(most, Math.floor(weigh(level) / LEAST_BATCH_WEIGHT)));
    const batches = Array.from({ length: count }, (): Part[] => []);
    for (const [rank, part] of level.toSorted((a, b) => b.weight - a.weight).entries())
      batches[rank % count].push(part);
    const last = rounds.at(-1);
    if (count === 1 && last?.length === 1) for (const part of level) last[0].push(part);
    else rounds.push(batches);
  }
  return rounds;
}

/** The batch with all that lies below it, in order. */
function entriesOf(batch: readonly Part[], solved: readonly (SolvedCell | undefined)[]): BatchEntry[] {
  const needed = new Set(batch);
  for (const part of needed) for (const master of part.masters) needed.add(master);
  return [...needed]
    .sort((a, b) => a.serial - b.serial)
    .map(({ serial, masters, input }) => {
      const place = { serial, masters: masters.map((master) => master.serial) };
      return solved[serial] ? { ...place, solved: solved[serial] } : { ...place, input };
    });
}

/** `known` holds, by serial, the parts that need not be solved again. */
export async function solveParts(
  parts: readonly Part[],
  known: readonly (SolvedCell | undefined)[],
  sheets: Sheets,
  runtime: Runtime,
): Promise<ExtractedCell[]> {
  const solved = parts.map(({ serial }) => known[serial]);
  // A known part is of no use until those below it are known too.
  for (const { serial, masters } of parts)
    if (masters.some((master) => !solved[master.serial])) solved[serial] = undefined;
  const rounds = planRounds(parts, ({ serial }) => solved[serial] !== undefined, runtime.workers);
  const total = weigh(rounds.flat(2));
  const isOneSmallCell = parts.length === 1 && total < LEAST_BATCH_WEIGHT;
  let done = 0;
  const solve = async (members: readonly Part[]): Promise<void> => {
    const input = { sheets, batch: entriesOf(members, solved) };
    const results = await (isOneSmallCell ? solveCells.run(input, runtime.cancel) : runtime.run(solveCells, input));
    for (const [at, { serial }] of input.batch.filter((entry) => "input" in entry).entries())
      solved[serial] = results[at];
    done += weigh(members);
    runtime.onProgress({ stage: "extracting cells", fraction: total > 0 ? done / total : 1 });
  };
  runtime.onProgress({ stage: "extracting cells", fraction: 0 });
  for (const round of rounds) await Promise.all(round.map(solve));
  throwIfCancelled(runtime.cancel);
  const cells: ExtractedCell[] = [];
  for (const { serial, masters } of parts) {
    const given = masters.map((master) => cells[master.serial]);
    cells.push(new ExtractedCell(serial, solved[serial] as SolvedCell, given));
  }
  return cells;
}
