/**
 * From one cell's paint to masks. A contact or a transistor is one type of paint but lies on several masks, and cuts,
 * implants and wells are generated round the paint by the technology's recipes.
 */
import { type LayerKey, NO_SHAPES, type Shapes } from "../../../core/cells/shapes.ts";
import { combineRegions, mergeShapes } from "../../../core/geometry/booleans.ts";
import { BOX_STRIDE, X1, X2, Y1, Y2 } from "../../../core/geometry/box.ts";
import { IntList } from "../../../core/geometry/int-list.ts";
import { EMPTY_REGION, isEmptyRegion, isManhattan, type Region } from "../../../core/geometry/region.ts";
import { regionBoxes, regionShapes } from "../../../core/geometry/region-shapes.ts";
import { growRegion } from "../../../core/geometry/sizing.ts";
import { type Dbu, type Micrometres, toDbu } from "../../../core/geometry/units.ts";
import { layerEvaluator } from "../../../core/technology/evaluate.ts";
import type { CutArray, MagicRecipe, MagicRules } from "../../../core/technology/magic.ts";
import { joinShapes } from "../layers/move-layers.ts";
import type { Budget } from "../limits.ts";

export interface MaskSettings {
  readonly rules: MagicRules;
  /** One database unit, as the rules measure lengths. */
  readonly dbu: Micrometres;
  readonly grid: Micrometres;
  readonly budget: Budget;
}

/** As many cuts as fit inside the border, centred; or one, if it fits only without the border. */
function cutsAlong(from: Dbu, to: Dbu, axis: number, array: CutArray, { dbu, grid }: MaskSettings): CutRun {
  const [border, size, space, step] = [array.border, array.size[axis], array.space[axis], grid].map((length) =>
    Math.max(length > 0 ? 1 : 0, toDbu(length, dbu)),
  );
  const count = to - from < size ? 0 : Math.max(1, Math.floor((to - from + space - 2 * border) / (size + space)));
  const spare = to - from - count * (size + space) + space;
  return { first: from + step * Math.floor(spare / 2 / step), count, size, pitch: size + space };
}

interface CutRun {
  readonly first: Dbu;
  readonly count: number;
  readonly size: Dbu;
  readonly pitch: Dbu;
}

function fillWithCuts(region: Region, array: CutArray, settings: MaskSettings): Region {
  const { boxes } = regionShapes(region);
  const cuts = new IntList();
  for (let at = 0; at < boxes.length; at += BOX_STRIDE) {
    const across = cutsAlong(boxes[at + X1], boxes[at + X2], 0, array, settings);
    const up = cutsAlong(boxes[at + Y1], boxes[at + Y2], 1, array, settings);
    // As a region, and in the sweeps that make and use it, a cut takes far more than its box.
    settings.budget.spendInts(32 * BOX_STRIDE * across.count * up.count);
    for (let row = 0; row < up.count && across.count > 0; row++) {
      for (let column = 0; column < across.count; column++) {
        const [x, y] = [across.first + column * across.pitch, up.first + row * up.pitch];
        cuts.push4(x, y, x + across.size, y + up.size);
      }
    }
  }
  return mergeShapes(cuts.view());
}

/** With each box's x1, y1, x2 and y2 moved by these amounts. */
function adjusted(region: Region, moves: readonly Dbu[]): Region {
  return mergeShapes(regionBoxes(region).map((value, at) => value + moves[at % BOX_STRIDE]));
}

/** Grows the edges that do not abut `stop`, so that two implants meet in a straight line where their diffusions do. */
function bloat(region: Region, stop: Region, by: Dbu): Region {
  if (isEmptyRegion(stop) || !isManhattan(region) || !isManhattan(stop)) {
    return combineRegions(growRegion(region, by), stop, "not");
  }
  const both = combineRegions(region, stop, "or");
  const shifted = (of: Region, dx: number, dy: number): Region => adjusted(of, [dx, dy, dx, dy]);
  const stretched = (of: Region, dx: number, dy: number): Region =>
    adjusted(
      of,
      [Math.min(dx, 0), Math.min(dy, 0), Math.max(dx, 0), Math.max(dy, 0)].map((it) => it * (by - 1)),
    );
  // A rim is one unit thick, along the free edges that face one way.
  const rim = (dx: number, dy: number): Region => combineRegions(shifted(region, dx, dy), both, "not");
  const [sides, ends] = [[-1, 1].map((dx) => rim(dx, 0)), [-1, 1].map((dy) => rim(0, dy))];
  const parts = [-1, 1].flatMap((sign, at) => [stretched(sides[at], sign, 0), stretched(ends[at], 0, sign)]);
  for (const [across, dx] of [-1, 1].entries()) {
    for (const [up, dy] of [-1, 1].entries()) {
      const corners = combineRegions(shifted(sides[across], 0, dy), shifted(ends[up], dx, 0), "and");
      parts.push(stretched(corners, dx, dy));
    }
  }
  return parts.reduce((sum, part) => combineRegions(sum, part, "or"), region);
}

/** `paint` is by each type's first name. Types that the rules lack are left to the caller. */
export function masksOfPaint(paint: ReadonlyMap<string, Shapes>, settings: MaskSettings): Map<LayerKey, Shapes> {
  const { rules, dbu } = settings;
  const parts = new Map<LayerKey, Shapes[]>();
  const add = (key: LayerKey, shapes: Shapes): void => void parts.set(key, [...(parts.get(key) ?? []), shapes]);
  const regions = new Map<string, Region>();
  for (const [name, shapes] of paint) {
    for (const { key } of rules.types.get(name)?.layers ?? []) add(key, shapes);
  }
  const evaluate = layerEvaluator((name) => {
    const shapes = paint.get(name);
    if (shapes && !regions.has(name)) regions.set(name, mergeShapes(shapes.boxes, shapes.polygons));
    return regions.get(name) ?? EMPTY_REGION;
  }, dbu);
  const follow = ({ of, cuts, bloat: growth }: MagicRecipe): Region => {
    const region = evaluate(of);
    if (isEmptyRegion(region)) return region;
    if (cuts) return fillWithCuts(region, cuts, settings);
    return growth ? bloat(region, evaluate(growth.until), toDbu(growth.by, dbu)) : region;
  };
  for (const [name, recipe] of rules.derived) regions.set(name, follow(recipe));
  for (const [key, recipe] of rules.masks) {
    const region = follow(recipe);
    if (!isEmptyRegion(region)) add(key, { ...NO_SHAPES, ...regionShapes(region) });
  }
  return new Map(parts.entries().map(([key, shapes]) => [key, joinShapes(shapes)]));
}
