/** A viewport on the screen: the layout's tiles on one canvas, and the overlays on another above it. Draws on demand. */
import { create } from "zustand";
import type { Palette } from "../../core/drawing/paint.ts";
import { features } from "../registry.ts";
import { messageOf, ServiceError } from "../service/client.ts";
import { useDocument } from "../stores/document.ts";
import { useLayers } from "../stores/layers.ts";
import { useSession } from "../stores/session.ts";
import { useChanges, watch } from "../stores/store.ts";
import { useTheme } from "../stores/theme.ts";
import { ToolRunner } from "../tools/runner.ts";
import type { AttachedOverlay } from "./overlay.ts";
import { paletteOf } from "./tiles/painting.ts";
import { Picture } from "./tiles/picture.ts";
import { TileCache } from "./tiles/tile-cache.ts";
import type { Subject, Viewport } from "./viewport.ts";

const NO_WEBGL = "The layout cannot be drawn, because WebGL 2 is turned off or missing in this browser.";
const CONTEXT_LOST = "The graphics driver dropped this canvas. It comes back as soon as the driver allows.";
const PICTURE_CHANGED = 409;

export class Stage {
  /** Why the picture is missing or partial. */
  readonly useProblem = create<string | undefined>(() => undefined);
  readonly #viewport: Viewport;
  readonly #host: HTMLElement;
  readonly #layout = document.createElement("canvas");
  readonly #above = document.createElement("canvas");
  readonly #tiles = new TileCache(() => this.#invalidate(true));
  readonly #overlays: readonly AttachedOverlay[];
  readonly #stops: (() => void)[];
  #picture: Picture | undefined;
  #graphicsProblem: string | undefined;
  #palette: { inputs: unknown[]; palette: Palette } | undefined;
  #frame: number | undefined;
  #isPictureOld = true;

  /** `host` carries `aria-busy` for as long as the picture is unfinished. */
  constructor(viewport: Viewport, host: HTMLElement) {
    this.#viewport = viewport;
    this.#host = host;
    host.append(this.#layout, this.#above);
    this.#startGraphics();
    const [redraw, repaint] = [() => this.#invalidate(false), () => this.#invalidate(true)];
    this.#overlays = [
      ...features.overlays.map((overlay) => overlay.attach(viewport, redraw)),
      new ToolRunner(viewport, host, redraw),
    ];
    const observer = new ResizeObserver(([entry]) => this.#resize(entry));
    // Device pixels also change when the window moves to another monitor. Safari cannot count them.
    const isCounted = "devicePixelContentBoxSize" in ResizeObserverEntry.prototype;
    observer.observe(host, { box: isCounted ? "device-pixel-content-box" : "content-box" });
    const sources = [viewport.useState, viewport.useProjection, useDocument, useLayers, useTheme];
    this.#stops = [
      ...sources.map((store) => store.subscribe(repaint)),
      useChanges.subscribe(redraw),
      watch(
        useSession,
        ({ connection }) => connection,
        () => this.#tiles.retry(),
      ),
      () => observer.disconnect(),
    ];
  }

  dispose(): void {
    for (const stop of this.#stops) stop();
    for (const overlay of this.#overlays) overlay.detach?.();
    this.#tiles.clear();
    this.#picture?.dispose();
    cancelAnimationFrame(this.#frame ?? 0);
    // As if a frame were always on its way, so that nothing late asks for another.
    this.#frame = 0;
    this.#host.replaceChildren();
  }

  #startGraphics(): void {
    try {
      this.#picture = new Picture(this.#layout);
    } catch {
      this.#graphicsProblem = NO_WEBGL;
    }
    for (const [type, problem] of [["webglcontextlost", CONTEXT_LOST], ["webglcontextrestored"]]) {
      this.#layout.addEventListener(type, () => {
        this.#graphicsProblem = problem;
        this.#invalidate(true);
      });
    }
  }

  #resize({ contentRect, devicePixelContentBoxSize }: ResizeObserverEntry): void {
    const ratio = devicePixelRatio;
    const [exact] = devicePixelContentBoxSize ?? [];
    // Under an emulated density, the count is of the real screen's pixels.
    const count = (length: number, counted = Infinity): number =>
      Math.abs(counted - length * ratio) <= 1 ? counted : Math.round(length * ratio);
    const [width, height] = [count(contentRect.width, exact?.inlineSize), count(contentRect.height, exact?.blockSize)];
    if (width === 0 || height === 0) return;
    this.#viewport.resize({ width, height, ratio });
    // At once, or this frame would show the old picture stretched.
    cancelAnimationFrame(this.#frame ?? 0);
    this.#draw();
  }

  #invalidate(isPictureOld: boolean): void {
    this.#isPictureOld ||= isPictureOld;
    if (isPictureOld) this.#host.ariaBusy = "true";
    this.#frame ??= requestAnimationFrame(() => this.#draw());
  }

  #draw(): void {
    this.#frame = undefined;
    if (this.#host.clientWidth === 0) return;
    if (this.#isPictureOld) this.#drawPicture();
    this.#drawOverlays();
  }

  #paletteFor({ scene }: Subject): Palette {
    const styles = useDocument.getState().contents?.layers ?? [];
    const { ratio } = this.#viewport.projection.screen;
    const inputs: Parameters<typeof paletteOf> = [scene, styles, useLayers.getState(), useTheme.getState(), ratio];
    const kept = this.#palette;
    if (kept && inputs.every((input, index) => input === kept.inputs[index])) return kept.palette;
    this.#palette = { inputs, palette: paletteOf(...inputs) };
    return this.#palette.palette;
  }

  #drawPicture(): void {
    this.#isPictureOld = false;
    const { projection } = this.#viewport;
    const { subject, depth } = this.#viewport.useState.getState();
    if (!subject) this.#tiles.clear();
    const patches = subject
      ? this.#tiles.update({ subject, depth, projection, palette: this.#paletteFor(subject) })
      : [];
    this.#picture?.draw(patches, projection.screen, useTheme.getState().canvas);
    this.#host.ariaBusy = String(!subject || !this.#tiles.isComplete);
    const { problem } = this.#tiles;
    const status = problem instanceof ServiceError ? problem.status : undefined;
    if (status === PICTURE_CHANGED) void this.#viewport.show(this.#viewport.address);
    // A lost service is announced once, for the whole window.
    const isOurs = problem && status !== PICTURE_CHANGED && status !== 0;
    this.useProblem.setState(this.#graphicsProblem ?? (isOurs ? messageOf(problem) : undefined), true);
  }

  #drawOverlays(): void {
    const { projection, subject } = this.#viewport;
    const { width, height, ratio } = projection.screen;
    const canvas = this.#above;
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    const context = canvas.getContext("2d") as CanvasRenderingContext2D;
    context.reset();
    if (!subject) return;
    const theme = useTheme.getState();
    context.scale(ratio, ratio);
    context.font = `11px ${theme.fontFamily}`;
    for (const overlay of this.#overlays) {
      context.save();
      context.beginPath();
      overlay.draw({ context, projection, subject, theme });
      context.restore();
    }
  }
}
