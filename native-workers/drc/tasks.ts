import { type Task, throwIfCancelled } from "../runtime.ts";
import type { RuleGroup } from "./deck/groups.ts";
import { type FlatWindow, type Verdict, WindowChecker } from "./kernel/check-window.ts";

export interface Batch {
  readonly group: RuleGroup;
  readonly windows: readonly FlatWindow[];
}

export interface BatchVerdicts {
  /** By window. */
  readonly verdicts: readonly (readonly Verdict[])[];
  /** By check. */
  readonly milliseconds: Float64Array;
}

export const checkWindows: Task<Batch, BatchVerdicts> = {
  engine: "drc",
  name: "checkWindows",
  run({ group, windows }, cancel) {
    const checker = new WindowChecker(group);
    const verdicts = windows.map((window) => {
      throwIfCancelled(cancel);
      return checker.check(window);
    });
    return { verdicts, milliseconds: checker.milliseconds };
  },
};
