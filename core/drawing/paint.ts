/** From a tile's masks to its pixels. Stipples lie on the pixel grid that all tiles share, so they meet at seams. */
import { type Backdrop, colourAgainst, parseColour } from "./colours.ts";
import type { Stipple } from "./stipples.ts";
import { FRAME, FULL_COVERAGE, INTERIOR, REPEAT, splitMasks, TILE_SIDE } from "./tile.ts";

export interface Ink {
  /** The mask that it is laid through. */
  readonly layer: number;
  readonly colour: string;
  readonly frame: string;
  readonly stipple: Stipple;
  readonly faint: boolean;
  /** For what must be noticed however small it is: any coverage is drawn as full. */
  readonly isBold?: boolean;
}

export interface Palette {
  readonly background: string;
  readonly backdrop: Backdrop;
  /** Device pixels to one dot of a stipple. */
  readonly dotSize: number;
  /** The lowest first. A hidden layer has none. */
  readonly inks: readonly Ink[];
  /** Dims the first so many inks, by laying the background over them. */
  readonly veil?: { readonly inks: number; readonly opacity: number };
}

export interface Opacities {
  readonly frame: number;
  readonly dots: number;
  /** Between the dots: a wash that shows a shape's extent where its stipple is sparse. */
  readonly wash: number;
  readonly coverage: number;
}

export function opacitiesOf({ faint, stipple }: Pick<Ink, "faint" | "stipple">): Opacities {
  const isHollow = !stipple.some((row) => row.includes("x"));
  if (faint) return { frame: 0.42, dots: 0.36, wash: 0, coverage: isHollow ? 0.1 : 0.12 };
  return { frame: 1, dots: 0.72, wash: isHollow ? 0 : 0.15, coverage: 0.62 };
}

const OPAQUE = 0xff000000;
const RED_AND_BLUE = 0xff00ff;
const GREEN = 0xff00;
/** A seventeenth state: the interior, under a dot of the stipple. */
const DOTTED = 16;
const BLEND_STRIDE = 3;

function packColour(colour: string): number {
  const [red, green, blue] = parseColour(colour);
  return red | (green << 8) | (blue << 16);
}

/** For each state: how much of the old colour stays, in 256ths, then the new red and blue, and green, premultiplied. */
function blendsOf(ink: Ink, backdrop: Backdrop): Int32Array {
  const { frame, dots, wash, coverage } = opacitiesOf(ink);
  const blends = new Int32Array((DOTTED + 1) * BLEND_STRIDE);
  const set = (state: number, colour: number, opacity: number): void => {
    const share = Math.ceil(256 * opacity);
    blends.set(
      [256 - share, (colour & RED_AND_BLUE) * share + 0x800080, (colour & GREEN) * share + 0x8000],
      state * BLEND_STRIDE,
    );
  };
  const fill = packColour(colourAgainst(ink.colour, backdrop));
  // Thin coverage is drawn stronger than its area, or a lone wire would be lost in a wide view.
  for (let state = 0; state <= FULL_COVERAGE; state++) {
    set(state, fill, ink.isBold ? Math.sign(state) : coverage * (state / FULL_COVERAGE) ** 1.3);
  }
  set(INTERIOR, fill, wash);
  set(DOTTED, fill, dots);
  set(FRAME, packColour(colourAgainst(ink.frame, backdrop)), frame);
  return blends;
}

const modulo = (value: number, by: number): number => ((value % by) + by) % by;

/** One ink, ready for any tile. */
class Brush {
  readonly layer: number;
  readonly #blends: Int32Array;
  /** The stipple as interior states, each row repeated to a tile's width beyond its period. */
  readonly #dots: Uint8Array;
  readonly #width: number;
  readonly #height: number;
  readonly #rowStarts = new Int32Array(TILE_SIDE);
  readonly #leavesInteriorClear: boolean;

  constructor(ink: Ink, { backdrop, dotSize }: Palette) {
    const { stipple } = ink;
    this.layer = ink.layer;
    this.#blends = blendsOf(ink, backdrop);
    this.#width = stipple[0].length * dotSize;
    this.#height = stipple.length * dotSize;
    const stride = this.#width + TILE_SIDE;
    this.#dots = new Uint8Array(stride * this.#height);
    for (let y = 0; y < this.#height; y++) {
      const row = stipple[stipple.length - 1 - Math.floor(y / dotSize)];
      for (let x = 0; x < stride; x++) {
        this.#dots[y * stride + x] = row[Math.floor(x / dotSize) % row.length] === "x" ? DOTTED : INTERIOR;
      }
    }
    this.#leavesInteriorClear = !this.#dots.includes(DOTTED);
  }

  paint(pixels: Int32Array, spans: Uint8Array, column: number, row: number): void {
    const left = modulo(column * TILE_SIDE, this.#width);
    for (let y = 0; y < TILE_SIDE; y++) {
      this.#rowStarts[y] = modulo(row * TILE_SIDE + y, this.#height) * (this.#width + TILE_SIDE) + left;
    }
    const idle = this.#leavesInteriorClear ? INTERIOR * 0x11 : 0;
    for (let at = 0, pixel = 0; at < spans.length; ) {
      const head = spans[at] | (spans[at + 1] << 8);
      const count = head & ~REPEAT;
      const step = head & REPEAT ? 0 : 1;
      at += 2;
      if (step === 1 || (spans[at] !== 0 && spans[at] !== idle)) this.#paintSpan(pixels, pixel, count, spans, at, step);
      pixel += 2 * count;
      at += step === 0 ? 1 : count;
    }
  }

  #paintSpan(pixels: Int32Array, first: number, count: number, spans: Uint8Array, from: number, step: number): void {
    const blends = this.#blends;
    const dots = this.#dots;
    const rowStarts = this.#rowStarts;
    for (let pair = first, at = from; pair < first + 2 * count; pair += 2, at += step) {
      for (let states = spans[at], pixel = pair; states !== 0; states >>= 4, pixel++) {
        let state = states & 15;
        if (state === INTERIOR) state = dots[rowStarts[(pixel / TILE_SIDE) | 0] + (pixel & (TILE_SIDE - 1))];
        const blend = state * BLEND_STRIDE;
        const old = pixels[pixel];
        const redAndBlue = (Math.imul(old & RED_AND_BLUE, blends[blend]) + blends[blend + 1]) >>> 8;
        const green = (Math.imul(old & GREEN, blends[blend]) + blends[blend + 2]) >>> 8;
        pixels[pixel] = OPAQUE | (redAndBlue & RED_AND_BLUE) | (green & GREEN);
      }
    }
  }
}

function layVeil(pixels: Int32Array, colour: number, opacity: number): void {
  const share = Math.round(256 * opacity);
  const [veilRedAndBlue, veilGreen] = [(colour & RED_AND_BLUE) * share + 0x800080, (colour & GREEN) * share + 0x8000];
  for (let pixel = 0; pixel < pixels.length; pixel++) {
    const redAndBlue = (Math.imul(pixels[pixel] & RED_AND_BLUE, 256 - share) + veilRedAndBlue) >>> 8;
    const green = (Math.imul(pixels[pixel] & GREEN, 256 - share) + veilGreen) >>> 8;
    pixels[pixel] = OPAQUE | (redAndBlue & RED_AND_BLUE) | (green & GREEN);
  }
}

export class Painter {
  readonly #background: number;
  readonly #brushes: Brush[];
  readonly #veil: Palette["veil"];

  constructor(palette: Palette) {
    this.#background = OPAQUE | packColour(palette.background);
    this.#veil = palette.veil;
    this.#brushes = palette.inks.map((ink) => new Brush(ink, palette));
  }

  /** Red, green, blue and alpha bytes, in rows from the bottom. */
  paint(tile: Uint8Array, column: number, row: number): Uint8Array<ArrayBuffer> {
    const pixels = new Int32Array(TILE_SIDE * TILE_SIDE).fill(this.#background);
    const masks = new Map(splitMasks(tile).map(({ layer, spans }) => [layer, spans]));
    for (const [index, brush] of this.#brushes.entries()) {
      const spans = masks.get(brush.layer);
      if (spans) brush.paint(pixels, spans, column, row);
      if (index + 1 === this.#veil?.inks) layVeil(pixels, this.#background, this.#veil.opacity);
    }
    return new Uint8Array(pixels.buffer);
  }
}
