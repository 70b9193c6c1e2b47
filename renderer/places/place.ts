/** All that it takes to bring a canvas back to where it was. A place is plain JSON. */
import * as z from "zod/mini";
import { LAYOUT_VIEW } from "../../core/cells/library.ts";
import { FARTHEST_LEVEL, NEAREST_LEVEL } from "../../core/drawing/tile.ts";
import { InputError } from "../../core/input-error.ts";
import { levelsOf } from "../canvas/sight.ts";
import type { Viewport } from "../canvas/viewport.ts";
import { cellsByName, useDocument } from "../stores/document.ts";

const LEAST_FITTED_SHARE = 0.85;

export const placeSchema = z.object({
  cell: z.string(),
  view: z.string(),
  /** Absent if the whole view is fitted, which it then is on a canvas of any size. */
  camera: z.optional(
    z.object({
      x: z.number(),
      y: z.number(),
      level: z.int().check(z.minimum(NEAREST_LEVEL), z.maximum(FARTHEST_LEVEL)),
    }),
  ),
  depth: z.optional(z.int()),
  skip: z.optional(z.int()),
  descent: z.optional(z.array(z.object({ cell: z.string(), index: z.int(), column: z.int(), row: z.int() }))),
});

export type Place = z.infer<typeof placeSchema>;

/** Centred on the view, which nearly fills the canvas one way. */
function isFitted({ bounds, projection }: Viewport): boolean {
  const [x1, y1, x2, y2] = bounds ?? [0, 0, 0, 0];
  const { camera, width, height, pixel } = projection;
  const share = Math.max((x2 - x1) / width, (y2 - y1) / height) / pixel;
  return camera.x === (x1 + x2) / 2 && camera.y === (y1 + y2) / 2 && share > LEAST_FITTED_SHARE && share < 1;
}

export function placeOf(viewport: Viewport): Place | undefined {
  const state = viewport.useState.getState();
  const { subject } = state;
  const { x, y, level } = viewport.projection.camera;
  return (
    subject && { ...(levelsOf(subject, state) as Place), camera: isFitted(viewport) ? undefined : { x, y, level } }
  );
}

export function describeView({ cell, view }: Pick<Place, "cell" | "view">): string {
  return view === LAYOUT_VIEW ? cell : `${cell} ${view}`;
}

/** True if they differ at most in camera and depth. */
export function isSameCell(a: Place, b: Place): boolean {
  return a.cell === b.cell && a.view === b.view && JSON.stringify(a.descent) === JSON.stringify(b.descent);
}

/** False once its view has been renamed or deleted. */
export function exists({ cell, view }: Place): boolean {
  const entry = cellsByName(useDocument.getState().contents).get(cell);
  return entry?.views.some(({ name }) => name === view) === true;
}

export async function goTo(viewport: Viewport, place: Place): Promise<void> {
  const { cell, view, camera, depth, skip = 0, descent = [] } = place;
  if (!exists(place)) throw new InputError(`there is no longer a cell ${describeView(place)}`);
  if (!(await viewport.show({ cell, view }))) return;
  if (descent.length > 0 || viewport.useState.getState().descent) await viewport.descend(descent);
  viewport.setDepth(depth, skip);
  if (camera) viewport.moveTo(camera);
  else viewport.fit();
}
