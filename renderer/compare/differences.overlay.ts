/** A box round each difference that is too small to see, and the words for the one that is being visited. */
import { colourAgainst } from "../../core/drawing/colours.ts";
import { drawText, type Frame, isInSight, type Overlay, screenRectangle, strokeWithHalo } from "../canvas/overlay.ts";
import { DIFFERENCE_STYLES } from "../canvas/tiles/palettes.ts";
import type { Comparing } from "../canvas/viewport.ts";
import { formatNumber } from "../format.ts";
import { layerTitle } from "../selection/describing.ts";
import { isLayerShown, useLayers } from "../stores/layers.ts";

/** In pixels. */
const SPECK = 4;
const MARK = 9;

function draw(frame: Frame, { result, mode, visited }: Comparing): void {
  const { context, projection, theme } = frame;
  const [sight, visibility] = [projection.box, useLayers.getState()];
  for (const { box, side, layer } of mode === "xor" ? (result?.differences ?? []) : []) {
    const isSpeck = Math.max(box[2] - box[0], box[3] - box[1]) < SPECK * projection.pixel;
    if (!isSpeck || !isInSight(box, sight) || !isLayerShown(visibility, layer)) continue;
    context.strokeStyle = colourAgainst(DIFFERENCE_STYLES[side].colour, theme.backdrop);
    context.strokeRect(...screenRectangle(projection, box, MARK));
  }
  if (!visited || !isInSight(visited.box, sight)) return;
  const [x, y, width, height] = screenRectangle(projection, visited.box, MARK);
  context.rect(x - 3, y - 3, width + 6, height + 6);
  strokeWithHalo(frame, theme.text, 1);
  const words = `${layerTitle(visited.layer)} only in ${visited.side === 0 ? "this" : "the other"}: ${formatNumber(visited.area)} µm²`;
  drawText(frame, words, Math.max(4, x - 3), Math.max(14, y - 10));
}

export default {
  id: "differences",
  order: 25,
  attach: (viewport) => ({
    draw(frame) {
      const { comparing } = viewport.useState.getState();
      if (comparing) draw(frame, comparing);
    },
  }),
} satisfies Overlay;
