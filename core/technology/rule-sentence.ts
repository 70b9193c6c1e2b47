/**
 * One design rule as a sentence, such as `space met1 >= 0.28 wide 3`.
 *
 *     check  layer [, layer]  [comparison value]  [modifier ...]
 */
import { METRICS, type Metric } from "../geometry/gaps.ts";
import type { Micrometres } from "../geometry/units.ts";
import { type Quantity, UNIT_SIGNS } from "../marker.ts";
import { didYouMean } from "../near-match.ts";
import type { Check, CheckKind } from "./check.ts";
import { parseCornerRule } from "./corner-rule.ts";
import { isPointwise, type LayerExpression } from "./expression.ts";
import { positiveNumber, type SentenceScope, splitOutsideBrackets, unitHint } from "./sentence-parts.ts";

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
const BY_NET = ["connected", "unconnected"];
const WINDOWS = ["window", "step"];

const FORMS: readonly Form[] = [
  { outline: "width A >= d", kind: "width", says: "A must be at least # wide", modifiers: [...MEASURING, "border"] },
  { outline: "width A < d", kind: "max width", says: "A must be narrower than #" },
  {
    outline: "space A >= d",
    kind: "space",
    says: "A must be spaced at least # apart",
    modifiers: [...MEASURING, "isolated", "wide", "border", "unfilled", ...BY_NET],
  },
  {
    outline: "space A, B >= d",
    kind: "space",
    says: "A must be at least # from B",
    modifiers: [...MEASURING, "abutting", "border", ...BY_NET],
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
  { outline: "area A >= a", kind: "area", says: "A must have an area of at least #", modifiers: ["nested"] },
  { outline: "size A = d", kind: "size", says: "A must be a square of side #" },
  { outline: "edge A <= d", kind: "max edge", says: "No edge of A may be longer than #" },
  { outline: "edge A = d", kind: "exact edge", says: "Every edge of A must be # long" },
  { outline: "forbidden A", kind: "forbidden", says: "There must be no A" },
  { outline: "rectangle A", kind: "rectangle", says: "A must be a rectangle" },
  { outline: "straddle A, B", kind: "straddle", says: "A must lie wholly inside B, or clear of it" },
  { outline: "grid A = d", kind: "grid", says: "Every vertex of A must lie on the # grid" },
  { outline: "angle A >= °", kind: "angle", says: "No corner of A may be sharper than #" },
  { outline: "direction A = °", kind: "direction", says: "Every edge of A must run at a multiple of #" },
  { outline: "density A >= %", kind: "min density", says: "A must cover at least # of the area", modifiers: WINDOWS },
  { outline: "density A <= %", kind: "max density", says: "A may cover at most # of the area", modifiers: WINDOWS },
  {
    outline: "antenna A, B <= r",
    kind: "antenna",
    says: "While A is etched, a net may expose at most # times the area of its B",
    modifiers: ["thickness", "diode", "credit", "bonus", "short"],
  },
];

const QUANTITIES: Readonly<Record<string, Quantity>> = {
  d: "length",
  a: "area",
  "°": "angle",
  r: "ratio",
  "%": "density",
};

const MOST_VALUES: Partial<Record<Quantity, number>> = { density: 100, angle: 180 };

/** Words of which a sentence may have only one. */
const ALTERNATIVES: readonly (readonly string[])[] = [METRICS, BY_NET];

function listed(words: readonly string[]): string {
  return words.length > 0 ? `; choose from ${words.join(", ")}` : "";
}

function findForm(keyword: string, layerCount: number, comparison: string, scope: SentenceScope): Form {
  const keywordOf = ({ outline }: Form): string => outline.split(" ")[0];
  const family = FORMS.filter((form) => keywordOf(form) === keyword);
  const keywords = [...new Set(FORMS.map(keywordOf)), "corners"];
  if (family.length === 0) scope.fail(`no check "${keyword}"${didYouMean(keyword, keywords) || listed(keywords)}`);
  const start = `${keyword} ${["", "A", "A, B"][layerCount]} ${comparison}`.trim();
  const form = family.find(({ outline }) => outline.replace(/ [da°r%]$/, "") === start);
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

/** The modifiers that only set the field of their name. */
function applySetting(
  { check, says }: Reading,
  word: string,
  argument: string | undefined,
  scope: SentenceScope,
): Reading {
  if (word === "diode" || word === "short") {
    const layer = scope.expression(argument ?? scope.fail(`"${word}" needs a layer`));
    return { check: { ...check, [word]: layer }, says: word === "diode" ? `${says}, or more if it has a diode` : says };
  }
  const number = positiveNumber(argument, scope);
  const value = word === "bonus" ? number : word === "credit" ? number / scope.area(1) : scope.length(number);
  return { check: { ...check, [word]: value }, says: word === "window" ? `${says} of every ${value} µm square` : says };
}

function applyModifier({ check, says }: Reading, word: string, rest: string[], scope: SentenceScope): Reading {
  if (check.quantity === "density" || check.kind === "antenna")
    return applySetting({ check, says }, word, rest.shift(), scope);
  if (word === "connected") return { check: { ...check, nets: word }, says: `${says}, within one net` };
  if (word === "unconnected") return { check: { ...check, nets: word }, says: `${says}, between different nets` };
  const metric = METRICS.find((name) => name === word);
  if (metric) return { check: { ...check, metric }, says: `${says}, by the ${metric} metric` };
  if (word === "isolated") return { check: { ...check, isolated: true }, says: `${says}, between different polygons` };
  if (word === "parallel") return { check: { ...check, parallel: true }, says: `${says}, between parallel edges` };
  if (word === "nested") return { check: { ...check, nested: true }, says: `${says}, even within another hole` };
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

/** Refuses modifiers that make no sense together. */
function requireCoherent(check: Check, scope: SentenceScope): void {
  const { kind, window, step, nets, filter, other, diode, short, credit, bonus } = check;
  const steps = (window ?? Number.NaN) / (step ?? window ?? 1);
  if (step && !(Math.abs(steps - Math.round(steps)) < 1e-9 && steps >= 1))
    scope.fail('"window" must be a multiple of "step"');
  if (nets && filter && filter.kind !== "wide") scope.fail(`"${nets}" cannot be combined with "${filter.kind}"`);
  if (check.nested && check.of.op !== "holes") scope.fail('"nested" is for the area of holes, as in "area holes(A)"');
  if ((credit || bonus) && !diode) scope.fail('"credit" and "bonus" need "diode" and its layer');
  if (kind === "antenna" && ![other, diode, short].every((layer) => !layer || isPointwise(layer))) {
    scope.fail("the layers of an antenna rule may use only & - + and ^, not functions");
  }
}

function parseCorners(text: string, scope: SentenceScope): Reading {
  const [, layer, words] =
    /^(.*?)\brequire\b(.*)$/is.exec(text) ?? scope.fail('write this check as "corners A require CONDITION"');
  const { condition, probes, depth } = parseCornerRule(words, scope);
  return {
    check: { kind: "corner", of: scope.expression(layer), value: depth, metric: "euclidean", condition, probes },
    says: `At every corner of ${layer.trim()}: ${words.trim()}`,
  };
}

export function parseSentence(sentence: string, scope: SentenceScope): Reading {
  const plain = sentence.replaceAll("≥", ">=").replaceAll("≤", "<=");
  const corners = /^\s*corners\s(.*)$/is.exec(plain);
  if (corners) return parseCorners(corners[1], scope);
  const [, keyword, layers, comparison = "", tail] = /^\s*([^\s]*)([^<>=]*)([<>=]+)?(.*)$/s.exec(plain) ?? [];
  const names = splitOutsideBrackets(layers, /,/);
  const form = findForm(keyword.toLowerCase(), names.length, comparison, scope);
  const words = splitOutsideBrackets(tail.replace(/[%°]/, " "), /\s/);
  const quantity: Quantity | undefined = QUANTITIES[form.outline.slice(-1)];
  if (form.kind === "enclosure" && Number(words[0]) === 0) {
    scope.fail(`for a margin of 0, use "forbidden B - A"`);
  }
  for (const choices of ALTERNATIVES) {
    const [first, second] = choices.filter((choice) => words.some((word) => word.toLowerCase() === choice));
    if (second) scope.fail(`"${second}" cannot be combined with "${first}"`);
  }
  const written = quantity ? positiveNumber(words.shift(), scope) : 0;
  const value = quantity === "length" ? scope.length(written) : quantity === "area" ? scope.area(written) : written;
  if (quantity && value > (MOST_VALUES[quantity] ?? Infinity)) {
    scope.fail(`expected at most ${MOST_VALUES[quantity]}${UNIT_SIGNS[quantity]}, found ${value}`);
  }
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
      scope.fail(
        `"${word}" cannot follow "${form.outline}"${unitHint(word) || didYouMean(word, allowed) || listed(allowed)}`,
      );
    }
    reading = applyModifier(reading, word.toLowerCase(), words, scope);
  }
  requireCoherent(reading.check, scope);
  return { check: specialise(reading.check), says: reading.says };
}
