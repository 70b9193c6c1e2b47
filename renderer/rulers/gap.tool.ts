/** Measures, with one click, the gap or the width that the mouse is in. */
import { RulerDimensionLine } from "lucide-react";
import type { Position } from "../../main/service/canvas/protocol.ts";
import { usePointer } from "../canvas/viewports.ts";
import { reportError } from "../stores/log.ts";
import type { Tool, ToolState } from "../tools/tool.ts";
import { askGap, measureGapAt, removeLastRuler } from "./measuring.ts";
import { drawRuler } from "./rulers.overlay.ts";
import { Follower } from "./snapping.ts";

export default {
  id: "gap",
  title: "Measure a gap",
  icon: RulerDimensionLine,
  order: 14,
  keys: ["Shift+R"],
  start(viewport, redraw): ToolState {
    const preview = new Follower<Position[]>(redraw);
    return {
      cursor: "crosshair",
      hint: "Click between two edges to keep the measure · Backspace removes the last · Ctrl+K clears",
      move({ at }) {
        preview.follow(() => askGap(viewport, at));
        return this;
      },
      down({ button, at }) {
        if (button !== "left") return undefined;
        measureGapAt(viewport, at).catch(reportError);
        return this;
      },
      key(chord) {
        if (chord !== "Backspace") return undefined;
        removeLastRuler(viewport);
        return this;
      },
      draw(frame) {
        const [from, to] = preview.answer ?? [];
        frame.context.globalAlpha = 0.85;
        if (from && usePointer.getState().at) drawRuler(frame, { from, to });
      },
    };
  },
} satisfies Tool;
