/** What puts painted tiles on a canvas. */
import type { Screen } from "../camera.ts";

/** A painted tile's place on the screen, in device pixels from the lower left. */
export interface Patch {
  /** As `Painter.paint` gives them. They never change, so whatever is made from them can be kept. */
  readonly pixels: Uint8Array<ArrayBuffer>;
  readonly x: number;
  readonly y: number;
  readonly side: number;
}

export interface Picture {
  readonly canvas: HTMLCanvasElement;
  /** The lowest patch first. */
  draw(patches: readonly Patch[], screen: Screen, background: string): void;
  dispose(): void;
}

/** One holder, such as a texture, for each patch on the screen. Those of patches that have left it are used again. */
export class Holders<Holder> {
  readonly #fill: (pixels: Patch["pixels"], spare: Holder | undefined) => Holder;
  readonly #spare: Holder[] = [];
  #held = new Map<Patch["pixels"], Holder>();

  constructor(fill: (pixels: Patch["pixels"], spare: Holder | undefined) => Holder) {
    this.#fill = fill;
  }

  get all(): Holder[] {
    return [...this.#held.values(), ...this.#spare];
  }

  /** In the order of the patches. */
  hold(patches: readonly Patch[]): Holder[] {
    const [before, wanted] = [this.#held, new Set(patches.map(({ pixels }) => pixels))];
    for (const [pixels, holder] of before) if (!wanted.has(pixels)) this.#spare.push(holder);
    this.#held = new Map(
      [...wanted].map((pixels) => [pixels, before.get(pixels) ?? this.#fill(pixels, this.#spare.pop())]),
    );
    return patches.map(({ pixels }) => this.#held.get(pixels) as Holder);
  }
}
