/** The window's canvases as its address keeps them, for a reload, a new window or a new service. */
import * as z from "zod/mini";
import type { Viewport } from "../canvas/viewport.ts";
import { addressValue } from "../stores/address.ts";
import { reportError } from "../stores/log.ts";
import { isLinked, setLinked } from "./links.ts";
import { exists, goTo, placeOf, placeSchema } from "./place.ts";

const keptSchema = z.object({ id: z.string(), place: placeSchema, isLinked: z.optional(z.boolean()) });
export type KeptCanvas = z.infer<typeof keptSchema>;

export const CANVASES = "canvases";

function readAddress(): KeptCanvas[] {
  try {
    return z.array(keptSchema).parse(JSON.parse(addressValue(CANVASES) ?? "[]"));
  } catch {
    // An address that was cut short still opens its file.
    return [];
  }
}

/** By id: those that have yet to go to their places. */
export const awaitedCanvases = new Map(readAddress().map((kept) => [kept.id, kept]));

export function keep(viewport: Viewport, id = viewport.id): KeptCanvas | undefined {
  const place = placeOf(viewport);
  if (!place || !isLinked(viewport)) return place && { id, place };
  return { id, place: { ...place, camera: viewport.projection.camera }, isLinked: true };
}

/** False if no place awaits it, or that is gone. */
export function resume(viewport: Viewport): boolean {
  const kept = awaitedCanvases.get(viewport.id);
  awaitedCanvases.delete(viewport.id);
  if (!kept || !exists(kept.place)) return false;
  goTo(viewport, kept.place).then(() => setLinked(viewport, kept.isLinked === true), reportError);
  return true;
}
