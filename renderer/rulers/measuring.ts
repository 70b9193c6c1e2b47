/** Laying rulers down. */
import { InputError } from "../../core/input-error.ts";
import type { Position } from "../../main/service/canvas/protocol.ts";
import type { Point } from "../canvas/camera.ts";
import { askSight, withContext } from "../canvas/sight.ts";
import type { Viewport } from "../canvas/viewport.ts";
import { addRuler, removeRulers, rulersOn } from "./rulers.ts";

export function layRuler({ subject }: Viewport, from: Point, to: Point): void {
  if (!subject || (from.x === to.x && from.y === to.y)) return;
  addRuler({ top: subject.address, from: { x: from.x, y: from.y }, to: { x: to.x, y: to.y } });
}

export function removeLastRuler({ subject }: Viewport): void {
  if (subject) removeRulers(rulersOn(subject.address).slice(-1));
}

/** The two ends of the gap or width that the point lies in, or none. */
export function askGap(viewport: Viewport, at: Point): Promise<Position[] | undefined> {
  return askSight(viewport, "gap", { at, ...withContext(viewport) });
}

export async function measureGapAt(viewport: Viewport, at: Point): Promise<void> {
  const ends = await askGap(viewport, at);
  if (ends?.length === 0)
    throw new InputError("no two edges face each other across that point; click between two, or zoom in");
  if (ends) layRuler(viewport, ends[0], ends[1]);
}
