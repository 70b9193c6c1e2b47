/** A position as it is typed or pasted. */
import { InputError } from "../../core/input-error.ts";

const FARTHEST = 1e9;

/** Two numbers and perhaps a third, parted by commas, semicolons or spaces, in brackets or not. */
export function parsePosition(text: string): { x: number; y: number; width?: number } {
  const words = text
    .replaceAll("−", "-")
    .replace(/[µμu]m|[()[\]]/gi, " ")
    .split(/[\s,;]+/)
    .filter(Boolean);
  const numbers = words.map(Number);
  if (numbers.length < 2 || numbers.length > 3 || !numbers.every((number) => Math.abs(number) < FARTHEST)) {
    throw new InputError("expected x and y in micrometres, such as 12.5, 40");
  }
  const [x, y, width] = numbers;
  if (width <= 0) throw new InputError("the width to show must be above zero");
  return { x, y, width };
}
