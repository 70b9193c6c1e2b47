/** Where layers lie in the stack: as their styles say, or else as their order and their shapes suggest. */
import { viewBounds } from "../cells/bounds.ts";
import { bottomUp } from "../cells/hierarchy.ts";
import type { Library, ViewAddress } from "../cells/library.ts";
import type { LayerKey, Shapes } from "../cells/shapes.ts";
import type { LayerStyle } from "../drawing/layer-styles.ts";
import { BOX_STRIDE, boxArea, X1, X2, Y1, Y2 } from "../geometry/box.ts";
import { countPaths } from "../geometry/paths.ts";
import { forEachPolygon, signedArea } from "../geometry/polygons.ts";
import type { StackHeight } from "../technology/display.ts";

export interface Heights {
  readonly heights: ReadonlyMap<LayerKey, StackHeight>;
  /** True if any is. */
  readonly isGuessed: boolean;
}

/** In micrometres, and typical of a chip. */
const THICKNESS = { blanket: 0.02, wire: 0.3, cut: 0.4 };
const GAP = 0.1;
/** A layer whose shapes each cover this much of their cell, on average, is a well, an implant or a mark. */
const BLANKET_SHARE = 0.15;
const CUT_SHARE = 0.9;

class Census {
  count = 0;
  squares = 0;
  /** Each shape's area as a share of its cell's, summed. */
  shares = 0;

  add({ boxes, polygons, paths }: Shapes, cellArea: number): void {
    let area = 0;
    for (let at = 0; at < boxes.length; at += BOX_STRIDE) {
      const [width, height] = [boxes[at + X2] - boxes[at + X1], boxes[at + Y2] - boxes[at + Y1]];
      if (width === height) this.squares++;
      area += width * height;
    }
    forEachPolygon(polygons, (points) => {
      area += Math.abs(signedArea(points));
      this.count++;
    });
    this.count += boxes.length / BOX_STRIDE + countPaths(paths);
    this.shares += area / (cellArea || 1);
  }
}

/** `styles` are in drawing order. Layers that no shape is on have no height. */
export function stackHeights(
  library: Library,
  top: ViewAddress,
  styles: readonly LayerStyle[],
  hasStack: boolean,
): Heights {
  const views = bottomUp(library, [top]);
  const used = new Set(views.flatMap(({ view }) => [...view.layers.keys()]));
  const present = styles.filter(({ key }) => used.has(key));
  const stated = new Map(present.flatMap(({ key, stack }) => (stack ? [[key, stack] as const] : [])));
  // What a technology's stack leaves out is implants and marks.
  if (hasStack && stated.size > 0) return { heights: stated, isGuessed: false };

  const strong = present.filter(({ faint, stack }) => stack || !faint);
  const censuses = new Map((strong.length > 0 ? strong : present).map(({ key }) => [key, new Census()]));
  for (const { address, view } of views) {
    const area = boxArea(viewBounds(library, address));
    for (const [key, census] of censuses) {
      const shapes = view.layers.get(key);
      if (shapes) census.add(shapes, area);
    }
  }
  const drawn = [...censuses].filter(([, { count }]) => count > 0);
  const isBlanket = ([, { count, shares }]: [LayerKey, Census]): boolean => shares >= BLANKET_SHARE * count;
  const blankets = drawn.every(isBlanket) ? [] : drawn.filter(isBlanket);
  const heights = new Map<LayerKey, StackHeight>();
  let [level, below] = [0, "cut"];
  for (const entry of [...blankets, ...drawn.filter((each) => !blankets.includes(each))]) {
    const [key, { squares, count }] = entry;
    const kind = blankets.includes(entry) ? "blanket" : squares >= CUT_SHARE * count ? "cut" : "wire";
    if (kind === "wire" && below === "wire") level += GAP;
    heights.set(key, stated.get(key) ?? { bottom: Number(level.toFixed(3)), thickness: THICKNESS[kind] });
    [level, below] = [level + THICKNESS[kind], kind];
  }
  return { heights, isGuessed: [...heights.keys()].some((key) => !stated.has(key)) };
}
