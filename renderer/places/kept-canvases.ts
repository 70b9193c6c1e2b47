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
  const { id } = viewport;
  const awaited = awaitedCanvases.get(id);
  if (!awaited || !exists(awaited.place)) {
    awaitedCanvases.delete(id);
    return false;
  }
  // A change to the document on the way starts it again, with a copy of its own.
  const kept = { ...awaited };
  awaitedCanvases.set(id, kept);
  const arrive = (): void => {
    if (awaitedCanvases.get(id) !== kept) return;
    awaitedCanvases.delete(id);
    setLinked(viewport, kept.isLinked === true);
  };
  goTo(viewport, kept.place).catch(reportError).finally(arrive);
  return true;
}
