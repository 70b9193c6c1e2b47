/** Colours as `#rrggbb`, and the adjustment that lets one palette serve a dark screen, a light one and paper. */

export type Backdrop = "light" | "dark";
export type Rgb = readonly [red: number, green: number, blue: number];

export function parseColour(colour: string): Rgb {
  const value = Number.parseInt(colour.slice(1), 16);
  return [value >> 16, (value >> 8) & 255, value & 255];
}

/** From three or six hex digits as a user types them, with or without the `#`. Nothing, for any other text. */
export function typedColour(text: string): string | undefined {
  const digits = /^#?((?:[\da-f]{3}){1,2})$/.exec(text.trim().toLowerCase())?.[1];
  return digits && `#${digits.length === 3 ? digits.replace(/./g, "$&$&") : digits}`;
}

export function formatColour(rgb: readonly number[]): string {
  return `#${rgb.map((part) => Math.round(part).toString(16).padStart(2, "0")).join("")}`;
}

/** A fully coloured, middling bright colour. */
export function colourOfHue(degrees: number): string {
  const part = (offset: number): number => {
    const sector = (offset + degrees / 30) % 12;
    return 150 - 85 * Math.max(-1, Math.min(sector - 3, 9 - sector, 1));
  };
  return formatColour([part(0), part(8), part(4)]);
}

const BRIGHTEST_ON_LIGHT = 140;
const DARKEST_ON_DARK = 100;

/** Keeps the hue, but darkens what would vanish on white and lightens what would vanish on black. */
export function colourAgainst(colour: string, backdrop: Backdrop): string {
  const rgb = parseColour(colour);
  const luma = 0.299 * rgb[0] + 0.587 * rgb[1] + 0.114 * rgb[2];
  if (backdrop === "light") return formatColour(rgb.map((part) => part * Math.min(1, BRIGHTEST_ON_LIGHT / luma)));
  const towardsWhite = Math.max(0, (DARKEST_ON_DARK - luma) / (255 - luma));
  return formatColour(rgb.map((part) => part + (255 - part) * towardsWhite));
}
