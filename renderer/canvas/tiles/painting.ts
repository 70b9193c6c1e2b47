/** The colours of a canvas, and the worker that lays them on its tiles. */
import type { LayerStyle } from "../../../core/drawing/layer-styles.ts";
import type { Ink, Palette } from "../../../core/drawing/paint.ts";
import { CELL_BOXES } from "../../../core/drawing/tile.ts";
import type { SceneSummary } from "../../../main/service/protocol.ts";
import { isLayerShown, type LayerVisibility } from "../../stores/layers.ts";
import { reportError } from "../../stores/log.ts";
import type { Theme } from "../../stores/theme.ts";
import type { PaintOrder } from "./paint-worker.ts";

export function paletteOf(
  scene: SceneSummary,
  styles: readonly LayerStyle[],
  visibility: LayerVisibility,
  theme: Theme,
  ratio: number,
): Palette {
  const indexes = new Map(scene.layers.map((key, index) => [key, index]));
  const inks = styles.flatMap(({ key, colour, frame, stipple, faint }): Ink[] => {
    const layer = indexes.get(key);
    // A faint layer that is shown alone has nothing to hide.
    const ink = { colour, frame, stipple, faint: faint && !visibility.solo };
    return layer !== undefined && isLayerShown(visibility, key) ? [{ ...ink, layer }] : [];
  });
  const boxes = { colour: theme.muted, frame: theme.muted, stipple: ["."], faint: false };
  inks.unshift({ ...boxes, layer: scene.layers.indexOf(CELL_BOXES) });
  return { background: theme.canvas, backdrop: theme.backdrop, dotSize: Math.max(1, Math.round(ratio)), inks };
}

let worker: Worker | undefined;
let lastPalette: Palette | undefined;
const waiting: ((pixels: Uint8Array) => void)[] = [];

export function paintTile(palette: Palette, masks: Uint8Array, column: number, row: number): Promise<Uint8Array> {
  if (!worker) {
    worker = new Worker(new URL("./paint-worker.ts", import.meta.url), { type: "module" });
    worker.onmessage = ({ data }) => waiting.shift()?.(data);
    worker.onerror = () => reportError("The layout cannot be coloured. Reload the window.");
  }
  worker.postMessage({
    palette: palette === lastPalette ? undefined : palette,
    masks,
    column,
    row,
  } satisfies PaintOrder);
  lastPalette = palette;
  return new Promise((resolve) => waiting.push(resolve));
}
