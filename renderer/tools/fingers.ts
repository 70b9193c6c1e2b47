/** Two fingers on a touch screen pan and zoom. One is left to the tool. */
import { LEVELS_PER_OCTAVE } from "../../core/drawing/tile.ts";
import type { Point } from "../canvas/camera.ts";
import type { Viewport } from "../canvas/viewport.ts";

interface Span extends Point {
  readonly length: number;
}

export class Fingers {
  readonly #viewport: Viewport;
  readonly #down = new Map<number, Point>();
  /** From when a second finger lands until the last one lifts: the level that is one pixel between them. */
  #grip: { level: number } | undefined;

  constructor(viewport: Viewport) {
    this.#viewport = viewport;
  }

  /** True if the event was part of a gesture, and so is not the tool's. */
  take({ type, pointerType, pointerId }: PointerEvent, screen: Point): boolean {
    if (pointerType !== "touch") return false;
    const before = this.#span();
    if (type === "pointerup" || type === "pointercancel") this.#down.delete(pointerId);
    else this.#down.set(pointerId, screen);
    const [now, grip] = [this.#span(), this.#grip];
    const octaves = Math.log2(now?.length ?? 1) * LEVELS_PER_OCTAVE;
    const viewport = this.#viewport;
    if (now && before && grip && type === "pointermove") {
      viewport.moveTo(viewport.projection.panned(now.x - before.x, now.y - before.y));
      const { projection } = viewport;
      viewport.moveTo(projection.zoomed(grip.level - octaves - projection.camera.level, projection.toLayout(now)));
    } else if (now) this.#grip = { level: viewport.projection.camera.level + octaves };
    if (this.#down.size === 0) this.#grip = undefined;
    return grip !== undefined || now !== undefined;
  }

  #span(): Span | undefined {
    const [a, b] = this.#down.values();
    return b && { x: (a.x + b.x) / 2, y: (a.y + b.y) / 2, length: Math.max(1, Math.hypot(a.x - b.x, a.y - b.y)) };
  }
}
