/** The one way in which any check points at the layout. Markers are results, so their lengths are micrometres. */
import type { MicrometreBox, Micrometres } from "./geometry/units.ts";

export interface Marker {
  readonly rule: string;
  /** The cell in whose coordinates the marker lies. */
  readonly cell: string;
  readonly box: MicrometreBox;
  /** How often it occurs in the checked cell. */
  readonly count: number;
  /** One of those occurrences, in the coordinates of the checked cell `top`. */
  readonly placed?: { readonly top: string; readonly box: MicrometreBox };
  readonly message?: string;
  /** A length in micrometres, an area in square micrometres or an angle in degrees, as the rule has it. */
  readonly measured?: number;
  readonly required?: number;
  readonly quantity?: "length" | "area" | "angle";
  /** It stands for equal ones at even steps in its cell, of which `box` is the first. `count` covers them all. */
  readonly lattice?: {
    readonly columns: number;
    readonly rows: number;
    readonly stepX: Micrometres;
    readonly stepY: Micrometres;
  };
  /** The offending edges, each `[x1, y1, x2, y2]`. */
  readonly edges?: readonly (readonly [Micrometres, Micrometres, Micrometres, Micrometres])[];
}
