/** Linked cameras: all linked canvases on a document, in every window, look at the same spot at the same scale. */
import { LEVELS_PER_OCTAVE } from "../../core/drawing/tile.ts";
import type { Point } from "../canvas/camera.ts";
import type { Viewport } from "../canvas/viewport.ts";
import { SharedValue } from "../stores/shared.ts";
import { createStore } from "../stores/store.ts";

/** By micrometres to a CSS pixel, not by level, since windows may be on screens of different densities. */
interface Look extends Point {
  readonly pixel: number;
}

export const useLinks = createStore<{ linked: ReadonlySet<Viewport> }>({ linked: new Set() });

let isFollowing = false;

function follow({ x, y, pixel }: Look, leader?: Viewport): void {
  isFollowing = true;
  for (const viewport of useLinks.getState().linked) {
    if (viewport === leader) continue;
    const { projection } = viewport;
    viewport.moveTo({ ...projection.zoomed(LEVELS_PER_OCTAVE * Math.log2(pixel / projection.pixel)), x, y });
  }
  isFollowing = false;
}

const sharedLook = new SharedValue<Look>("camera", (look) => look && follow(look));

function lead(viewport: Viewport): void {
  const { camera, pixel } = viewport.projection;
  const look = { x: camera.x, y: camera.y, pixel };
  follow(look, viewport);
  sharedLook.write(look);
}

export function isLinked(viewport: Viewport): boolean {
  return useLinks.getState().linked.has(viewport);
}

/** The others stay where they are until one of them moves. */
export function setLinked(viewport: Viewport, isWanted: boolean): void {
  if (isWanted === isLinked(viewport)) return;
  const one = new Set([viewport]);
  // A fitted camera would move with the canvas's size.
  if (isWanted) viewport.moveTo(viewport.projection.camera);
  useLinks.setState(({ linked }) => ({ linked: isWanted ? linked.union(one) : linked.difference(one) }));
}

/** The canvases that are already linked come to this one. */
export function toggleLink(viewport: Viewport): void {
  setLinked(viewport, !isLinked(viewport));
  if (isLinked(viewport)) lead(viewport);
}

/** Returns a function that stops it. */
export function followForLinks(viewport: Viewport): () => void {
  const stop = viewport.useProjection.subscribe(({ camera }, before) => {
    if (camera === before.camera || isFollowing || !isLinked(viewport)) return;
    lead(viewport);
    // After a fit has finished, as in `setLinked`.
    queueMicrotask(() => viewport.moveTo(viewport.projection.camera));
  });
  return () => {
    stop();
    setLinked(viewport, false);
  };
}
