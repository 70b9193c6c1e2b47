/**
 * A sheet of a checkplot, as every writer takes it.
 *
 * Lengths on paper are millimetres from the sheet's lower left corner, with y upwards as in the layout.
 */
import type { Ink } from "../../core/drawing/paint.ts";
import type { Box } from "../../core/geometry/box.ts";
import type { Scene } from "../draw/scene.ts";

export const MILLIMETRES_PER_INCH = 25.4;
/** A stipple's dot. It is whole pixels at the usual resolutions of printers. */
export const DOT = MILLIMETRES_PER_INCH / 150;
export const FRAME_WIDTH = 0.11;
export const BLACK = "#000000";
export const WHITE = "#ffffff";
export const GREY = "#666666";

/** Each path is x y pairs. Filled ones are united by the non-zero rule. */
export interface PathMark {
  readonly paths: readonly ArrayLike<number>[];
  readonly colour: string;
  /** Of the line. Without one, the paths are filled. */
  readonly width?: number;
  readonly isClosed?: boolean;
  readonly opacity?: number;
}

/** (x, y) is on the baseline. */
export interface TextMark {
  readonly text: string;
  readonly x: number;
  readonly y: number;
  readonly size: number;
  readonly colour: string;
  /** The share of the text that comes before (x, y). */
  readonly anchor: 0 | 0.5 | 1;
  /** It reads upwards. */
  readonly isTurned?: boolean;
}

export interface SwatchMark {
  readonly ink: Ink;
  readonly box: Box;
}

export type Mark = PathMark | TextMark | SwatchMark;

export interface Picture {
  readonly scene: Scene;
  /** Lowest first, in the colours that reach the paper. */
  readonly inks: readonly Ink[];
  /** Levels of instances drawn; those below are boxes. */
  readonly depth: number;
  readonly frame: Box;
  /** What the frame shows, in database units. */
  readonly window: Box;
  /** Millimetres to a database unit. */
  readonly scale: number;
  /** Pixels to a millimetre, if a vector format is to hold it as an image. */
  readonly resolution?: number;
}

export interface Sheet {
  readonly width: number;
  readonly height: number;
  readonly title: string;
  readonly picture?: Picture;
  /** Above the picture, and clipped to its frame. */
  readonly overlay: readonly Mark[];
  readonly marks: readonly Mark[];
}

export const widthOf = ({ x1, x2 }: Box): number => x2 - x1;
export const heightOf = ({ y1, y2 }: Box): number => y2 - y1;

/** Where the layout's origin lies on the paper. */
export function originOf({ frame, window, scale }: Picture): [x: number, y: number] {
  return [frame.x1 - window.x1 * scale, frame.y1 - window.y1 * scale];
}

/** Without an exponent, which PDF does not read. */
export function decimal(value: number, places = 3): string {
  if (Number.isInteger(value)) return String(value);
  return value.toFixed(places).replace(/\.?0+$/, "") || "0";
}
