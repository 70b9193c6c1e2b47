/** An element's size in device pixels, and a canvas that matches it. */
import type { Screen } from "./camera.ts";

/** Calls back whenever the element has a new size, unless that is none. Returns a function that stops it. */
export function watchScreen(element: HTMLElement, onResize: (screen: Screen) => void): () => void {
  const observer = new ResizeObserver(([{ contentRect, devicePixelContentBoxSize }]) => {
    const ratio = devicePixelRatio;
    const [exact] = devicePixelContentBoxSize ?? [];
    // Under an emulated density, the count is of the real screen's pixels.
    const count = (length: number, counted = Infinity): number =>
      Math.abs(counted - length * ratio) <= 1 ? counted : Math.round(length * ratio);
    const [width, height] = [count(contentRect.width, exact?.inlineSize), count(contentRect.height, exact?.blockSize)];
    if (width > 0 && height > 0) onResize({ width, height, ratio });
  });
  // Device pixels also change when the window moves to another monitor. Safari cannot count them.
  const isCounted = "devicePixelContentBoxSize" in ResizeObserverEntry.prototype;
  observer.observe(element, { box: isCounted ? "device-pixel-content-box" : "content-box" });
  return () => observer.disconnect();
}

/** Gives the canvas's context, cleared and in CSS pixels. */
export function fitCanvas(canvas: HTMLCanvasElement, { width, height, ratio }: Screen): CanvasRenderingContext2D {
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  const context = canvas.getContext("2d") as CanvasRenderingContext2D;
  context.reset();
  context.scale(ratio, ratio);
  return context;
}
