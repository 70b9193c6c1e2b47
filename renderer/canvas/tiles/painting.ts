/** The worker that lays colours on tiles. */
import type { Palette } from "../../../core/drawing/paint.ts";
import { reportError } from "../../stores/log.ts";
import type { PaintOrder } from "./paint-worker.ts";
import type { Patch } from "./picture.ts";

let worker: Worker | undefined;
let lastPalette: Palette | undefined;
const waiting: ((pixels: Patch["pixels"]) => void)[] = [];

export function paintWorker(): Worker {
  if (worker) return worker;
  worker = new Worker(new URL("./paint-worker.ts", import.meta.url), { type: "module" });
  worker.onmessage = ({ data }) => waiting.shift()?.(data);
  worker.onerror = () => reportError("The layout cannot be coloured. Reload the window.");
  return worker;
}

export function paintTile(palette: Palette, masks: Uint8Array, column: number, row: number): Promise<Patch["pixels"]> {
  paintWorker().postMessage({
    palette: palette === lastPalette ? undefined : palette,
    masks,
    column,
    row,
  } satisfies PaintOrder);
  lastPalette = palette;
  return new Promise((resolve) => waiting.push(resolve));
}
