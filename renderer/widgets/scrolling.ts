/** Which rows of a list show. Browsers cap an element's height, so past a limit the scroll bar stands for more. */

export const ROW_HEIGHT = 22;
const TALLEST = 8_000_000;

export interface Scrolling {
  /** Of the element that is scrolled through. */
  readonly height: number;
  /** Pixels of rows to a pixel of scrolling. */
  readonly gearing: number;
}

export function scrollingOf(count: number, windowHeight: number): Scrolling {
  const whole = count * ROW_HEIGHT;
  if (whole <= TALLEST) return { height: whole, gearing: 1 };
  return { height: TALLEST, gearing: (whole - windowHeight) / (TALLEST - windowHeight) };
}

/** The nearest scroll position at which a row shows whole. */
export function scrollToShow(index: number, scrollTop: number, windowHeight: number, { gearing }: Scrolling): number {
  const latest = Math.floor((index * ROW_HEIGHT) / gearing);
  const earliest = Math.ceil(((index + 1) * ROW_HEIGHT - windowHeight) / gearing);
  return Math.min(latest, Math.max(earliest, scrollTop));
}
