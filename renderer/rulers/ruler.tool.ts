/** Lays a ruler between two clicks, or along a drag. Two clicks in one place measure the gap there. */
import { Ruler } from "lucide-react";
import type { Snapped } from "../../main/service/canvas/protocol.ts";
import type { Viewport } from "../canvas/viewport.ts";
import { usePointer } from "../canvas/viewports.ts";
import { reportError } from "../stores/log.ts";
import { isDrag, type Pointer, type Tool, type ToolState } from "../tools/tool.ts";
import { layRuler, measureGapAt, removeLastRuler } from "./measuring.ts";
import { drawRuler } from "./rulers.overlay.ts";
import { drawSnap, Follower, snapPointer } from "./snapping.ts";

function stretching(viewport: Viewport, redraw: () => void, first: Pointer, rest: ToolState): ToolState {
  const start = snapPointer(viewport, first);
  const endsAt = async (pointer: Pointer): Promise<{ from: Snapped; to: Snapped } | undefined> => {
    const from = await start;
    const to = from && (await snapPointer(viewport, pointer, from));
    return from && to && { from, to };
  };
  const preview = new Follower<{ from: Snapped; to: Snapped }>(redraw);
  let last = first;
  // The view may have been zoomed since the first click.
  const hasLeft = (pointer: Pointer): boolean =>
    isDrag({ ...first, screen: viewport.projection.toScreen(first.at) }, pointer);
  const finish = (pointer: Pointer): ToolState => {
    const lay = async (): Promise<void> => {
      const ends = await endsAt(pointer);
      if (ends) layRuler(viewport, ends.from, ends.to);
    };
    (hasLeft(pointer) ? lay() : measureGapAt(viewport, first.at)).catch(reportError);
    return rest;
  };
  preview.follow(() => endsAt(first));
  return {
    cursor: "crosshair",
    hint: "Click the other end · Shift keeps it orthogonal, Ctrl diagonal, both free · Esc cancels",
    move(pointer) {
      last = pointer;
      preview.follow(() => endsAt(pointer));
      return this;
    },
    down: (pointer) => (pointer.button === "left" ? finish(pointer) : undefined),
    up: (pointer) => (pointer.button === "left" && hasLeft(pointer) ? finish(pointer) : undefined),
    key(chord) {
      if (chord === "Enter") return finish(last);
      return chord === "Backspace" ? rest : undefined;
    },
    draw(frame) {
      if (!preview.answer) return;
      drawRuler(frame, preview.answer);
      drawSnap(frame, preview.answer.to);
    },
  };
}

export default {
  id: "ruler",
  title: "Ruler",
  icon: Ruler,
  order: 13,
  keys: ["R"],
  start(viewport, redraw): ToolState {
    let preview = new Follower<Snapped>(redraw);
    return {
      cursor: "crosshair",
      hint: "Click to start a ruler · Double-click measures a gap · Backspace removes the last · Ctrl+K clears",
      move(pointer) {
        preview.follow(() => snapPointer(viewport, pointer));
        return this;
      },
      down(pointer) {
        if (pointer.button !== "left") return undefined;
        preview = new Follower(redraw);
        return stretching(viewport, redraw, pointer, this);
      },
      key(chord) {
        if (chord !== "Backspace") return undefined;
        removeLastRuler(viewport);
        return this;
      },
      draw(frame) {
        if (preview.answer && usePointer.getState().at) drawSnap(frame, preview.answer);
      },
    };
  },
} satisfies Tool;
