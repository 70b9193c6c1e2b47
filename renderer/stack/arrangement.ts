/** Where an extrusion's layers stand in the picture. Lengths are database units, with x and y from the region's centre. */
import type { LayerKey } from "../../core/cells/shapes.ts";
import { roundLength } from "../../core/geometry/units.ts";
import type { ExtrudedLayer, Extrusion } from "../../core/stack/extrusion.ts";
import { countFootprints } from "../../core/stack/footprints.ts";
import { SIDES, type StackSettings } from "./stack-settings.ts";

export interface Storey {
  readonly layer: ExtrudedLayer;
  readonly bottom: number;
  readonly top: number;
}

/** What lies beyond `position`, in the direction of `sign`, is cut away. */
export interface Section {
  readonly axis: "x" | "y";
  readonly sign: number;
  readonly position: number;
}

export interface Arrangement {
  /** The layers that show, lowest first. */
  readonly storeys: readonly Storey[];
  readonly halfWidth: number;
  readonly halfHeight: number;
  /** The top of the slab that stands for the substrate, and of the highest layer. */
  readonly ground: number;
  readonly top: number;
  readonly scale: number;
  readonly section?: Section;
}

/** Left to itself, the stack is stretched to at most this share of the region's longer side, and is never squashed. */
const USUAL_SLENDERNESS = 0.08;
const FULL_EXPLOSION = 1.1;

export function sectionOf({ window }: Extrusion, { side, cut }: StackSettings): Section | undefined {
  if (!side) return undefined;
  const { axis, sign } = SIDES[side];
  const length = axis === "x" ? window.x2 - window.x1 : window.y2 - window.y1;
  // A little further in, so that it does not run along the edges that lie on the grid.
  return { axis, sign, position: sign * (length * (0.5 - cut) - Math.min(0.25, length / 1e4)) };
}

export function arrange(
  extrusion: Extrusion,
  dbu: number,
  isShown: (key: LayerKey) => boolean,
  settings: StackSettings,
): Arrangement {
  const { window, layers } = extrusion;
  const [width, height] = [window.x2 - window.x1, window.y2 - window.y1];
  const extent = Math.max(width, height);
  // Of all layers, so that hiding one moves no other.
  const lowest = Math.min(0, ...layers.map(({ bottom }) => bottom));
  const highest = Math.max(lowest + dbu, ...layers.map(({ bottom, thickness }) => bottom + thickness));
  const scale = settings.scale ?? Math.max(1, roundLength((USUAL_SLENDERNESS * extent * dbu) / (highest - lowest)));
  const shown = layers.filter((layer) => isShown(layer.key) && countFootprints(layer) > 0);
  const gap = (settings.explosion * FULL_EXPLOSION * extent) / Math.max(4, shown.length);
  const storeys = shown.map((layer, index) => {
    const bottom = (layer.bottom * scale) / dbu + index * gap;
    return { layer, bottom, top: bottom + (layer.thickness * scale) / dbu };
  });
  const ground = (lowest * scale) / dbu;
  const top = Math.max(ground, ...storeys.map((storey) => storey.top));
  return {
    storeys,
    halfWidth: width / 2,
    halfHeight: height / 2,
    ground,
    top,
    scale,
    section: sectionOf(extrusion, settings),
  };
}
