/** Puts tiles on the screen with the 2-D API: for small pictures, and for when WebGL cannot be had. */
import { TILE_SIDE } from "../../../core/drawing/tile.ts";
import type { Screen } from "../camera.ts";
import { Holders, type Patch, type Picture } from "./picture.ts";

export class PlainPicture implements Picture {
  readonly canvas = document.createElement("canvas");
  readonly #images = new Holders<OffscreenCanvas>((pixels, image = new OffscreenCanvas(TILE_SIDE, TILE_SIDE)) => {
    image.getContext("2d")?.putImageData(new ImageData(new Uint8ClampedArray(pixels.buffer), TILE_SIDE), 0, 0);
    return image;
  });

  draw(patches: readonly Patch[], { width, height }: Screen, background: string): void {
    const { canvas } = this;
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    const context = canvas.getContext("2d", { alpha: false }) as CanvasRenderingContext2D;
    context.setTransform(1, 0, 0, -1, 0, height);
    context.fillStyle = background;
    context.fillRect(0, 0, width, height);
    for (const [index, image] of this.#images.hold(patches).entries()) {
      const { x, y, side } = patches[index];
      context.imageSmoothingEnabled = side < TILE_SIDE;
      context.drawImage(image, x, y, side, side);
    }
  }

  dispose(): void {
    this.#images.hold([]);
  }
}
