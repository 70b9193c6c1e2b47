/** The zoom box on the left button. */
import { SquareDashedMousePointer } from "lucide-react";
import { LEVELS_PER_OCTAVE } from "../../core/drawing/tile.ts";
import { zoomBoxing } from "./navigation.ts";
import type { Pointer, Tool, ToolState } from "./tool.ts";

export default {
  id: "zoom",
  title: "Zoom box",
  icon: SquareDashedMousePointer,
  order: 12,
  start(viewport): ToolState {
    const click = ({ at, shift }: Pointer): void =>
      viewport.moveTo(viewport.projection.zoomed(shift ? LEVELS_PER_OCTAVE : -LEVELS_PER_OCTAVE, at));
    return {
      cursor: "zoom-in",
      hint: "Drag a box or click to zoom in · Shift+click to zoom out · Esc to leave",
      down(pointer) {
        return pointer.button === "left" ? zoomBoxing(viewport, pointer, this, click) : undefined;
      },
    };
  },
} satisfies Tool;
