/** The user extensions that CIF's dialects agree on, and the names that they give to layers. */
import { type LayerKey, numberedLayer, type TextStyle } from "../../../core/cells/shapes.ts";
import { CifFault } from "./scanner.ts";

/** The cell property that keeps a `4A` boundary: four numbers, in micrometres. */
export const BOUNDARY_PROPERTY = "CIF_BOUNDARY";

export type Extension =
  | { readonly kind: "cell name" | "instance name"; readonly name: string }
  | { readonly kind: "array" | "wire ends" | "boundary"; readonly numbers: readonly number[] }
  | { readonly kind: "unknown"; readonly code: string }
  | CifLabel;

export interface CifLabel {
  readonly kind: "label";
  readonly text: string;
  readonly x: number;
  readonly y: number;
  readonly layer?: string;
  readonly style?: TextStyle;
}

const TEXT_STYLES = new Map<string, TextStyle | undefined>([
  ["2", undefined],
  ["2A", { horizontal: "centre", vertical: "bottom" }],
  ["2B", { horizontal: "centre", vertical: "top" }],
  ["2C", { horizontal: "centre", vertical: "middle" }],
  ["2L", { horizontal: "right", vertical: "middle" }],
  ["2R", { horizontal: "left", vertical: "middle" }],
]);

const QUOTED = /^(?:"((?:[^"\\]|\\.)*)"|'((?:[^'\\]|\\.)*)')(?=\s|$)/;
const isWhole = (word: string): boolean => /^-?\d{1,15}$/.test(word);
const wordsOf = (text: string): string[] => text.split(/[\s,]+/).filter((word) => word !== "");

/** The text that leads the arguments, quoted or not, and the words after it. */
function splitText(rest: string): [text: string, words: string[]] {
  const quoted = QUOTED.exec(rest);
  if (quoted) return [(quoted[1] ?? quoted[2]).replace(/\\(.)/g, "$1"), wordsOf(rest.slice(quoted[0].length))];
  const [first] = rest.split(/\s/, 1);
  const words = wordsOf(rest.slice(first.length));
  const spaced = Math.max(0, words.findIndex(isWhole));
  return [[first, ...words.slice(0, spaced)].join(" "), words.slice(spaced)];
}

function numbersOf(words: readonly string[], count: number, code: string): number[] {
  const numbers = words.slice(0, count);
  if (numbers.length < count || !numbers.every(isWhole)) throw new CifFault(`extension ${code} needs ${count} numbers`);
  return numbers.map(Number);
}

/** After the position, Magic writes a layer and KLayout a size in micrometres. */
function parseLabel(code: string, rest: string, count: number): CifLabel {
  const [text, words] = splitText(rest);
  const [x, y] = numbersOf(words, count, code).slice(-2);
  const last: string | undefined = words[count];
  if (last === undefined || !Number.isFinite(Number(last))) return { kind: "label", text, x, y, layer: last };
  return { kind: "label", text, x, y, style: Number(last) > 0 ? { size: Number(last) } : undefined };
}

export function parseExtension(command: string): Extension {
  const [head] = command.split(/[\s"]/, 1);
  const code = head.toUpperCase();
  const rest = command.slice(head.length).trim();
  if (code === "9" || code === "91" || code === "4B") {
    const name = QUOTED.test(rest) ? splitText(rest)[0] : rest;
    return { kind: code === "9" ? "cell name" : "instance name", name };
  }
  if (code === "94" || code === "4N") return parseLabel(code, rest, 2);
  if (code === "95") return parseLabel(code, rest, 4);
  const words = wordsOf(rest);
  if (code === "93") return { kind: "array", numbers: numbersOf(words, 4, code) };
  if (code === "98") return { kind: "wire ends", numbers: numbersOf(words, 1, code) };
  if (code === "4A") return { kind: "boundary", numbers: numbersOf(words, 4, code) };
  if (code === "0" && words.length === 5 && words[3] === "N") {
    const [x, y] = numbersOf(words, 2, code);
    return { kind: "label", text: words[4], x, y, layer: words[2] };
  }
  if (TEXT_STYLES.has(code) && QUOTED.test(rest)) {
    const [text, after] = splitText(rest);
    const [move, x, y] = wordsOf(after.join(" ").replace(/^T/, "T "));
    if (after.length <= 3 && move === "T" && isWhole(x) && isWhole(y)) {
      return { kind: "label", text, x: Number(x), y: Number(y), style: TEXT_STYLES.get(code) };
    }
  }
  return { kind: "unknown", code: code.slice(0, 8) };
}

/** `L68D20` and `L68D20_MET1` are KLayout's spellings of a numbered layer. */
export function parseLayerName(name: string): { key: LayerKey; alias?: string } {
  const match = /^L(0|[1-9]\d{0,9})D(0|[1-9]\d{0,9})(?:_(.+))?$/.exec(name);
  return match ? { key: numberedLayer(Number(match[1]), Number(match[2])), alias: match[3] } : { key: name };
}
