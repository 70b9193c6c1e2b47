/** The scale bar, always in the lower left corner. */

import { roundLength } from "../../../core/geometry/units.ts";
import { formatLength } from "../../format.ts";
import type { Frame, Overlay } from "../overlay.ts";

const LONGEST = 140;
const INSET = 10;
const PADDING = 8;

function draw({ context, projection, theme }: Frame): void {
  const length = roundLength(LONGEST * projection.pixel);
  const width = Math.round(length / projection.pixel);
  const text = formatLength(length);
  const [left, middle] = [INSET + PADDING, Math.round(projection.height) - INSET - 11];
  context.roundRect(INSET, middle - 11, width + context.measureText(text).width + 3 * PADDING, 22, 5);
  context.fillStyle = `${theme.canvas}e0`;
  context.fill();
  context.fillStyle = theme.text;
  context.fillRect(left, middle, width, 1);
  for (const x of [left, left + width]) context.fillRect(x, middle - 4, 1, 9);
  context.textBaseline = "middle";
  context.fillText(text, left + width + PADDING, middle + 1);
}

export default { id: "scale-bar", order: 90, attach: () => ({ draw }) } satisfies Overlay;
