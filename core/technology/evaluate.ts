/** Layer expressions on flat regions. */
import type { LayerKey } from "../cells/shapes.ts";
import { combineRegions } from "../geometry/booleans.ts";
import { INWARDS, type Outlook } from "../geometry/facing-edges.ts";
import { forEachGap } from "../geometry/gaps.ts";
import { isRectangle, piecesOf } from "../geometry/pieces.ts";
import type { Region } from "../geometry/region.ts";
import {
  holesOf,
  invertFlags,
  keepPieces,
  piecesInside,
  piecesOverlapping,
  piecesTouching,
} from "../geometry/selection.ts";
import { growRegion } from "../geometry/sizing.ts";
import { type Micrometres, toDbu, toExactDbu } from "../geometry/units.ts";
import type { LayerExpression, Selection } from "./expression.ts";

const RELATIONS = { touching: piecesTouching, overlapping: piecesOverlapping, inside: piecesInside };

export function toSquareDbu(area: number, dbu: Micrometres): number {
  return toExactDbu(area / dbu, dbu);
}

/** Flags the pieces of `region` that pass a selection's test, before any negation. */
export function testPieces(selection: Selection, region: Region, other: Region, dbu: Micrometres): Uint8Array {
  if ("other" in selection) return RELATIONS[selection.op](region, other);
  const pieces = piecesOf(region);
  const flags = new Uint8Array(pieces.count);
  if (selection.op === "thin") {
    const inwards: Outlook = { region, looks: INWARDS };
    const limit = { distance: toExactDbu(selection.limit, dbu) + 0.5, metric: "projected" } as const;
    forEachGap(inwards, inwards, limit, (_, edge) => {
      flags[pieces.ofEdge[edge]] = 1;
    });
    return flags;
  }
  const area = selection.op === "smaller" ? toSquareDbu(selection.limit, dbu) : 0;
  for (let piece = 0; piece < pieces.count; piece++) {
    if (selection.op === "rings") flags[piece] = Number(pieces.holeCounts[piece] > 0);
    else flags[piece] = Number(selection.op === "rects" ? isRectangle(pieces, piece) : pieces.areas[piece] < area);
  }
  return flags;
}

/** An evaluator that works out each drawn layer and each shared part of an expression once. */
export function layerEvaluator(
  drawn: (layer: LayerKey) => Region,
  dbu: Micrometres,
): (expression: LayerExpression) => Region {
  const known = new Map<LayerExpression, Region>();
  const compute = (expression: LayerExpression): Region => {
    if (expression.op === "drawn") return drawn(expression.layer);
    const region = evaluate(expression.of);
    if (expression.op === "grow") return growRegion(region, toDbu(expression.by, dbu));
    if (expression.op === "holes") return holesOf(region);
    const other = "other" in expression ? evaluate(expression.other) : region;
    if (!("negated" in expression)) return combineRegions(region, other, expression.op);
    const flags = testPieces(expression, region, other, dbu);
    return keepPieces(region, expression.negated ? invertFlags(flags) : flags);
  };
  const evaluate = (expression: LayerExpression): Region => {
    const region = known.get(expression) ?? compute(expression);
    known.set(expression, region);
    return region;
  };
  return evaluate;
}
