/** A small layout whose every figure is known, and a mouse that is aimed in micrometres. */
import { join } from "node:path";
import type { Library } from "../../core/cells/library.ts";
import { Project } from "../../main/project/project.ts";
import { loadTechnology } from "../../main/technologies.ts";
import { testFolder } from "../support/processes.ts";
import { drawView, libraryOf, place } from "../support/random-hierarchies.ts";
import type { Picture, TrialWindow } from "./window.ts";

const scmos = loadTechnology("scmos");

export const [METAL1, METAL2, METAL3] = ["metal1", "metal2", "metal3"].map((name) => ({
  key: scmos.layers.get(name)?.key ?? "",
  colour: scmos.display.get(name)?.frame ?? "",
}));

/**
 *     20  ┌─────────────── metal3 ───────────────┐
 *     18  └──────────────────────────────────────┘
 *     14     ┌─ pad ──┐        ┌─ pad ──┐           pair, at (2, 4), holds two pads of metal1, each with a square of metal2
 *      4     └────────┘        └────────┘
 *         0  2        12       20       30      `width`
 */
export function yard(width = 40_000): Library {
  const pad = drawView({ [METAL1.key]: [[0, 0, 10_000, 10_000]], [METAL2.key]: [[2000, 2000, 5000, 5000]] });
  const pair = drawView(
    {},
    { instances: [place("pad", {}, { name: "left" }), place("pad", { x: 28_000, angle: 90 }, { name: "right" })] },
  );
  const top = drawView(
    {
      [METAL3.key]: (shapes) => {
        const index = shapes.addBox(0, 18_000, width, 20_000);
        shapes.addNote({ kind: "box", index, net: "<b>supply</b>", properties: [{ name: 7, value: "wide" }] });
      },
    },
    { instances: [place("pair", { x: 2000, y: 4000 })] },
  );
  return libraryOf({ pad, pair, top });
}

export function storedYard(library = yard()): string {
  const path = join(testFolder(), "yard.cuttle");
  Project.create(path, { library, technologySource: scmos.source }).close();
  return path;
}

/** True until the camera moves. */
export class Aim {
  readonly #window: TrialWindow;
  readonly #corner: { x: number; y: number };
  readonly #origin: readonly number[];
  readonly #pixel: number;

  private constructor(window: TrialWindow, corner: { x: number; y: number }, origin: number[], pixel: number) {
    this.#window = window;
    this.#corner = corner;
    this.#origin = origin;
    this.#pixel = pixel;
  }

  static async take(window: TrialWindow): Promise<Aim> {
    await window.canvas.and(window.page.locator("[aria-busy=false]")).waitFor();
    const [[left, top], [right]] = [await window.positionAt(10, 10), await window.positionAt(510, 10)];
    const pixel = (right - left) / 500;
    return new Aim(
      window,
      (await window.canvas.boundingBox()) ?? { x: 0, y: 0 },
      [left - 10 * pixel, top + 10 * pixel],
      pixel,
    );
  }

  /** On the canvas. */
  pixelOf(x: number, y: number): [number, number] {
    return [Math.round((x - this.#origin[0]) / this.#pixel), Math.round((this.#origin[1] - y) / this.#pixel)];
  }

  move(x: number, y: number): Promise<void> {
    const [across, down] = this.pixelOf(x, y);
    return this.#window.page.mouse.move(this.#corner.x + across, this.#corner.y + down);
  }

  /** With more than one point, drags from the first to the last. */
  async click(points: readonly (readonly [number, number])[], key?: string): Promise<void> {
    const { mouse, keyboard } = this.#window.page;
    if (key) await keyboard.down(key);
    for (const [index, [x, y]] of points.entries()) {
      await this.move(x, y);
      if (index === 0) await mouse.down();
    }
    await mouse.up();
    if (key) await keyboard.up(key);
  }

  /** How many pixels in a box of the layout pass the test. */
  count(picture: Picture, [x1, y1, x2, y2]: readonly number[], isWanted: (colour: string) => boolean): number {
    const [[left, top], [right, bottom]] = [this.pixelOf(x1, y2), this.pixelOf(x2, y1)];
    let count = 0;
    for (let y = top; y <= bottom; y++)
      for (let x = left; x <= right; x++) if (isWanted(picture.colourAt(x, y))) count++;
    return count;
  }
}

/** Text and selections are white on the dark theme, and no layer is. */
export function isWhite(colour: string): boolean {
  return Buffer.from(colour.slice(1), "hex").every((part) => part > 170);
}
