/**
 * Arnold's raw corner rules (1985): a condition that must hold at every corner of a layer.
 *
 *     corners gate require if convex then fills(poly, e0-90* .. e0-90, 2) or fills(active, e0-90* .. e0-90, 2)
 *
 *            e1                   Angles run from e0 through the material to e1. A sector runs that way from its first
 *            | material           ray to its second. A starred ray also counts what touches it from outside.
 *      ------+------ e0
 *       out  |
 */
import type { Micrometres } from "../geometry/units.ts";
import { didYouMean } from "../near-match.ts";
import type { LayerExpression } from "./expression.ts";
import { positiveNumber, type SentenceScope, splitOutsideBrackets } from "./sentence-parts.ts";

export interface Ray {
  readonly edge: 0 | 1;
  readonly degrees: number;
  readonly inclusive: boolean;
}

export interface SectorTest {
  readonly test: "fills" | "empty";
  /** A place in the rule's layers. */
  readonly probe: number;
  readonly from: Ray;
  readonly to: Ray;
  /** 0 tests only what adjoins the corner. */
  readonly depth: Micrometres;
}

export type Condition =
  | { readonly test: "all" | "any"; readonly of: readonly Condition[] }
  | { readonly test: "not"; readonly of: Condition }
  | { readonly test: "angle"; readonly comparison: string; readonly degrees: number }
  | SectorTest;

export interface CornerRule {
  readonly condition: Condition;
  readonly probes: readonly LayerExpression[];
  /** That of the deepest sector. */
  readonly depth: Micrometres;
}

const NAMED_CONDITIONS = new Map<string, Condition>([
  ["convex", { test: "angle", comparison: "<", degrees: 180 }],
  ["concave", { test: "angle", comparison: ">", degrees: 180 }],
  ["never", { test: "any", of: [] }],
]);
const NAMED_SECTORS = new Map([
  ["out", "e1+90* .. e0-90*"],
  ["in", "e0+90* .. e1-90*"],
]);
const WORDS = [...NAMED_CONDITIONS.keys(), "angle", "fills", "empty", "not", "if"];
const MOST_CHARACTERS = 4000;

function parseRay(text: string, scope: SentenceScope): Ray {
  const [, edge, degrees = "0", star] = /^e([01])([+-]\d+(?:\.\d+)?)?(\*)?$/i.exec(text.replace(/\s/g, "")) ?? [];
  if (!edge) scope.fail(`"${text.trim()}" is no ray; write e0 or e1, then any angle, then any star, as in e1+90*`);
  return { edge: edge === "0" ? 0 : 1, degrees: Number(degrees), inclusive: star !== undefined };
}

function parseSector(text: string, scope: SentenceScope): { from: Ray; to: Ray } {
  const rays = (NAMED_SECTORS.get(text.toLowerCase()) ?? text).split("..");
  if (rays.length !== 2) scope.fail(`"${text}" is no sector; write in, out or two rays, as in e0 .. e1+90*`);
  const [from, to] = rays.map((ray) => parseRay(ray, scope));
  if (from.edge === to.edge && (from.degrees - to.degrees) % 360 === 0 && !from.inclusive && !to.inclusive) {
    scope.fail(`the sector "${text}" has no width, so star the ray on the side to be tested`);
  }
  return { from, to };
}

export function parseCornerRule(text: string, scope: SentenceScope): CornerRule {
  if (text.length > MOST_CHARACTERS) scope.fail(`a condition may have at most ${MOST_CHARACTERS} characters`);
  const probes: LayerExpression[] = [];
  let [rest, deepest] = [text.trim(), 0];
  const take = (pattern: RegExp): string | undefined => {
    const [found] = pattern.exec(rest) ?? [];
    rest = rest.slice(found?.length ?? 0).trimStart();
    return found?.toLowerCase();
  };
  const word = (wanted: string): boolean => take(new RegExp(`^${wanted}\\b`, "i")) !== undefined;
  const expected = (what: string): never => scope.fail(`expected ${what}, found ${rest ? `"${rest}"` : "the end"}`);

  function sectorTest(test: SectorTest["test"]): Condition {
    let end = 0;
    for (let depth = 0; end < rest.length && (end === 0 || depth > 0); end++) {
      depth += Number(rest[end] === "(") - Number(rest[end] === ")");
    }
    const inner = /^\((.*)\)$/s.exec(rest.slice(0, end))?.[1] ?? "";
    const parts = splitOutsideBrackets(inner, /,/);
    if (parts.length !== 3) scope.fail(`write this test as "${test}(layer, sector, depth)"`);
    rest = rest.slice(end).trimStart();
    const depth = Number(parts[2]) === 0 ? 0 : scope.length(positiveNumber(parts[2], scope));
    deepest = Math.max(deepest, depth);
    return { test, probe: probes.push(scope.expression(parts[0])) - 1, ...parseSector(parts[1], scope), depth };
  }

  function term(): Condition {
    if (take(/^\(/)) {
      const inner = alternatives();
      return take(/^\)/) ? inner : expected('")"');
    }
    const name = take(/^\w+/) ?? expected("a condition");
    if (name === "not") return { test: "not", of: term() };
    if (name === "fills" || name === "empty") return sectorTest(name);
    if (name === "if") return choice();
    if (name !== "angle")
      return NAMED_CONDITIONS.get(name) ?? scope.fail(`no condition "${name}"${didYouMean(name, WORDS)}`);
    const comparison = take(/^([<>]=?|=)/) ?? expected("a comparison");
    return { test: "angle", comparison, degrees: positiveNumber(take(/^[\d.]+/), scope) };
  }

  function choice(): Condition {
    const premise = alternatives();
    if (!word("then")) expected('"then"');
    const consequence: Condition = { test: "any", of: [{ test: "not", of: premise }, alternatives()] };
    return word("else")
      ? { test: "all", of: [consequence, { test: "any", of: [premise, alternatives()] }] }
      : consequence;
  }

  function joined(test: "all" | "any", joiner: string, next: () => Condition): Condition {
    const of = [next()];
    while (word(joiner)) of.push(next());
    return of.length > 1 ? { test, of } : of[0];
  }

  function alternatives(): Condition {
    return joined("any", "or", () => joined("all", "and", term));
  }

  const condition = alternatives();
  return rest ? expected('"and", "or" or the end') : { condition, probes, depth: deepest };
}
