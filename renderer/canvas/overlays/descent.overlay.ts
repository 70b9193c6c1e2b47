/** The bounds of the cell that has been descended into. */
import { type Overlay, screenRectangle } from "../overlay.ts";

export default {
  id: "descent",
  order: 10,
  attach: (viewport) => ({
    draw({ context, projection, theme }) {
      const box = viewport.useState.getState().descent?.box;
      if (!box) return;
      const [x, y, width, height] = screenRectangle(projection, box, 6);
      context.setLineDash([5, 4]);
      context.strokeStyle = theme.accent;
      context.strokeRect(x - 3, y - 3, width + 6, height + 6);
    },
  }),
} satisfies Overlay;
