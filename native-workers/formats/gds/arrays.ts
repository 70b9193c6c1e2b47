/** Between GDSII's arrays, which state three corners, and ours, which state whole steps. */
import type { Instance, Repetition } from "../../../core/cells/library.ts";
import { roundCoordinate } from "../../../core/geometry/units.ts";
import { isCoordinate } from "../reading.ts";
import { MAX_ARRAY_SIDE } from "./records.ts";

/** Evenly spaced places along one axis of an array, from an offset. */
export interface Run {
  readonly x: number;
  readonly y: number;
  readonly count: number;
  readonly stepX: number;
  readonly stepY: number;
}

/** One run if the span divides evenly. Otherwise each place is rounded, and a run ends where the step would drift. */
export function runsAlong(spanX: number, spanY: number, count: number): Run[] {
  const stepX = roundCoordinate(spanX / count);
  const stepY = roundCoordinate(spanY / count);
  if (stepX * count === spanX && stepY * count === spanY) return [{ x: 0, y: 0, count, stepX, stepY }];
  const runs: (Run & { count: number })[] = [];
  for (let index = 0; index < count; index++) {
    const x = roundCoordinate((spanX * index) / count);
    const y = roundCoordinate((spanY * index) / count);
    const last = runs.at(-1);
    if (last && last.x + last.count * stepX === x && last.y + last.count * stepY === y) last.count++;
    else runs.push({ x, y, count: 1, stepX, stepY });
  }
  return runs;
}

/** The array that starts at `instance` and spans both runs. */
export function arrayOfRuns(instance: Instance, column: Run, row: Run): Instance {
  const { transform } = instance;
  const repetition: Repetition = {
    columns: column.count,
    rows: row.count,
    columnX: column.stepX,
    columnY: column.stepY,
    rowX: row.stepX,
    rowY: row.stepY,
  };
  const [x, y] = [transform.x + column.x + row.x, transform.y + column.y + row.y];
  return { ...instance, transform: { ...transform, x, y }, repetition };
}

/** The origin, and the points one step beyond the last column and the last row. */
export function arrayCorners({ x, y }: { x: number; y: number }, repetition: Repetition): number[] {
  const { columns, rows, columnX, columnY, rowX, rowY } = repetition;
  return [x, y, x + columns * columnX, y + columns * columnY, x + rows * rowX, y + rows * rowY];
}

function shortRuns(count: number, stepX: number, stepY: number, lastApart: boolean): Run[] {
  const runs: Run[] = [];
  const together = lastApart ? count - 1 : count;
  for (let first = 0; first < together; first += MAX_ARRAY_SIDE) {
    runs.push({ x: first * stepX, y: first * stepY, count: Math.min(MAX_ARRAY_SIDE, together - first), stepX, stepY });
  }
  if (lastApart) runs.push({ x: together * stepX, y: together * stepY, count: 1, stepX: 0, stepY: 0 });
  return runs;
}

export function countWritableArrays({ columns, rows }: Repetition): number {
  return Math.ceil(columns / MAX_ARRAY_SIDE) * Math.ceil(rows / MAX_ARRAY_SIDE);
}

/** The array in pieces whose sides fit 15 bits, and whose corners beyond the last place fit 32. */
export function writableArrays(instance: Instance, repetition: Repetition): Instance[] {
  const { columns, rows, columnX, columnY, rowX, rowY } = repetition;
  const overflows = !arrayCorners(instance.transform, repetition).every(isCoordinate);
  if (!overflows && countWritableArrays(repetition) === 1) return [instance];
  const rowRuns = shortRuns(rows, rowX, rowY, overflows);
  return shortRuns(columns, columnX, columnY, overflows).flatMap((column) =>
    rowRuns.map((row) => arrayOfRuns(instance, column, row)),
  );
}
