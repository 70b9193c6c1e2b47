/** A picture that outlives its WebGL context. While there is none, it draws without, so the layout never goes blank. */
import { log } from "../../stores/log.ts";
import type { Screen } from "../camera.ts";
import { GpuPicture } from "./gpu-picture.ts";
import { wantsWebGl } from "./graphics.ts";
import type { Patch, Picture } from "./picture.ts";
import { PlainPicture } from "./plain-picture.ts";

const NO_WEBGL = "WebGL 2 is turned off or missing, so the layout is drawn without the graphics card.";
const CONTEXT_LOST = "The graphics driver dropped this canvas. It is drawn without the graphics card meanwhile.";
/** A browser that has too many contexts drops the oldest, so canvases that ask again and again would evict each other. */
const MOST_RETRIES = 2;
const RETRY_MILLISECONDS = 5000;

export class LastingPicture {
  /** Present while a lost context is awaited. */
  notice: string | undefined;
  readonly #host: HTMLElement;
  readonly #onChange: () => void;
  #shown: Picture | undefined;
  #gpu: GpuPicture | undefined;
  #retries = 0;
  #timer: ReturnType<typeof setTimeout> | undefined;

  /** Its canvas is the first child of `host`. After `onChange` it must be drawn again. */
  constructor(host: HTMLElement, onChange: () => void) {
    this.#host = host;
    this.#onChange = onChange;
  }

  draw(patches: readonly Patch[], screen: Screen, background: string): void {
    if (!this.#shown) this.#start();
    this.#shown?.draw(patches, screen, background);
  }

  dispose(): void {
    clearTimeout(this.#timer);
    const pictures = new Set([this.#shown, this.#gpu]);
    this.#gpu = undefined;
    for (const picture of pictures) picture?.dispose();
  }

  #start(): void {
    this.#gpu?.dispose();
    this.#gpu = undefined;
    try {
      if (wantsWebGl()) this.#gpu = new GpuPicture();
    } catch {
      log(NO_WEBGL);
    }
    const gpu = this.#gpu;
    gpu?.canvas.addEventListener("webglcontextlost", () => gpu === this.#gpu && this.#lose());
    gpu?.canvas.addEventListener("webglcontextrestored", () => gpu === this.#gpu && this.#show(gpu));
    this.#show(gpu ?? new PlainPicture());
  }

  #lose(): void {
    log(CONTEXT_LOST);
    this.#show(new PlainPicture(), CONTEXT_LOST);
    const retry = (): void => (++this.#retries > MOST_RETRIES ? this.#show(new PlainPicture()) : this.#start());
    this.#timer = setTimeout(retry, RETRY_MILLISECONDS);
  }

  #show(picture: Picture, notice?: string): void {
    clearTimeout(this.#timer);
    this.#shown?.canvas.remove();
    this.#shown = picture;
    this.notice = notice;
    this.#host.prepend(picture.canvas);
    this.#onChange();
  }
}
