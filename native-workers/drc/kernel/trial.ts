import type { Region } from "../../../core/geometry/region.ts";
import type { Check } from "../../../core/technology/rule-sentence.ts";
import type { Findings } from "./findings.ts";

/** One check on one window, with its layers worked out. All in kernel units. */
export interface Trial {
  readonly check: Check;
  readonly value: number;
  readonly of: Region;
  /** The same as `of` in a check on one layer. */
  readonly other: Region;
  readonly filter: Region;
  /** Where the checked cell's origin lies. */
  readonly originX: number;
  readonly originY: number;
  /** The layers may hold polygons that do not belong, so nothing counts as hidden behind one. */
  readonly seesThrough: boolean;
  readonly findings: Findings;
}
