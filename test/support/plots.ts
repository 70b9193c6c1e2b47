/** Makes checkplots of small layouts, and reads their pixels back. */
import { join } from "node:path";
import { inflateSync } from "node:zlib";
import type { Library } from "../../core/cells/library.ts";
import type { Box } from "../../core/geometry/box.ts";
import { type PlotResult, plotJob } from "../../main/jobs/definitions/plot.ts";
import type { JobRequest } from "../../main/jobs/request.ts";
import { type JobOutcome, runJob } from "../../main/jobs/run-job.ts";
import { testFolder } from "./processes.ts";
import { drawView, libraryOf, place } from "./random-hierarchies.ts";

export function plot(
  library: Library,
  name: string,
  options: object = {},
  request: JobRequest = {},
): Promise<JobOutcome<PlotResult>> {
  const folder = testFolder();
  const source = { path: join(folder, "chip.gds"), library };
  return runJob(plotJob, { ...request, jobs: 1, options: { output: join(folder, name), ...options } }, { source });
}

/** Three squares of 40 µm, in a row 150 µm long: one upright, one turned and one mirrored. Their stipple rises. */
export function turnedSquares(): Library {
  const instances = [
    place("square"),
    place("square", { x: 95_000, angle: 90 }),
    place("square", { x: 110_000, y: 40_000, mirror: true }),
  ];
  return libraryOf({ square: drawView({ "0/0": [[0, 0, 40_000, 40_000]] }), top: drawView({}, { instances }) });
}

/** A page's lightness from 0 to 255, in rows from the top. Lengths are millimetres from its lower left corner. */
export class Page {
  readonly width: number;
  readonly #greys: ArrayLike<number>;
  readonly #perMillimetre: number;

  constructor(width: number, greys: ArrayLike<number>, dpi: number) {
    this.width = width;
    this.#greys = greys;
    this.#perMillimetre = dpi / 25.4;
  }

  /** The box round what is darker than `limit` in the frame, leaving out the frame's own line. */
  inkIn(frame: readonly number[], limit = 235): Box {
    const [left, bottom, right, top] = frame.map((side, at) =>
      Math.round((side + (at < 2 ? 1 : -1)) * this.#perMillimetre),
    );
    let [x1, y1, x2, y2] = [Infinity, Infinity, -Infinity, -Infinity];
    for (let y = bottom; y < top; y++) {
      for (let x = left; x < right; x++) {
        if (this.#at(x, y) < limit) [x1, y1, x2, y2] = [Math.min(x1, x), Math.min(y1, y), Math.max(x2, x), y];
      }
    }
    const [a, b, c, d] = [x1, y1, x2, y2].map((pixel) => (pixel + 0.5) / this.#perMillimetre);
    return { x1: a, y1: b, x2: c, y2: d };
  }

  /** Which way the hatching round a point runs: the picture changes little along its lines. */
  slantAt(across: number, up: number): "rising" | "falling" | "none" {
    const [left, bottom] = [across, up].map((length) => Math.round(length * this.#perMillimetre));
    let [rising, falling] = [0, 0];
    for (let y = bottom; y < bottom + 40; y++) {
      for (let x = left; x < left + 40; x++) {
        rising += Math.abs(this.#at(x, y) - this.#at(x + 2, y + 2));
        falling += Math.abs(this.#at(x, y) - this.#at(x + 2, y - 2));
      }
    }
    if (Math.max(rising, falling) < 10 * 40 * 40) return "none";
    return 2 * rising < falling ? "rising" : 2 * falling < rising ? "falling" : "none";
  }

  #at(x: number, y: number): number {
    return this.#greys[this.#greys.length - (y + 1) * this.width + x];
  }
}

/** Only as Cuttle writes them: three channels, unfiltered. */
export function readPng(png: Buffer): { page: Page; dpi: number; isGrey: boolean } {
  const chunks: [string, Buffer][] = [];
  for (let at = 8; at < png.length; at += 12 + png.readUInt32BE(at)) {
    chunks.push([png.toString("latin1", at + 4, at + 8), png.subarray(at + 8, at + 8 + png.readUInt32BE(at))]);
  }
  const data = (type: string): Buffer =>
    Buffer.concat(chunks.filter(([name]) => name === type).map(([, bytes]) => bytes));
  const [width, height, dpi] = [
    data("IHDR").readUInt32BE(0),
    data("IHDR").readUInt32BE(4),
    data("pHYs").readUInt32BE(0) * 0.0254,
  ];
  const rows = inflateSync(data("IDAT"));
  let isGrey = true;
  const greys = new Uint8Array(width * height).map((_, pixel) => {
    const at = 3 * pixel + Math.floor(pixel / width) + 1;
    isGrey &&= rows[at] === rows[at + 1] && rows[at] === rows[at + 2];
    return 0.299 * rows[at] + 0.587 * rows[at + 1] + 0.114 * rows[at + 2] + 0.5;
  });
  return { page: new Page(width, greys, dpi), dpi, isGrey };
}

/** What a plot of `turnedSquares` at 1000:1 shows. The size is to the nearest half millimetre. */
export function squaresOn(page: Page, { sheets: [{ frame }] }: PlotResult): object {
  const { x1, y1, x2, y2 } = page.inkIn(frame);
  const size = [x2 - x1, y2 - y1].map((length) => Math.round(2 * length) / 2);
  return { size, slants: [15, 44, 70, 125].map((x) => page.slantAt(x1 + x, y1 + 15)) };
}

export const TRUE_SQUARES = { size: [150, 40], slants: ["rising", "none", "rising", "rising"] };
