/** A fault is what a designer counts as one violation: a spot, or the two ends of a stretch that is too narrow. */
import { type Box, pointBounds } from "../../../core/geometry/box.ts";
import { type Spot, spotKey } from "../kernel/findings.ts";
import type { Pose } from "../plan/poses.ts";
import { poseSpot } from "./placed-spots.ts";

export type Fault = readonly [Spot] | readonly [start: Spot, end: Spot];

/** A fault in the coordinates of a cell that shows it. */
export interface Blamed {
  readonly cell: string;
  readonly fault: Fault;
}

/** A fault in the checked cell, which stands for `count` like it. */
export interface Found {
  readonly placed: Fault;
  readonly count: number;
  /** Where the rule's limit varies. */
  readonly required?: number;
  /** The cells that show it alone, from the checked cell down. Costly, so asked only if it matters. */
  owners(): readonly Blamed[];
}

export function boundsOfFault(fault: Fault): Box {
  return pointBounds(fault.flatMap(({ x1, y1, x2, y2 }) => [x1, y1, x2, y2]));
}

export function faultKey(fault: Fault): string {
  return fault.map(spotKey).join();
}

function isStart({ runX, runY }: Spot): boolean {
  return (runX || runY) > 0;
}

export function poseFault(pose: Pose, [first, second]: Fault): Fault {
  const [a, b] = [poseSpot(pose, first), second && poseSpot(pose, second)];
  return !b ? [a] : isStart(a) ? [a, b] : [b, a];
}

/**
 * Pairs off the ends that lie on the same two lines. Stretches that overlap, as those of two wide wires may, become
 * one. A stretch with both ends hidden is dropped: what hides it is closer still, and is reported.
 */
export function joinStretches(spots: readonly Spot[]): Fault[] {
  const faults: Fault[] = [];
  const lines = new Map<string, { spot: Spot; along: number }[]>();
  for (const spot of spots) {
    if (spot.runX === 0 && spot.runY === 0) {
      faults.push([spot]);
      continue;
    }
    const [dx, dy] = isStart(spot) ? [spot.runX, spot.runY] : [-spot.runX, -spot.runY];
    const key = `${dx} ${dy} ${dx * spot.y1 - dy * spot.x1} ${dx * spot.y2 - dy * spot.x2}`;
    const line = lines.get(key) ?? [];
    lines.set(key, line);
    line.push({ spot, along: dx * spot.x1 + dy * spot.y1 });
  }
  for (const line of lines.values()) {
    const ends = line
      .sort((a, b) => a.along - b.along || Number(isStart(a.spot)) - Number(isStart(b.spot)))
      .map(({ spot }) => spot);
    for (let first = 0, next = 0; first < ends.length; first = next) {
      while (next < ends.length && isStart(ends[next])) next++;
      const starts = next - first;
      while (next < ends.length && !isStart(ends[next])) next++;
      const run = ends.slice(first, next);
      if (run.every(({ isHidden }) => isHidden)) continue;
      if (starts > 0 && starts < run.length) faults.push([run[0], run[run.length - 1]]);
      else for (const spot of run) faults.push([spot]);
    }
  }
  return faults;
}
