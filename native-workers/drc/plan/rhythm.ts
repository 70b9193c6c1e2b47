/**
 * Finds the pitch at which a scene repeats, whether it is written as an array or as separate instances.
 *
 * Cuts fall on the multiples of the greatest power of two pitches. So a run of n cells falls into about log n kinds of
 * window, and mirrored pairs of rows or fours of columns are never split out of phase.
 */
import { ORIENTATIONS, XX, XY, YX, YY } from "../../../core/geometry/transform.ts";
import type { Master } from "./masters.ts";
import { composePoses, invertPose, poseBox, turnRepetition } from "./poses.ts";
import { copiesOf, type Placed, type Scene } from "./scene.ts";

export type Axis = "x" | "y";

/** In the frame's coordinates. */
export interface Beat {
  readonly at: number;
  readonly pitch: number;
}

/** Of an array, this many elements from each end are enough to show its pitch. */
const SAMPLED_ELEMENTS = 4;

/** The integer with the most factors of two in the middle half of a range, or nearest the middle of a short one. */
export function roundestBetween(low: number, high: number): number {
  const [middle, leeway] = [(low + high) / 2, (high - low) / 4];
  let step = 2 ** Math.ceil(Math.log2(high - low + 1));
  while (step > 1 && Math.abs(Math.round(middle / step) * step - middle) > leeway) step /= 2;
  return Math.round(middle / step) * step;
}

/** The like-turned copies of the master that weighs most, if that is a fair part of the scene. */
export function patternOf({ placed }: Scene, weight: number): Placed[] {
  const shares = new Map<Master, number>();
  for (const each of placed) shares.set(each.master, (shares.get(each.master) ?? 0) + copiesOf(each));
  let [pattern, most] = [undefined as Master | undefined, weight / 6];
  for (const [master, copies] of shares) {
    if (copies > 2 && copies * master.weight > most) [pattern, most] = [master, copies * master.weight];
  }
  if (!pattern) return [];
  const byTurn: Placed[][] = Array.from({ length: ORIENTATIONS }, () => []);
  for (const each of placed) if (each.master === pattern) byTurn[each.orientation].push(each);
  return byTurn.find((copies) => copies.length > 0) ?? [];
}

/** The distinct lower edges of the copies, ascending. */
function edgesOf({ frame }: Scene, pattern: readonly Placed[], axis: Axis): number[] {
  const toFrame = invertPose(frame);
  const first = poseBox(composePoses(toFrame, pattern[0]), pattern[0].master.bounds)[`${axis}1`];
  const unit = turnRepetition(toFrame.orientation, { columns: 1, rows: 1, columnX: 1, columnY: 0, rowX: 0, rowY: 1 });
  const [perX, perY] = axis === "x" ? [unit.columnX, unit.rowX] : [unit.columnY, unit.rowY];
  const edges = new Set<number>();
  for (const { x, y, repetition } of pattern) {
    const edge = first + perX * (x - pattern[0].x) + perY * (y - pattern[0].y);
    edges.add(edge);
    if (!repetition) continue;
    const { columns, rows, columnX, columnY, rowX, rowY } = repetition;
    const [columnStep, rowStep] = [perX * columnX + perY * columnY, perX * rowX + perY * rowY];
    const byColumn = Math.abs(columnStep * (columns - 1)) >= Math.abs(rowStep * (rows - 1));
    const [step, count] = byColumn ? [columnStep, columns] : [rowStep, rows];
    for (let element = 0; element < Math.min(count, SAMPLED_ELEMENTS); element++) {
      edges.add(edge + element * step).add(edge + (count - 1 - element) * step);
    }
  }
  return [...edges].sort((a, b) => a - b);
}

/** Where to cut the pattern's copies in two, strictly between `low` and `high`. */
export function beatOf(
  scene: Scene,
  pattern: readonly Placed[],
  axis: Axis,
  low: number,
  high: number,
): Beat | undefined {
  const edges = pattern.length > 0 ? edgesOf(scene, pattern, axis) : [];
  if (edges.length < 2) return undefined;
  const gaps = edges.slice(1).map((edge, index) => edge - edges[index]);
  const pitch = gaps.toSorted((a, b) => a - b)[(gaps.length - 1) >> 1];
  const phase = ((edges[gaps.indexOf(pitch)] % pitch) + pitch) % pitch;
  const [from, to] = [Math.max(low, edges[0]), Math.min(high, edges[edges.length - 1] + pitch)];
  if (to <= from) return undefined;
  const at = phase + pitch * roundestBetween((from - phase) / pitch, (to - phase) / pitch);
  return at > low && at < high ? { at, pitch } : undefined;
}

/** False if the single instances that start in the two strips beside the cut differ. It is quick, and allocates nothing. */
export function mayRepeat({ frame, placed }: Scene, axis: Axis, at: number, period: number): boolean {
  const toFrame = invertPose(frame);
  const turn = toFrame.orientation;
  const [alongX, alongY, acrossX, acrossY] =
    axis === "x" ? [XX[turn], XY[turn], YX[turn], YY[turn]] : [YX[turn], YY[turn], XX[turn], XY[turn]];
  const cut = at - toFrame[axis];
  let balance = 0;
  for (const { master, orientation, x, y, repetition } of placed) {
    const offset = alongX * x + alongY * y - cut;
    if (repetition || offset < -period || offset >= period) continue;
    const mark =
      Math.imul(master.weight + orientation, 2 * (acrossX * x + acrossY * y) + 1) ^
      (offset < 0 ? offset + period : offset);
    balance = (offset < 0 ? balance - mark : balance + mark) | 0;
  }
  return balance === 0;
}
