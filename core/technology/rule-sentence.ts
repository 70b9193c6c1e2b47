/**
 * One design rule as a sentence, such as `space met1 >= 0.28 wide 3`: its compiled form and its parser.
 *
 *     check  layer [, layer]  [comparison value]  [modifier ...]
 */
import { METRICS, type Metric } from "../geometry/gaps.ts";
import type { Micrometres } from "../geometry/units.ts";
import { didYouMean } from "../near-match.ts";
import type { LayerExpression } from "./expression.ts";

export type CheckKind =
  | "width"
  | "max width"
  | "space"
  | "enclosure"
  | "adjacent"
  | "overlap"
  | "area"
  | "hole area"
  | "size"
  | "max edge"
  | "exact edge"
  | "forbidden"
  | "rectangle"
  | "straddle"
  | "grid"
  | "angle"
  | "direction";

export type Quantity = "length" | "area" | "angle";

/** A third layer that decides which gaps count. */
export interface GapFilter {
  readonly kind: "wide" | "border" | "unfilled";
  readonly layer: LayerExpression;
}

export interface Check {
  readonly kind: CheckKind;
  readonly of: LayerExpression;
  readonly other?: LayerExpression;
  /** Micrometres, square micrometres or degrees; 0 where the check has no quantity. */
  readonly value: number;
  readonly quantity?: Quantity;
  readonly metric: Metric;
  readonly filter?: GapFilter;
  /** Only between different polygons. */
  readonly isolated?: boolean;
  /** Only between parallel edges. */
  readonly parallel?: boolean;
  /** The two layers may abut. */
  readonly abutting?: boolean;
}

export interface SentenceScope {
  expression(text: string): LayerExpression;
  length(value: number): Micrometres;
  area(value: number): number;
  fail(reason: string): never;
}

interface Form {
  /** The sentence's outline: `A` and `B` are layers, and the last letter is the quantity. */
  readonly outline: string;
  readonly kind: CheckKind;
  /** In words, with `A`, `B` and `#` for the layers and the value. */
  readonly says: string;
  readonly modifiers?: readonly string[];
  readonly metric?: Metric;
}

const MEASURING = [...METRICS, "parallel"];

const FORMS: readonly Form[] = [
  { outline: "width A >= d", kind: "width", says: "A must be at least # wide", modifiers: [...MEASURING, "border"] },
  { outline: "width A < d", kind: "max width", says: "A must be narrower than #" },
  {
    outline: "space A >= d",
    kind: "space",
    says: "A must be spaced at least # apart",
    modifiers: [...MEASURING, "isolated", "wide", "border", "unfilled"],
  },
  {
    outline: "space A, B >= d",
    kind: "space",
    says: "A must be at least # from B",
    modifiers: [...MEASURING, "abutting", "border"],
  },
  { outline: "enclosure A, B >= d", kind: "enclosure", says: "A must enclose B by at least #", modifiers: MEASURING },
  { outline: "extension A, B >= d", kind: "enclosure", says: "A must extend at least # past B", metric: "projected" },
  {
    outline: "adjacent A, B >= d",
    kind: "adjacent",
    says: "A must enclose B by at least # on one of any two adjacent sides",
    metric: "projected",
  },
  { outline: "overlap A, B >= d", kind: "overlap", says: "A must overlap B by at least #", modifiers: MEASURING },
  { outline: "area A >= a", kind: "area", says: "A must have an area of at least #" },
  { outline: "size A = d", kind: "size", says: "A must be a square of side #" },
  { outline: "edge A <= d", kind: "max edge", says: "No edge of A may be longer than #" },
  { outline: "edge A = d", kind: "exact edge", says: "Every edge of A must be # long" },
  { outline: "forbidden A", kind: "forbidden", says: "There must be no A" },
  { outline: "rectangle A", kind: "rectangle", says: "A must be a rectangle" },
  { outline: "straddle A, B", kind: "straddle", says: "A must lie wholly inside B, or clear of it" },
  { outline: "grid A = d", kind: "grid", says: "Every vertex of A must lie on the # grid" },
  { outline: "angle A >= °", kind: "angle", says: "No corner of A may be sharper than #" },
  { outline: "direction A = °", kind: "direction", says: "Every edge of A must run at a multiple of #" },
];

const QUANTITIES: Readonly<Record<string, Quantity>> = { d: "length", a: "area", "°": "angle" };
export const UNIT_SIGNS: Readonly<Record<Quantity, string>> = { length: " µm", area: " µm²", angle: "°" };

/** Splits at the separators that lie outside all brackets. */
function splitOutsideBrackets(text: string, separator: RegExp): string[] {
  const parts = [""];
  let depth = 0;
  for (const character of text) {
    depth += Number(character === "(") - Number(character === ")");
    if (depth === 0 && separator.test(character)) parts.push("");
    else parts[parts.length - 1] += character;
  }
  return parts.map((part) => part.trim()).filter((part) => part !== "");
}

function positiveNumber(word: string | undefined, scope: SentenceScope): number {
  const value = Number(word);
  if (value > 0 && Number.isFinite(value)) return value;
  const hint = /^\d+,\d+$/.test(word ?? "") ? "; write decimals with a point" : "";
  return scope.fail(`expected a number above 0, found ${word === undefined ? "the end" : `"${word}"`}${hint}`);
}

function findForm(keyword: string, layerCount: number, comparison: string, scope: SentenceScope): Form {
  const keywordOf = ({ outline }: Form): string => outline.split(" ")[0];
  const family = FORMS.filter((form) => keywordOf(form) === keyword);
  if (family.length === 0) scope.fail(`no check "${keyword}"${didYouMean(keyword, FORMS.map(keywordOf))}`);
  const start = `${keyword} ${["", "A", "A, B"][layerCount]} ${comparison}`.trim();
  const form = family.find(({ outline }) => outline.replace(/ [da°]$/, "") === start);
  return form ?? scope.fail(`write this check as ${family.map(({ outline }) => `"${outline}"`).join(" or ")}`);
}

/** The part of a layer that is over `width` both ways. */
function widePart(layer: LayerExpression, width: Micrometres): LayerExpression {
  const core: LayerExpression = { op: "grow", of: layer, by: -width / 2 };
  return { op: "and", of: { op: "grow", of: core, by: width / 2 }, other: layer };
}

interface Reading {
  readonly check: Check;
  readonly says: string;
}

function applyModifier({ check, says }: Reading, word: string, rest: string[], scope: SentenceScope): Reading {
  const metric = METRICS.find((name) => name === word);
  if (metric) return { check: { ...check, metric }, says: `${says}, by the ${metric} metric` };
  if (word === "isolated") return { check: { ...check, isolated: true }, says: `${says}, between different polygons` };
  if (word === "parallel") return { check: { ...check, parallel: true }, says: `${says}, between parallel edges` };
  if (word === "abutting") return { check: { ...check, abutting: true }, says: `${says}, or abut it` };
  if (check.filter) scope.fail(`"${word}" cannot be combined with "${check.filter.kind}"`);
  const argument = rest.shift();
  if (word === "wide") {
    const width = scope.length(positiveNumber(argument, scope));
    return {
      check: { ...check, filter: { kind: word, layer: widePart(check.of, width) } },
      says: `${says} where it is over ${width} µm wide`,
    };
  }
  const layer = scope.expression(argument ?? scope.fail(`"${word}" needs a layer`));
  return word === "border"
    ? { check: { ...check, filter: { kind: word, layer } }, says: `${says} at the border of ${argument}` }
    : { check: { ...check, filter: { kind: "unfilled", layer } }, says: `${says}, unless ${argument} fills the gap` };
}

/** Some checks are simpler ones on other layers. */
function specialise(check: Check): Check {
  const { kind, of, other } = check;
  if (kind === "area" && of.op === "holes") return { ...check, kind: "hole area", of: of.of };
  if (kind !== "straddle" || !other) return check;
  const touching: LayerExpression = { op: "touching", of, other, negated: false };
  return { ...check, of: { op: "inside", of: touching, other, negated: true } };
}

export function parseSentence(sentence: string, scope: SentenceScope): Reading {
  const plain = sentence.replace("≥", ">=").replace("≤", "<=");
  const [, keyword, layers, comparison = "", tail] = /^\s*([^\s]*)([^<>=]*)([<>=]+)?(.*)$/s.exec(plain) ?? [];
  const names = splitOutsideBrackets(layers, /,/);
  const form = findForm(keyword.toLowerCase(), names.length, comparison, scope);
  const words = splitOutsideBrackets(tail, /\s/);
  const quantity: Quantity | undefined = QUANTITIES[form.outline.slice(-1)];
  const written = quantity ? positiveNumber(words.shift(), scope) : 0;
  const value = quantity === "length" ? scope.length(written) : quantity === "area" ? scope.area(written) : written;
  const [of, other] = names.map((name) => scope.expression(name));
  const fields: Record<string, string> = {
    A: names[0],
    B: names[1],
    "#": `${value}${UNIT_SIGNS[quantity ?? "length"]}`,
  };
  let reading: Reading = {
    check: { kind: form.kind, of, other, value, quantity, metric: form.metric ?? "euclidean" },
    says: form.says.replace(/\b[AB]\b|#/g, (field) => fields[field]),
  };
  for (let word = words.shift(); word !== undefined; word = words.shift()) {
    const allowed = form.modifiers ?? [];
    if (!allowed.includes(word.toLowerCase())) {
      scope.fail(`"${word}" cannot follow "${form.outline}"${didYouMean(word, allowed)}`);
    }
    reading = applyModifier(reading, word.toLowerCase(), words, scope);
  }
  return { check: specialise(reading.check), says: reading.says };
}

/** The layers that a check reads. */
export function layersOfCheck({ of, other, filter }: Check): LayerExpression[] {
  return [of, other, filter?.layer].filter((layer) => layer !== undefined);
}
