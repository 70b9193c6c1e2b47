/** One more window on the same document. */
import type { ViewAddress } from "../../core/cells/library.ts";
import { activeViewport, FIRST_VIEWPORT } from "../canvas/viewports.ts";
import { CANVASES, keep } from "../places/kept-canvases.ts";
import { addressValue } from "../stores/address.ts";

/** It shows `address` whole, or else what the active canvas does, with its camera and its link. */
export async function openWindow(address?: ViewAddress): Promise<void> {
  const kept = keep(activeViewport(), FIRST_VIEWPORT);
  const place = new URLSearchParams(address ? { ...address } : kept && { [CANVASES]: JSON.stringify([kept]) });
  if (window.cuttle) return window.cuttle.newWindow(String(place));
  for (const name of ["token", "file", "tech"]) {
    const value = addressValue(name);
    if (value !== undefined) place.set(name, value);
  }
  // Without an opener it can have a process, and so graphics contexts, of its own. With a size it is no mere tab.
  window.open(`/?${place}`, "_blank", `noopener,width=${innerWidth},height=${innerHeight}`);
}
