/**
 * Draws any number of solids without holding up input. A step draws as many as the graphics card manages in a moment,
 * on top of the last, and the next waits for it to finish. So a moving picture has the largest, and a still one all.
 */
import { type Camera, Color, LinearSRGBColorSpace, Scene, WebGLRenderer } from "three";
import type { Screen } from "../canvas/camera.ts";
import type { Batch } from "./solids.ts";

const FEWEST_PER_STEP = 12_000;
/** Each step also costs a frame of the whole window, so a picture that stands still takes longer ones. */
const STILL_FACTOR = 3;
const QUICK_MILLISECONDS = 40;
const SLOW_MILLISECONDS = 100;

export interface Painting {
  /** The most important first. */
  readonly batches: readonly Batch[];
  readonly camera: Camera;
  readonly screen: Screen;
  readonly background: string;
}

export class Painter {
  readonly #renderer: WebGLRenderer;
  readonly #scene = new Scene();
  #painting: Painting | undefined;
  #next = 0;
  #solidsPerStep = 4 * FEWEST_PER_STEP;
  #step: { fence: WebGLSync | null; began: number; wasFull: boolean; isFirst: boolean } | undefined;

  /** Throws if there is no WebGL. */
  constructor(canvas: HTMLCanvasElement) {
    this.#renderer = new WebGLRenderer({ canvas, antialias: true, preserveDrawingBuffer: true });
    this.#renderer.outputColorSpace = LinearSRGBColorSpace;
    this.#renderer.autoClear = false;
    this.#renderer.sortObjects = false;
  }

  get isComplete(): boolean {
    return this.#next >= (this.#painting?.batches.length ?? 0);
  }

  /** The share of the batches that have been drawn. */
  get progress(): number {
    return this.isComplete ? 1 : this.#next / (this.#painting?.batches.length ?? 1);
  }

  /** False while the graphics card is at work on the last step. */
  isReady(): boolean {
    if (!this.#step) return true;
    const gl = this.#renderer.getContext() as WebGL2RenderingContext;
    const { fence, began, wasFull, isFirst } = this.#step;
    // A fence of a context that was lost never passes.
    const isAlive = fence !== null && gl.isSync(fence);
    if (isAlive && gl.getSyncParameter(fence, gl.SYNC_STATUS) === gl.UNSIGNALED) return false;
    if (isAlive) gl.deleteSync(fence);
    const took = (performance.now() - began) / (isFirst ? 1 : STILL_FACTOR);
    if (took > SLOW_MILLISECONDS) this.#solidsPerStep = Math.max(FEWEST_PER_STEP, this.#solidsPerStep / 2);
    else if (took < QUICK_MILLISECONDS && wasFull) this.#solidsPerStep *= 1.5;
    this.#step = undefined;
    return true;
  }

  begin(painting: Painting): void {
    const renderer = this.#renderer;
    const { width, height } = painting.screen;
    if (renderer.domElement.width !== width || renderer.domElement.height !== height)
      renderer.setSize(width, height, false);
    [this.#painting, this.#next] = [painting, 0];
    renderer.setClearColor(new Color().setStyle(painting.background, LinearSRGBColorSpace));
    renderer.clear();
    this.goOn();
  }

  goOn(): void {
    if (!this.#painting) return;
    const { batches, camera } = this.#painting;
    const isFirst = this.#next === 0;
    const most = this.#solidsPerStep * (isFirst ? 1 : STILL_FACTOR);
    for (let solids = 0; !this.isComplete && solids < most; this.#next++) {
      this.#scene.add(batches[this.#next].mesh);
      solids += batches[this.#next].count;
    }
    this.#renderer.render(this.#scene, camera);
    this.#scene.clear();
    const gl = this.#renderer.getContext() as WebGL2RenderingContext;
    this.#step = {
      fence: gl.fenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0),
      began: performance.now(),
      isFirst,
      wasFull: !this.isComplete,
    };
    gl.flush();
  }

  dispose(): void {
    this.#renderer.dispose();
    // Browsers allow few contexts, and are slow to collect them.
    this.#renderer.forceContextLoss();
  }
}
