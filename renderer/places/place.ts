/** All that it takes to bring a canvas back to where it was. A place is plain JSON. */
import * as z from "zod/mini";
import { LAYOUT_VIEW } from "../../core/cells/library.ts";
import { FARTHEST_LEVEL, NEAREST_LEVEL } from "../../core/drawing/tile.ts";
import { InputError } from "../../core/input-error.ts";
import type { Viewport } from "../canvas/viewport.ts";
import { cellsByName, useDocument } from "../stores/document.ts";

export const placeSchema = z.object({
  cell: z.string(),
  view: z.string(),
  camera: z.object({
    x: z.number(),
    y: z.number(),
    level: z.int().check(z.minimum(NEAREST_LEVEL), z.maximum(FARTHEST_LEVEL)),
  }),
  depth: z.optional(z.int()),
});

export type Place = z.infer<typeof placeSchema>;

export function placeOf(viewport: Viewport): Place | undefined {
  const { subject, depth } = viewport.useState.getState();
  const { x, y, level } = viewport.projection.camera;
  return subject && { ...subject.address, camera: { x, y, level }, depth };
}

export function describeView({ cell, view }: Pick<Place, "cell" | "view">): string {
  return view === LAYOUT_VIEW ? cell : `${cell} ${view}`;
}

/** False once its view has been renamed or deleted. */
export function exists({ cell, view }: Place): boolean {
  const entry = cellsByName(useDocument.getState().contents).get(cell);
  return entry?.views.some(({ name }) => name === view) === true;
}

export async function goTo(viewport: Viewport, place: Place): Promise<void> {
  const { cell, view, camera, depth } = place;
  if (!exists(place)) throw new InputError(`there is no longer a cell ${describeView(place)}`);
  if (!(await viewport.show({ cell, view }))) return;
  viewport.setDepth(depth);
  viewport.moveTo(camera);
}
