/** KLayout's mouse, which works under every tool: the middle button pans, and the right one zooms or centres. */
import { LEVELS_PER_OCTAVE } from "../../core/drawing/tile.ts";
import { boxBetween } from "../canvas/camera.ts";
import { drawText, type Frame, screenRectangle, strokeWithHalo } from "../canvas/overlay.ts";
import type { Viewport } from "../canvas/viewport.ts";
import { isDrag, type Pointer, type ToolState } from "./tool.ts";

/** Keeps the point that was grabbed under the mouse, even if the wheel turns meanwhile. */
export function panning(viewport: Viewport, grabbed: Pointer, rest: ToolState): ToolState {
  let last = grabbed.screen;
  return {
    cursor: "grabbing",
    hint: rest.hint,
    move({ screen }) {
      viewport.moveTo(viewport.projection.panned(screen.x - last.x, screen.y - last.y));
      last = screen;
      return this;
    },
    up: ({ button }) => (button === grabbed.button ? rest : undefined),
  };
}

function zoomKind(from: Pointer, to: Pointer): "Zoom in" | "Zoom out" | "Fit all" {
  if (to.at.x < from.at.x) return "Zoom out";
  return to.at.y > from.at.y ? "Fit all" : "Zoom in";
}

function zoomByBox(viewport: Viewport, from: Pointer, to: Pointer): void {
  const kind = zoomKind(from, to);
  const box = boxBetween(from.at, to.at);
  const { projection } = viewport;
  const near = projection.fitted(box, 1);
  if (kind === "Fit all") viewport.fit();
  else if (kind === "Zoom in") viewport.moveTo(near);
  // What is in sight shrinks to the size of the box.
  else viewport.moveTo(projection.zoomed(Math.max(1, projection.camera.level - near.level), near));
}

function drawZoomBox(frame: Frame, from: Pointer, to: Pointer): void {
  const { context, projection, theme } = frame;
  context.rect(...screenRectangle(projection, boxBetween(from.at, to.at)));
  context.fillStyle = `${theme.accent}20`;
  context.fill();
  strokeWithHalo(frame, theme.accent, 1);
  drawText(frame, zoomKind(from, to), to.screen.x + 12, to.screen.y + 18);
}

/** Dragging down and right zooms in, leftwards zooms out, and up and right fits. */
export function zoomBoxing(
  viewport: Viewport,
  from: Pointer,
  rest: ToolState,
  click: (at: Pointer) => void,
): ToolState {
  let to = from;
  return {
    cursor: "crosshair",
    hint: "Down and right zooms in · Leftwards zooms out · Up and right fits · Esc cancels",
    move(pointer) {
      to = pointer;
      return this;
    },
    up(pointer) {
      if (pointer.button !== from.button) return undefined;
      if (isDrag(from, pointer)) zoomByBox(viewport, from, pointer);
      else click(pointer);
      return rest;
    },
    draw(frame) {
      if (isDrag(from, to)) drawZoomBox(frame, from, to);
    },
  };
}

export function navigation(viewport: Viewport): ToolState {
  const centre = ({ at }: Pointer): void => viewport.moveTo({ ...viewport.projection.camera, ...at });
  return {
    down(pointer) {
      const { button, shift } = pointer;
      if (button === "middle" || (button === "right" && shift)) return panning(viewport, pointer, this);
      return button === "right" ? zoomBoxing(viewport, pointer, this, centre) : undefined;
    },
  };
}

/** One notch of a wheel, in the pixels that browsers report. */
const NOTCH = 100;
const LEVELS_A_NOTCH = LEVELS_PER_OCTAVE / 4;
/** A pinch comes as a wheel with Ctrl, in steps far finer than a notch. */
const COARSEST_PINCH = 40;
const PINCH_GAIN = 6;

/** The wheel zooms at the mouse; with Shift it scrolls vertically, and with Ctrl horizontally. */
export function wheeling(viewport: Viewport): (event: WheelEvent, pointer: Pointer) => void {
  let owed = 0;
  return ({ deltaX, deltaY, deltaMode, ctrlKey }, { at, shift, ctrl }) => {
    const { projection } = viewport;
    const unit = deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : NOTCH / 3;
    // Some systems turn the wheel sideways under Shift.
    const [across, turn] = shift ? [0, (deltaY || deltaX) * unit] : [deltaX * unit, deltaY * unit];
    const isPinch = ctrlKey && Math.abs(turn) < COARSEST_PINCH;
    if (shift) viewport.moveTo(projection.panned(0, -turn));
    else if (ctrl && !isPinch) viewport.moveTo(projection.panned(-turn, 0));
    else if (Math.abs(across) > Math.abs(turn)) viewport.moveTo(projection.panned(-across, 0));
    else {
      owed += (turn / NOTCH) * LEVELS_A_NOTCH * (isPinch ? PINCH_GAIN : 1);
      const levels = Math.round(owed);
      owed -= levels;
      if (levels !== 0) viewport.moveTo(projection.zoomed(levels, at));
    }
  };
}
