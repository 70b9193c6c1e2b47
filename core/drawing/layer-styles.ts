/** How each layer of a layout looks: as its technology says, and otherwise in a style made up from its number. */
import type { Library } from "../cells/library.ts";
import { compareLayers, type LayerKey, layerNumbers } from "../cells/shapes.ts";
import type { LayerDisplay } from "../technology/display.ts";
import { layerNamesOf, type Technology } from "../technology/technology.ts";
import { colourOfHue } from "./colours.ts";
import { BUILT_IN_STIPPLES, type Stipple } from "./stipples.ts";

export interface LayerStyle extends LayerDisplay {
  readonly key: LayerKey;
  /** Absent if neither the technology nor the file names it. */
  readonly name?: string;
  /** Left out of plots, and hidden when a window opens. */
  readonly hidden?: boolean;
  /** Its row in a list of layers, where the lowest number comes first. */
  readonly place?: number;
}

const MADE_UP_STIPPLES = ["rising", "falling", "dots", "horizontal", "cross", "vertical", "sparse-dots"];
const GOLDEN_ANGLE = 137.508;
export const OTHER_LAYERS = "Other";

function stipple(name: string): Stipple {
  return BUILT_IN_STIPPLES.get(name) ?? ["."];
}

/** Depends on the key alone, so a layer looks the same in every file. Neighbouring numbers differ in hue and stipple. */
export function madeUpDisplay(key: LayerKey): LayerDisplay {
  const numbers = layerNumbers(key);
  const seed = numbers
    ? numbers[0] + 4 * numbers[1]
    : [...key].reduce((hash, letter) => (hash * 31 + letter.charCodeAt(0)) % 100_003, 0);
  const colour = colourOfHue((210 + seed * GOLDEN_ANGLE) % 360);
  return { colour, frame: colour, stipple: stipple(MADE_UP_STIPPLES[seed % MADE_UP_STIPPLES.length]), faint: false };
}

/** In drawing order, lowest first. A layer's labels and pins follow it, outlined in its colour. */
function displaysOf(technology: Technology): Map<LayerKey, LayerDisplay> {
  const displays = new Map<LayerKey, LayerDisplay>();
  for (const [name, display] of technology.display) {
    const layer = technology.layers.get(name);
    if (!layer) continue;
    displays.delete(layer.key);
    displays.set(layer.key, display);
    const purpose = { ...display, stipple: stipple("hollow"), faint: true, group: "Pins and labels", stack: undefined };
    for (const key of layer.labels) if (!displays.has(key)) displays.set(key, purpose);
  }
  for (const layer of technology.layers.values()) {
    for (const cif of layer.cif) {
      const display = displays.get(layer.key);
      if (display && !displays.has(cif)) displays.set(cif, display);
    }
  }
  return displays;
}

/** Cuts are drawn over the wires that they join, but listed between them. Layers without a height stay where they are. */
function byHeight(members: readonly LayerStyle[]): LayerStyle[] {
  const stacked = members.filter(({ stack }) => stack).sort((a, b) => (a.stack?.bottom ?? 0) - (b.stack?.bottom ?? 0));
  return members.map((style) => (style.stack ? (stacked.pop() as LayerStyle) : style));
}

/** As a cross-section has them, upper layers first; but groups of faint layers last. */
function placedTopDown(styles: readonly LayerStyle[]): LayerStyle[] {
  const isFaint = (members: readonly LayerStyle[]): number => Number(members.every(({ faint }) => faint));
  const rank = (members: readonly LayerStyle[]): number => (members[0].group === OTHER_LAYERS ? 2 : isFaint(members));
  const groups = [...Map.groupBy(styles.toReversed(), ({ group }) => group).values()];
  const listed = groups
    .sort((a, b) => rank(a) - rank(b))
    .flatMap((members) => (rank(members) === 2 ? members.toReversed() : byHeight(members)));
  const places = new Map(listed.map((style, place) => [style, place]));
  return styles.map((style) => ({ ...style, place: places.get(style) }));
}

/** Every layer that the library uses or the technology displays, in drawing order, lowest first. */
export function layerStylesOf(library: Library, technology?: Technology): LayerStyle[] {
  const displays = technology ? displaysOf(technology) : new Map<LayerKey, LayerDisplay>();
  const names = new Map([...library.layerNames, ...(technology ? layerNamesOf(technology) : [])]);
  const unstyled = new Set<LayerKey>();
  for (const { views } of library.cells.values()) {
    for (const view of views.values()) for (const key of view.layers.keys()) if (!displays.has(key)) unstyled.add(key);
  }
  const madeUp = [...unstyled].sort(compareLayers).map((key) => ({ key, name: names.get(key), ...madeUpDisplay(key) }));
  if (displays.size === 0) return madeUp.map((style, place) => ({ ...style, place }));
  return placedTopDown([
    ...[...displays].map(([key, display]) => ({ key, name: names.get(key), ...display })),
    // Beside a technology's own layers, strangers are most often marks, and must not hide the wires.
    ...madeUp.map((style) => ({ ...style, faint: true, group: OTHER_LAYERS })),
  ]);
}
