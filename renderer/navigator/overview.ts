/** The whole of a viewport's subject in small, with the part in sight marked. A click or a drag moves that part. */
import { Projection, type Screen } from "../canvas/camera.ts";
import { screenRectangle } from "../canvas/overlay.ts";
import { fitCanvas, watchScreen } from "../canvas/screen.ts";
import { paletteKeeper, usualLooks } from "../canvas/tiles/palettes.ts";
import { PlainPicture } from "../canvas/tiles/plain-picture.ts";
import { TileCache } from "../canvas/tiles/tile-cache.ts";
import type { Viewport } from "../canvas/viewport.ts";
import { useDocument } from "../stores/document.ts";
import { useLayers } from "../stores/layers.ts";
import { useTheme } from "../stores/theme.ts";

/** The share of the panel that the layout fills. */
const FIT = 0.9;
/** In pixels, so that a close view can still be found. */
const SMALLEST_MARK = 6;

export class Overview {
  readonly #viewport: Viewport;
  readonly #host: HTMLElement;
  // It is small and seldom changes, so it leaves the few WebGL contexts to the canvases.
  readonly #picture = new PlainPicture();
  readonly #above = document.createElement("canvas");
  readonly #tiles = new TileCache(() => this.#invalidate(true));
  readonly #paletteFor = paletteKeeper();
  readonly #stops: (() => void)[];
  #screen: Screen | undefined;
  #frame: number | undefined;
  #isPictureOld = true;

  constructor(viewport: Viewport, host: HTMLElement) {
    this.#viewport = viewport;
    this.#host = host;
    host.append(this.#picture.canvas, this.#above);
    const repaint = (): void => this.#invalidate(true);
    const listening = new AbortController();
    for (const type of ["pointerdown", "pointermove"] as const) {
      host.addEventListener(type, (event) => this.#steer(event), { signal: listening.signal });
    }
    this.#stops = [
      ...[viewport.useState, useDocument, useLayers, useTheme].map((store) => store.subscribe(repaint)),
      viewport.useProjection.subscribe(() => this.#invalidate(false)),
      viewport.useDrawn.subscribe(repaint),
      watchScreen(host, (screen) => {
        this.#screen = screen;
        repaint();
      }),
      () => listening.abort(),
    ];
  }

  dispose(): void {
    for (const stop of this.#stops) stop();
    this.#tiles.clear();
    cancelAnimationFrame(this.#frame ?? 0);
    // As if a frame were always on its way, so that nothing late asks for another.
    this.#frame = 0;
    this.#host.replaceChildren();
  }

  get #projection(): Projection | undefined {
    const { subject, projection } = this.#viewport;
    if (!subject?.scene.box || !this.#screen) return undefined;
    const camera = new Projection(projection.camera, this.#screen, subject.dbu).fitted(subject.scene.box, FIT);
    return new Projection(camera, this.#screen, subject.dbu);
  }

  #steer({ type, buttons, pointerId, offsetX: x, offsetY: y }: PointerEvent): void {
    const at = this.#projection?.toLayout({ x, y });
    if (type === "pointerdown") this.#host.setPointerCapture(pointerId);
    if (at && buttons === 1 && this.#host.hasPointerCapture(pointerId))
      this.#viewport.moveTo({ ...this.#viewport.projection.camera, ...at });
  }

  #invalidate(isPictureOld: boolean): void {
    this.#isPictureOld ||= isPictureOld;
    this.#frame ??= requestAnimationFrame(() => {
      this.#frame = undefined;
      if (!this.#screen) return;
      if (this.#isPictureOld) this.#drawPicture(this.#screen);
      this.#drawMark(this.#screen);
    });
  }

  #drawPicture(screen: Screen): void {
    this.#isPictureOld = false;
    const [{ subject }, projection] = [this.#viewport, this.#projection];
    const isDue = subject && projection && this.#viewport.useDrawn.getState().scene === subject.scene.id;
    if (!isDue && subject && this.#tiles.holds(subject)) return;
    const palette = isDue && this.#paletteFor(usualLooks(subject.scene, screen.ratio));
    const patches = palette ? this.#tiles.update({ subject, levels: subject.address, projection, palette }) : [];
    this.#picture.draw(patches, screen, useTheme.getState().canvas);
    this.#host.ariaBusy = String(!isDue || !this.#tiles.isComplete);
  }

  #drawMark(screen: Screen): void {
    const [context, projection] = [fitCanvas(this.#above, screen), this.#projection];
    if (!projection) return;
    const [sight, whole] = [this.#viewport.projection.box, this.#viewport.subject?.scene.box ?? []];
    if (whole.every((side, at) => (at < 2 ? side >= sight[at] : side <= sight[at]))) return;
    const { accent, canvas } = useTheme.getState();
    const mark = screenRectangle(projection, sight, SMALLEST_MARK);
    context.rect(0, 0, projection.width, projection.height);
    context.rect(...mark);
    context.fillStyle = `${canvas}80`;
    context.fill("evenodd");
    for (const [colour, width] of [
      [canvas, 3],
      [accent, 1],
    ] as const) {
      Object.assign(context, { strokeStyle: colour, lineWidth: width });
      context.strokeRect(...mark);
    }
  }
}
