/** Overlays draw over the layout with the 2-D API, in CSS pixels: whatever is text, or must keep its size. */
import type { MicrometreBox } from "../../core/geometry/units.ts";
import type { Theme } from "../stores/theme.ts";
import type { Projection } from "./camera.ts";
import type { Subject, Viewport } from "./viewport.ts";

export interface Frame {
  /** Its state is saved and restored around each overlay. */
  readonly context: CanvasRenderingContext2D;
  readonly projection: Projection;
  readonly subject: Subject;
  readonly theme: Theme;
}

export interface AttachedOverlay {
  /** Called when the camera moves, when any store of `createStore` changes, and after `redraw`. */
  draw(frame: Frame): void;
  /** True while it awaits something that belongs in the picture. It calls `redraw` when that has come. */
  isBusy?(): boolean;
  detach?(): void;
}

/** The default export of an `*.overlay.ts`. */
export interface Overlay {
  readonly id: string;
  /** The highest is on top. */
  readonly order: number;
  /** Called once for each canvas. */
  attach(viewport: Viewport, redraw: () => void): AttachedOverlay;
}

export type Rectangle = [x: number, y: number, width: number, height: number];

/** On the screen, grown about its centre to at least `smallest`, and cut off well outside the canvas. */
export function screenRectangle(projection: Projection, [x1, y1, x2, y2]: MicrometreBox, smallest = 0): Rectangle {
  const MARGIN = 32;
  const span = (low: number, high: number, limit: number): number[] => {
    const growth = Math.max(0, smallest - (high - low)) / 2;
    return [low - growth, high + growth].map(
      (end) => Math.floor(Math.max(-MARGIN, Math.min(limit + MARGIN, end))) + 0.5,
    );
  };
  const [a, b] = [projection.toScreen({ x: x1, y: y2 }), projection.toScreen({ x: x2, y: y1 })];
  const [[left, right], [top, bottom]] = [span(a.x, b.x, projection.width), span(a.y, b.y, projection.height)];
  return [left, top, right - left, bottom - top];
}

export function isInSight([x1, y1, x2, y2]: MicrometreBox, sight: MicrometreBox): boolean {
  return x1 <= sight[2] && x2 >= sight[0] && y1 <= sight[3] && y2 >= sight[1];
}

/** The box that the mouse is dragging out. */
export function drawDragBox(frame: Frame, box: MicrometreBox): void {
  const { context, projection, theme } = frame;
  context.rect(...screenRectangle(projection, box));
  context.fillStyle = `${theme.accent}20`;
  context.fill();
  strokeWithHalo(frame, theme.accent, 1);
}

/** With a halo of the background, so that it can be read over any stipple. */
export function drawText({ context, theme }: Frame, text: string, x: number, y: number, colour = theme.text): void {
  context.lineJoin = "round";
  context.lineWidth = 3.5;
  context.strokeStyle = theme.canvas;
  context.strokeText(text, x, y);
  context.fillStyle = colour;
  context.fillText(text, x, y);
}

/** Strokes the current path, with the same halo. */
export function strokeWithHalo({ context, theme }: Frame, colour: string, width: number): void {
  context.strokeStyle = theme.canvas;
  context.lineWidth = width + 2;
  context.stroke();
  context.strokeStyle = colour;
  context.lineWidth = width;
  context.stroke();
}
