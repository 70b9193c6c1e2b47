/**
 * Layer expressions on geometry that was cut off some way round a window. Each result says how far it can be trusted.
 *
 *     +-----------------+   the rim, where the shapes were cut
 *     |   +---------+   |
 *     |   | window  |<->|   margin: the layer is right this far out. Sizing uses some up, and a selection
 *     |   +---------+   |   cannot judge a polygon that reaches the rim
 *     +-----------------+
 */
import type { LayerKey } from "../../../core/cells/shapes.ts";
import { clipRegion, combineRegions } from "../../../core/geometry/booleans.ts";
import { BOX_STRIDE, type Box, growBox, X1, X2, Y1, Y2 } from "../../../core/geometry/box.ts";
import { piecesOf } from "../../../core/geometry/pieces.ts";
import { EMPTY_REGION, isEmptyRegion, type Region } from "../../../core/geometry/region.ts";
import { holesOf, keepPieces } from "../../../core/geometry/selection.ts";
import { growRegion } from "../../../core/geometry/sizing.ts";
import { type Micrometres, toDbu } from "../../../core/geometry/units.ts";
import { testPieces } from "../../../core/technology/evaluate.ts";
import { isSelection, type LayerExpression, type Selection } from "../../../core/technology/expression.ts";

export interface WindowLayer {
  /** With the polygons that a selection could not judge. */
  readonly region: Region;
  /** Within this margin `region` is the layer. */
  readonly exact: number;
  /** Within this margin `region` is the layer and perhaps some more whole polygons. Never less than `exact`. */
  readonly loose: number;
  /** The polygons of `region` that surely belong. */
  readonly sure: () => Region;
}

export function plainLayer(region: Region, margin: number): WindowLayer {
  return { region, exact: margin, loose: margin, sure: () => region };
}

/** The outcome of each test that a part of a polygon can prove for the whole. */
const PROVABLE: Readonly<Record<Selection["op"], number | undefined>> = {
  touching: 1,
  overlapping: 1,
  rings: 1,
  inside: 0,
  rects: 0,
  smaller: 0,
  thin: undefined,
};

/** Touching is tested by growing, so a polygon must keep this clear of the rim to be judged. */
const RIM_CLEARANCE = 2;

export class WindowLayers {
  readonly #window: Box;
  readonly #drawn: (layer: LayerKey) => WindowLayer;
  readonly #unit: Micrometres;
  readonly #mitre: number;
  readonly #known = new Map<LayerExpression, WindowLayer>();

  constructor(window: Box, drawn: (layer: LayerKey) => WindowLayer, unit: Micrometres, mitre: number) {
    this.#window = window;
    this.#drawn = drawn;
    this.#unit = unit;
    this.#mitre = mitre;
  }

  evaluate(expression: LayerExpression): WindowLayer {
    let layer = this.#known.get(expression);
    if (!layer) {
      layer = this.#compute(expression);
      this.#known.set(expression, layer);
    }
    return layer;
  }

  #compute(expression: LayerExpression): WindowLayer {
    if (expression.op === "drawn") return this.#drawn(expression.layer);
    const of = this.evaluate(expression.of);
    if (expression.op === "holes") return plainLayer(holesOf(of.region), of.exact === Infinity ? Infinity : -Infinity);
    if (expression.op === "grow") {
      const by = toDbu(expression.by, this.#unit);
      return plainLayer(growRegion(of.region, by), of.exact - Math.ceil(this.#mitre * Math.abs(by)));
    }
    if (isEmptyRegion(of.region) && expression.op !== "or" && expression.op !== "xor") {
      return plainLayer(EMPTY_REGION, of.loose);
    }
    if (isSelection(expression)) return this.#select(expression, of);
    const other = this.evaluate(expression.other);
    const region = combineRegions(of.region, other.region, expression.op);
    // Surplus polygons can only add to an intersection, and to what is left of them.
    const isSurelyEmpty = isEmptyRegion(region) && (expression.op === "and" || expression.op === "not");
    const margin = isSurelyEmpty
      ? Math.min(of.loose, expression.op === "and" ? other.loose : other.exact)
      : Math.min(of.exact, other.exact);
    return plainLayer(region, margin);
  }

  #select(selection: Selection, of: WindowLayer): WindowLayer {
    const other = "other" in selection ? this.evaluate(selection.other) : undefined;
    const loose = Math.min(of.loose, other?.exact ?? Infinity);
    if (loose <= 0) return plainLayer(of.region, -Infinity);
    const known = growBox(this.#window, loose);
    const region = clipRegion(of.region, known);
    const { count, bounds } = piecesOf(region);
    const passes = testPieces(selection, region, other?.region ?? EMPTY_REGION, this.#unit);
    const [kept, sure] = [new Uint8Array(count), new Uint8Array(count)];
    const { x1, y1, x2, y2 } = this.#window;
    const provable = PROVABLE[selection.op];
    const unwanted = Number(selection.negated);
    let exact = loose;
    for (let piece = 0, at = 0; piece < count; piece++, at += BOX_STRIDE) {
      const furthest = Math.max(x1 - bounds[at + X1], y1 - bounds[at + Y1], bounds[at + X2] - x2, bounds[at + Y2] - y2);
      const isJudged = furthest + RIM_CLEARANCE <= loose || passes[piece] === provable;
      if (isJudged && passes[piece] === unwanted) continue;
      kept[piece] = 1;
      const nearest = Math.max(x1 - bounds[at + X2], y1 - bounds[at + Y2], bounds[at + X1] - x2, bounds[at + Y1] - y2);
      // An earlier selection judged every polygon that comes within its exact margin.
      if (isJudged && (nearest < of.exact || of.exact >= loose)) sure[piece] = 1;
      else exact = Math.min(exact, nearest);
    }
    return { region: keepPieces(region, kept), exact, loose, sure: () => keepPieces(region, sure) };
  }
}
