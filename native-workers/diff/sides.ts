/** Makes two layouts comparable, and draws their differences as a layout. */
import { bottomUp } from "../../core/cells/hierarchy.ts";
import {
  LAYOUT_VIEW,
  type Library,
  makeView,
  type View,
  type ViewAddress,
  withViews,
} from "../../core/cells/library.ts";
import { ShapesBuilder } from "../../core/cells/shapes.ts";
import { forEachPolygon } from "../../core/geometry/polygons.ts";
import { IDENTITY } from "../../core/geometry/transform.ts";
import type { Micrometres } from "../../core/geometry/units.ts";
import { InputError } from "../../core/input-error.ts";
import { rescaleLibrary, unitRatio } from "../formats/rescale.ts";
import type { LayerDifference } from "./compare.ts";

/** The largest unit that holds the coordinates of both. */
export function commonUnit(first: Micrometres, second: Micrometres): Micrometres {
  const [numerator] = unitRatio(first, second);
  return Number.isInteger(numerator) ? Number((first / numerator).toPrecision(12)) : Math.min(first, second);
}

/** Only what `tops` place, in the unit `dbu`. Refuses views whose content is not their geometry. */
export function comparablePart(library: Library, tops: readonly ViewAddress[], dbu: Micrometres): Library {
  const views = bottomUp(library, tops);
  const abstract = views.find(({ view }) => view.body !== undefined);
  if (abstract) {
    const { address, view } = abstract;
    throw new InputError(
      `view ${address.view} of ${address.cell} is ${view.kind}; only masks and frames can be compared`,
    );
  }
  return dbu === library.dbu
    ? library
    : rescaleLibrary(withViews({ ...library, cells: new Map() }, views), dbu).library;
}

function drawSide(differences: readonly LayerDifference[], side: number): View {
  const layers = differences
    .filter(({ only }) => only[side].count > 0)
    .map(({ layer, only }) => {
      const builder = new ShapesBuilder();
      for (const { boxes, polygons } of only[side].shapes) {
        builder.addBoxes(boxes);
        forEachPolygon(polygons, (points) => builder.addPolygon(points));
      }
      return [layer, builder.build()] as const;
    });
  return makeView({ layers: new Map(layers) });
}

/** `NAME_xor` first, then the two cells that it places, `NAME_only_first` and `NAME_only_second`. */
export function drawDifferences(name: string, differences: readonly LayerDifference[]): [cell: string, view: View][] {
  const sides = ["first", "second"].map((word, side): [string, View] => [
    `${name}_only_${word}`,
    drawSide(differences, side),
  ]);
  const instances = sides.map(([cell]) => ({ cell, view: LAYOUT_VIEW, transform: IDENTITY }));
  return [[`${name}_xor`, makeView({ instances })], ...sides];
}
