/** The `source` of a `.lyp` entry: `68/20@1`, `met1 68/20`, `'poly 2'`, or with `*` for either number. */
import { type LayerKey, layerNumbers } from "../../core/cells/shapes.ts";

/** An absent part is a wildcard. */
export interface LayerSource {
  readonly name?: string;
  readonly layer?: number;
  readonly datatype?: number;
  /** Which of the layouts in KLayout's window, from 1. */
  readonly layout?: number;
  /** It is moved, or picks shapes by property, cell, level or index. */
  readonly isQualified?: boolean;
}

const QUALIFIERS = /\([^()]*\)|\[[^[\]]*\]|\{[^{}]*\}|#[^\s@]*|%\d+/g;
const QUOTED = /^\s*(?:'((?:[^'\\]|\\.)*)'|"((?:[^"\\]|\\.)*)")/;
const NUMBERS = /(?:^| )(\d{1,10}|\*)(?: ?\/ ?(\d{1,10}|\*))?$/;
const LONGEST_SOURCE = 2000;

/** Nothing, if it is not a source. */
export function parseSource(text: string): LayerSource | undefined {
  if (text.length > LONGEST_SOURCE) return undefined;
  const quoted = QUOTED.exec(text);
  const after = text.slice(quoted?.[0].length ?? 0);
  const plain = after.replace(QUALIFIERS, " ");
  const layout = /@\s*(\d+)/.exec(plain)?.[1];
  const rest = plain
    .replace(/@\s*(\d+|\*)/, " ")
    .trim()
    .replace(/\s+/g, " ");
  const numbers = NUMBERS.exec(rest);
  const word = rest.slice(0, numbers?.index);
  if (/[/@()[\]{}']/.test(word) || (quoted && word)) return undefined;
  const number = (part: string | undefined): number | undefined => (part && part !== "*" ? Number(part) : undefined);
  return {
    name: quoted ? (quoted[1] ?? quoted[2]).replace(/\\(.)/g, "$1") : word || undefined,
    layer: number(numbers?.[1]),
    datatype: number(numbers ? (numbers[2] ?? (numbers[1] === "*" ? "*" : "0")) : undefined),
    layout: number(layout),
    isQualified: plain !== after,
  };
}

/** A member's wildcards are filled in by its group. */
export function withinSource(own: LayerSource, group: LayerSource): LayerSource {
  return {
    name: own.name ?? group.name,
    layer: own.layer ?? group.layer,
    datatype: own.datatype ?? group.datatype,
    layout: own.layout ?? group.layout,
    isQualified: own.isQualified || group.isQualified,
  };
}

export function formatSource(key: LayerKey): string {
  if (layerNumbers(key) || /^[a-z_]\w*$/i.test(key)) return `${key}@1`;
  return `'${key.replace(/['\\]/g, "\\$&")}'@1`;
}

/** Many files repeat the numbers at the end of the name, where Cuttle shows them anyway. */
export function nameWithoutKey(name: string, key: LayerKey): string {
  const ending = [` - ${key}`, ` (${key})`, ` ${key}`].find((candidate) => name.endsWith(candidate));
  return ending ? name.slice(0, -ending.length).trimEnd() : name;
}
