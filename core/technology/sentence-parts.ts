/** What the parsers of rule sentences share. */
import type { Micrometres } from "../geometry/units.ts";
import type { LayerExpression } from "./expression.ts";

export interface SentenceScope {
  expression(text: string): LayerExpression;
  length(value: number): Micrometres;
  area(value: number): number;
  fail(reason: string): never;
}

/** Splits at the separators that lie outside all brackets. */
export function splitOutsideBrackets(text: string, separator: RegExp): string[] {
  const parts = [""];
  let depth = 0;
  for (const character of text) {
    depth += Number(character === "(") - Number(character === ")");
    if (depth === 0 && separator.test(character)) parts.push("");
    else parts[parts.length - 1] += character;
  }
  return parts.map((part) => part.trim()).filter((part) => part !== "");
}

/** The hint for a number that is written with its unit, or for the unit itself. */
export function unitHint(word: string): string {
  return /^[\d.]*([unµμ]m|λ|lambda|microns?)(\^?2|²)?$/i.test(word)
    ? '; write the number alone, in micrometres unless the file sets "unit"'
    : "";
}

export function positiveNumber(word: string | undefined, scope: SentenceScope): number {
  const value = Number(word);
  if (value > 0 && Number.isFinite(value)) return value;
  const hint = /^\d+,\d+$/.test(word ?? "") ? "; write decimals with a point" : unitHint(word ?? "");
  return scope.fail(`expected a number above 0, found ${word === undefined ? "the end" : `"${word}"`}${hint}`);
}
