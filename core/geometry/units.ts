/**
 * The two units of length, and the only place that converts between them.
 *
 * The brands are optional fields: a plain number passes as either unit, but one unit never passes as the other.
 */
import type { Box } from "./box.ts";

/** Database units: 32-bit integers, in which all geometry is held. */
export type Dbu = number & { readonly unit?: "Dbu" };
/** Appears only in files, JSON and displays. */
export type Micrometres = number & { readonly unit?: "Micrometres" };
export type MicrometreBox = readonly [x1: Micrometres, y1: Micrometres, x2: Micrometres, y2: Micrometres];

export const MAX_COORDINATE = 2 ** 31 - 1;

/** Rounds halves away from zero, so that mirroring and rounding commute. */
export function roundCoordinate(value: number): Dbu {
  return (value < 0 ? -Math.round(-value) : Math.round(value)) + 0;
}

/** Placed geometry may lie beyond 32 bits. Boxes that touch still do once both are clamped. */
export function clampCoordinate(value: number): Dbu {
  return Math.max(-MAX_COORDINATE - 1, Math.min(MAX_COORDINATE, value));
}

/** Drops the last bits of binary noise, so that 140 units of 0.001 print as 0.14. */
function tidy(value: number): number {
  return Number(value.toPrecision(13)) + 0;
}

export function toDbu(length: Micrometres, dbu: Micrometres): Dbu {
  return roundCoordinate(length / dbu);
}

/** Unrounded, for a limit that may fall between two coordinates. */
export function toExactDbu(length: Micrometres, dbu: Micrometres): number {
  return tidy(length / dbu);
}

export function toMicrometres(length: Dbu, dbu: Micrometres): Micrometres {
  // Dividing by a power of ten gives the nearest double to the decimal at once, without going through text.
  if (dbu === 0.001 && (length | 0) === length) return length / 1000 + 0;
  return tidy(length * dbu);
}

export function toSquareMicrometres(area: number, dbu: Micrometres): number {
  return tidy(area * dbu * dbu);
}

export function toMicrometreBox({ x1, y1, x2, y2 }: Box, dbu: Micrometres): MicrometreBox {
  return [toMicrometres(x1, dbu), toMicrometres(y1, dbu), toMicrometres(x2, dbu), toMicrometres(y2, dbu)];
}

export function toDbuBox([x1, y1, x2, y2]: MicrometreBox, dbu: Micrometres): Box {
  return { x1: toDbu(x1, dbu), y1: toDbu(y1, dbu), x2: toDbu(x2, dbu), y2: toDbu(y2, dbu) };
}

/** The longest of 1, 2 and 5 times a power of ten that is at most `length`. */
export function roundLength(length: number): number {
  const power = 10 ** Math.floor(Math.log10(length));
  return power * ([5, 2].find((step) => step * power <= length) ?? 1);
}
