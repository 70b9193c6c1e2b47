/** From a cell's drawn masks to its tiles. A sheet that is just one mask keeps its boxes as drawn, unmerged. */
import type { LayerKey } from "../../../core/cells/shapes.ts";
import { combineRegions, mergeEdges, mergeShapes } from "../../../core/geometry/booleans.ts";
import { BOX_STRIDE, pointBounds } from "../../../core/geometry/box.ts";
import { IntList, NO_INTS } from "../../../core/geometry/int-list.ts";
import { piecesOf } from "../../../core/geometry/pieces.ts";
import { EDGE_STRIDE, isManhattan, keepEdges, type Region } from "../../../core/geometry/region.ts";
import { regionBoxes } from "../../../core/geometry/region-shapes.ts";
import { layerEvaluator } from "../../../core/technology/evaluate.ts";
import type { LayerExpression } from "../../../core/technology/expression.ts";
import { NO_SHEET, type Sheets } from "../sheets.ts";
import type { Figure } from "./figures.ts";
import type { Tiles } from "./tiles.ts";

/** `outlines` holds the directed edges of all that is not a box. */
export interface DrawnMask {
  readonly boxes: Int32Array;
  readonly outlines: Int32Array;
}

interface Cut {
  readonly boxes: Int32Array;
  readonly figures: readonly Figure[];
}

const NOTHING: Cut = { boxes: NO_INTS, figures: [] };

function cutRegion(region: Region): Cut {
  if (isManhattan(region)) return { boxes: regionBoxes(region), figures: [] };
  const { ofEdge, count } = piecesOf(region, "parted");
  const slanted = new Map<number, IntList>();
  const square = new Uint8Array(count).fill(1);
  for (const piece of ofEdge.subarray(region.horizontalEnd)) {
    if (square[piece]) slanted.set(piece, new IntList());
    square[piece] = 0;
  }
  for (const [edge, piece] of ofEdge.entries()) {
    slanted.get(piece)?.append(region.edges.subarray(edge * EDGE_STRIDE, (edge + 1) * EDGE_STRIDE));
  }
  const figures = Array.from(slanted.values(), (edges) => edges.toArray());
  return { boxes: regionBoxes(keepEdges(region, ofEdge, square)), figures };
}

function cutMask({ boxes, outlines }: DrawnMask): Cut {
  if (outlines.length === 0) return { boxes, figures: [] };
  const rest = cutRegion(mergeEdges(outlines));
  const all = new IntList(boxes.length + rest.boxes.length);
  all.append(boxes);
  all.append(rest.boxes);
  return { boxes: all.view(), figures: rest.figures };
}

/** Each sheet's expression without the masks that are absent, equal parts being one object. Undefined if empty. */
function simplify(sheets: Sheets, present: ReadonlySet<LayerKey>): (LayerExpression | undefined)[] {
  const byText = new Map<string, LayerExpression>();
  const numbers = new Map<LayerExpression, number>();
  const intern = (text: string, expression: LayerExpression): LayerExpression => {
    if (!byText.has(text)) numbers.set(expression, byText.set(text, expression).size);
    return byText.get(text) as LayerExpression;
  };
  const visit = (expression: LayerExpression): LayerExpression | undefined => {
    if (expression.op === "drawn")
      return present.has(expression.layer) ? intern(expression.layer, expression) : undefined;
    if (!("other" in expression)) throw new Error(`${expression.op} is not pointwise`);
    const [of, other] = [visit(expression.of), visit(expression.other)];
    if (of && other)
      return intern(`${numbers.get(of)} ${expression.op} ${numbers.get(other)}`, { ...expression, of, other });
    return expression.op === "and" ? undefined : expression.op === "not" ? of : (of ?? other);
  };
  return sheets.expressions.map((expression) => expression && visit(expression));
}

/** Most cells of a library use the same masks. */
const simplified = new WeakMap<Sheets, Map<string, (LayerExpression | undefined)[]>>();

function expressionsFor(sheets: Sheets, masks: readonly DrawnMask[]): (LayerExpression | undefined)[] {
  const present = sheets.masks.filter((_, at) => masks[at].boxes.length + masks[at].outlines.length > 0);
  const known = simplified.get(sheets) ?? new Map();
  const key = present.join();
  if (!known.has(key)) simplified.set(sheets, known.set(key, simplify(sheets, new Set(present))));
  return known.get(key);
}

/** Areas and lengths of contact are summed over these sheets' tiles, which therefore may not overlap. */
function measuredSheets(
  { devices, walls }: Sheets,
  expressions: readonly (LayerExpression | undefined)[],
): Set<number> {
  const measured = new Set<number>();
  for (const { body, ends } of devices) if (expressions[body]) measured.add(body).add(ends);
  for (const { sheet, wall } of walls) if (expressions[sheet]) measured.add(sheet).add(wall);
  measured.delete(NO_SHEET);
  return measured;
}

function gather(cuts: readonly Cut[]): Tiles {
  const boxes = new IntList(cuts.reduce((sum, cut) => sum + cut.boxes.length + cut.figures.length * BOX_STRIDE, 0));
  const starts = new Int32Array(cuts.length + 1);
  const figures = new Map<number, Figure>();
  for (let sheet = 0; sheet < cuts.length; sheet++) {
    if (cuts[sheet] !== NOTHING) boxes.append(cuts[sheet].boxes);
    for (const figure of cuts[sheet].figures) {
      const { x1, y1, x2, y2 } = pointBounds(figure);
      figures.set(boxes.length / BOX_STRIDE, figure);
      boxes.push4(x1, y1, x2, y2);
    }
    starts[sheet + 1] = boxes.length / BOX_STRIDE;
  }
  return { boxes: boxes.data, starts, figures };
}

/** `masks` lies in the order of `sheets.masks`. */
export function deriveTiles(sheets: Sheets, masks: readonly DrawnMask[]): Tiles {
  const expressions = expressionsFor(sheets, masks);
  const measured = measuredSheets(sheets, expressions);
  const maskOf = (layer: LayerKey): DrawnMask => masks[sheets.masks.indexOf(layer)];
  const evaluate = layerEvaluator((layer) => {
    const { boxes, outlines } = maskOf(layer);
    return outlines.length === 0 ? mergeShapes(boxes) : combineRegions(mergeShapes(boxes), mergeEdges(outlines), "or");
  }, 1);
  const cuts = new Map<LayerExpression, Cut>();
  return gather(
    expressions.map((expression, sheet) => {
      if (!expression) return NOTHING;
      if (expression.op === "drawn" && !measured.has(sheet)) return cutMask(maskOf(expression.layer));
      if (!cuts.has(expression)) cuts.set(expression, cutRegion(evaluate(expression)));
      return cuts.get(expression) as Cut;
    }),
  );
}
