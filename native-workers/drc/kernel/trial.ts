import type { Region } from "../../../core/geometry/region.ts";
import type { Micrometres } from "../../../core/geometry/units.ts";
import type { Check } from "../../../core/technology/check.ts";
import type { Findings } from "./findings.ts";

/** One check on one window, with its layers worked out. All in kernel units. */
export interface Trial {
  readonly check: Check;
  readonly value: number;
  readonly of: Region;
  /** The same as `of` in a check on one layer. */
  readonly other: Region;
  readonly filter: Region;
  /** Those of a corner rule. */
  readonly probes: readonly Region[];
  /** One kernel unit. */
  readonly unit: Micrometres;
  /** Where the checked cell's origin lies. */
  readonly originX: number;
  readonly originY: number;
  /** The layers may hold polygons that do not belong, so nothing counts as hidden behind one. */
  readonly seesThrough: boolean;
  readonly findings: Findings;
}
