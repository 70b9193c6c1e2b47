/** What is selected or highlighted, as footprints in an extrusion's region. */

import type { ViewAddress } from "../../core/cells/library.ts";
import type { LayerKey } from "../../core/cells/shapes.ts";
import { IN_PLACE } from "../../core/geometry/affine.ts";
import { toDbu } from "../../core/geometry/units.ts";
import { FootprintBuilder, type Footprints, partsOf } from "../../core/stack/footprints.ts";
import { type Highlight, useHighlights } from "../selection/highlights.ts";
import { useSelection } from "../selection/selection.ts";
import type { Extruded } from "./extrusions.ts";

export interface LitShapes {
  readonly layer: LayerKey;
  /** Absent for the selection. */
  readonly colour?: string;
  readonly footprints: Footprints;
}

export interface Lighting {
  readonly colour?: string;
  readonly shapes: Highlight["shapes"];
}

/** The highlights on a view, and then its selection. */
export function lightingsOn({ cell, view }: ViewAddress): Lighting[] {
  const { top, items } = useSelection.getState();
  const all = [...useHighlights.getState().highlights, { top, shapes: items }];
  return all.filter((lit) => lit.top?.cell === cell && lit.top.view === view && lit.shapes.length > 0);
}

export function litShapesOf({ subject: { address, dbu }, extrusion }: Extruded): LitShapes[] {
  return lightingsOn(address).flatMap(({ colour, shapes }) =>
    [...Map.groupBy(shapes, ({ layer }) => layer)].flatMap(([layer, onLayer]) => {
      if (layer === undefined) return [];
      const builder = new FootprintBuilder(extrusion.window);
      for (const { outline } of onLayer) {
        const points = outline.map((length) => toDbu(length, dbu));
        const [x1, y1, xb, yb, x2, y2, xd, yd] = points;
        const isBox =
          points.length === 8 &&
          ((y1 === yb && xb === x2 && y2 === yd && xd === x1) || (x1 === xb && yb === y2 && x2 === xd && yd === y1));
        if (isBox) builder.addBox(x1, y1, x2, y2);
        else if (points.length >= 6) builder.addParts(partsOf(points), IN_PLACE);
      }
      return { layer, colour, footprints: builder.build() };
    }),
  );
}
