/** Spacing that depends on nets: the gaps are found first, and then the nets on their two sides. */

import type { Connectivity } from "../../../core/technology/connectivity.ts";
import { conductorsOn } from "../../../core/technology/connectivity.ts";
import type { Rule } from "../../../core/technology/rules.ts";
import { netAt } from "../../extract/trace.ts";
import { KERNEL_SCALE } from "../kernel/findings.ts";
import type { Fault } from "../report/faults.ts";
import type { Nets } from "./conductors.ts";

/** Tells whether a gap is of the kind that the rule is about. What does not conduct is connected to nothing. */
export function gapTest({ check }: Rule, connectivity: Connectivity, { top }: Nets): (fault: Fault) => boolean {
  const [first, second] = [check.of, check.other ?? check.of].map((layer) => conductorsOn(connectivity, layer));
  const netsAt = (conductors: readonly number[], x: number, y: number): number[] =>
    conductors.flatMap(
      (conductor) => netAt(top, conductor, Math.round(x / KERNEL_SCALE), Math.round(y / KERNEL_SCALE)) ?? [],
    );
  return ([start, end = start]) => {
    // The middle of a stretch, since at its ends other shapes may touch.
    const [x1, y1, x2, y2] = (["x1", "y1", "x2", "y2"] as const).map((side) => (start[side] + end[side]) / 2);
    const joins = (a: readonly number[], b: readonly number[]): boolean =>
      netsAt(a, x1, y1).some((net) => netsAt(b, x2, y2).includes(net));
    return (joins(first, second) || joins(second, first)) === (check.nets === "connected");
  };
}
