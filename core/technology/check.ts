/** One design rule in its compiled form. */
import type { Metric } from "../geometry/gaps.ts";
import type { Micrometres } from "../geometry/units.ts";
import type { Quantity } from "../marker.ts";
import type { Condition } from "./corner-rule.ts";
import type { LayerExpression } from "./expression.ts";

export type CheckKind =
  | "width"
  | "max width"
  | "space"
  | "enclosure"
  | "adjacent"
  | "overlap"
  | "area"
  | "hole area"
  | "size"
  | "max edge"
  | "exact edge"
  | "forbidden"
  | "rectangle"
  | "straddle"
  | "grid"
  | "angle"
  | "direction"
  | "corner"
  | "min density"
  | "max density"
  | "antenna";

/** A third layer that decides which gaps count. */
export interface GapFilter {
  readonly kind: "wide" | "border" | "unfilled";
  readonly layer: LayerExpression;
}

export interface Check {
  readonly kind: CheckKind;
  readonly of: LayerExpression;
  readonly other?: LayerExpression;
  /** In the quantity's unit; the depth of a corner rule; otherwise 0. */
  readonly value: number;
  readonly quantity?: Quantity;
  readonly metric: Metric;
  readonly filter?: GapFilter;
  /** Only between different polygons. */
  readonly isolated?: boolean;
  /** Only between parallel edges. */
  readonly parallel?: boolean;
  /** The two layers may abut. */
  readonly abutting?: boolean;
  /** A hole in an island within another hole counts by itself. */
  readonly nested?: boolean;
  /** Only within one net, or only between two. */
  readonly nets?: "connected" | "unconnected";

  /** What a corner rule requires, and the layers that it looks at. One that is empty everywhere may be absent. */
  readonly condition?: Condition;
  readonly probes?: readonly (LayerExpression | undefined)[];

  /** Density is measured in squares of this side, at this step; or else over the whole cell. */
  readonly window?: Micrometres;
  readonly step?: Micrometres;

  /** An antenna of this thickness is measured by its side walls, and otherwise by its area. */
  readonly thickness?: Micrometres;
  /** On a net with a diode, the limit rises by `bonus`, and by `credit` for each square micrometre of it. */
  readonly diode?: LayerExpression;
  readonly credit?: number;
  readonly bonus?: number;
  /** A net that holds some of this layer is no antenna. */
  readonly short?: LayerExpression;
}

/** The layers that a check's geometry is made of. */
export function layersOfCheck({ of, other, filter, probes = [] }: Check): LayerExpression[] {
  return [of, other, filter?.layer, ...probes].filter((layer) => layer !== undefined);
}

export function isDensity({ kind }: Check): boolean {
  return kind === "min density" || kind === "max density";
}
