/** Where the 3-D view's section lies, on a canvas beside it. */
import { type Overlay, strokeWithHalo } from "../canvas/overlay.ts";
import { sectionOf } from "./arrangement.ts";
import { useExtrusion } from "./extrusions.ts";
import { useStackSettings } from "./stack-settings.ts";

export default {
  id: "section",
  order: 35,
  attach: () => ({
    draw(frame) {
      const { context, projection, subject, theme } = frame;
      const { shown, isInSight } = useExtrusion.getState();
      if (!isInSight || shown?.subject.scene.id !== subject.scene.id) return;
      const section = sectionOf(shown.extrusion, useStackSettings.getState());
      if (!section) return;
      const { x1, y1, x2, y2 } = shown.extrusion.window;
      const at = section.position + (section.axis === "x" ? x1 + x2 : y1 + y2) / 2;
      const ends = section.axis === "x" ? [y1, y2].map((y) => [at, y]) : [x1, x2].map((x) => [x, at]);
      for (const [x, y] of ends) {
        const point = projection.toScreen({ x: x * subject.dbu, y: y * subject.dbu });
        context.lineTo(point.x, point.y);
      }
      context.setLineDash([10, 4, 2, 4]);
      strokeWithHalo(frame, theme.accent, 1.5);
    },
  }),
} satisfies Overlay;
