/** Colours tiles away from the main thread. Orders are answered in turn. */
import { Painter, type Palette } from "../../../core/drawing/paint.ts";

export interface PaintOrder {
  /** Only when it differs from that of the order before. */
  readonly palette?: Palette;
  readonly masks: Uint8Array;
  readonly column: number;
  readonly row: number;
}

let painter: Painter;

addEventListener("message", ({ data: { palette, masks, column, row } }: MessageEvent<PaintOrder>) => {
  if (palette) painter = new Painter(palette);
  const pixels = painter.paint(masks, column, row);
  postMessage(pixels, { transfer: [pixels.buffer] });
});
