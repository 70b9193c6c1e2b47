/**
 * Layer expressions, such as `touching(poly, marker) - (a + b)`: their compiled form and their parser.
 *
 * `&` and `-` chain from left to right. Mixing them with `+` or `^` needs brackets, since tools disagree on
 * precedence and a misread rule would fail silently.
 */
import type { LayerKey } from "../cells/shapes.ts";
import type { BooleanOperation } from "../geometry/booleans.ts";
import type { Micrometres } from "../geometry/units.ts";
import { didYouMean } from "../near-match.ts";

export type Relation = "touching" | "overlapping" | "inside";

/** `negated` selections keep the polygons that fail the test. */
export type LayerExpression =
  | { readonly op: "drawn"; readonly layer: LayerKey }
  | { readonly op: BooleanOperation; readonly of: LayerExpression; readonly other: LayerExpression }
  | { readonly op: "grow"; readonly of: LayerExpression; readonly by: Micrometres }
  | { readonly op: "holes"; readonly of: LayerExpression }
  | Selection;

export type Selection = { readonly of: LayerExpression; readonly negated: boolean } & (
  | { readonly op: Relation; readonly other: LayerExpression }
  | { readonly op: "rings" | "rects" }
  | { readonly op: "thin" | "smaller"; readonly limit: number }
);

export function isSelection(expression: LayerExpression): expression is Selection {
  return "negated" in expression;
}

export function operandsOf(expression: LayerExpression): LayerExpression[] {
  if (expression.op === "drawn") return [];
  return "other" in expression ? [expression.of, expression.other] : [expression.of];
}

export function drawnLayersOf(expression: LayerExpression): LayerKey[] {
  return expression.op === "drawn" ? [expression.layer] : [...new Set(operandsOf(expression).flatMap(drawnLayersOf))];
}

const ON_NETS = " on nets ";

/** For the key that `net(layer, pattern)` stands for: the drawn layer, and the glob of the nets' names. */
export function readNetLayer(key: LayerKey): { layer: LayerKey; nets: string } | undefined {
  const at = key.indexOf(ON_NETS);
  return at < 0 ? undefined : { layer: key.slice(0, at), nets: key.slice(at + ON_NETS.length) };
}

/** True if what lies at a point depends on nothing but the masks at that point. */
export function isPointwise(expression: LayerExpression): boolean {
  if (expression.op === "drawn") return !readNetLayer(expression.layer);
  return ["and", "or", "not", "xor"].includes(expression.op) && operandsOf(expression).every(isPointwise);
}

export interface ExpressionScope {
  /** Micrometres in one unit of the file's lengths. */
  readonly unit: Micrometres;
  lookUp(name: string): LayerExpression;
  fail(reason: string): never;
}

interface Arguments {
  layer(): LayerExpression;
  length(): Micrometres;
  area(): number;
  drawn(): LayerKey;
  name(): string;
}

function relation(op: Relation, negated: boolean): (take: Arguments) => LayerExpression {
  return (take) => ({ op, of: take.layer(), other: take.layer(), negated });
}

const FUNCTIONS = new Map<string, (take: Arguments) => LayerExpression>([
  ["grow", (take) => ({ op: "grow", of: take.layer(), by: take.length() })],
  ["shrink", (take) => ({ op: "grow", of: take.layer(), by: -take.length() })],
  ["holes", (take) => ({ op: "holes", of: take.layer() })],
  ["touching", relation("touching", false)],
  ["clear", relation("touching", true)],
  ["overlapping", relation("overlapping", false)],
  ["outside", relation("overlapping", true)],
  ["inside", relation("inside", false)],
  ["rings", (take) => ({ op: "rings", of: take.layer(), negated: false })],
  ["solid", (take) => ({ op: "rings", of: take.layer(), negated: true })],
  ["rects", (take) => ({ op: "rects", of: take.layer(), negated: false })],
  ["thin", (take) => ({ op: "thin", of: take.layer(), limit: take.length(), negated: false })],
  ["smaller", (take) => ({ op: "smaller", of: take.layer(), limit: take.area(), negated: false })],
  ["net", (take) => ({ op: "drawn", layer: take.drawn() + ON_NETS + take.name() })],
]);

const OPERATORS = new Map<string, BooleanOperation>([
  ["&", "and"],
  ["-", "not"],
  ["+", "or"],
  ["^", "xor"],
]);

export const LAYER_NAME = /^[A-Za-z_][\w.]*$/;
const MOST_TOKENS = 1000;

export function parseExpression(text: string, scope: ExpressionScope): LayerExpression {
  const tokens: string[] = text.match(/"[^"]+"|'[^']+'|[A-Za-z_][\w.]*|\d*\.?\d+(?:[eE][-+]?\d+)?|\S/g) ?? [];
  if (tokens.length > MOST_TOKENS) scope.fail(`an expression may have at most ${MOST_TOKENS} parts`);
  let at = 0;

  const expected = (what: string): never =>
    scope.fail(`in "${text}": expected ${what}, found ${at < tokens.length ? `"${tokens[at]}"` : "the end"}`);
  const accept = (token: string): boolean => tokens[at] === token && ++at > 0;
  const demand = (token: string): boolean => accept(token) || expected(`"${token}"`);

  function number(): number {
    const sign = accept("-") ? -1 : 1;
    return Number.isFinite(Number(tokens[at])) ? sign * Number(tokens[at++]) : expected("a number");
  }

  function drawn(): LayerKey {
    const layer = chain();
    return layer.op === "drawn" && isPointwise(layer)
      ? layer.layer
      : scope.fail(`in "${text}": net takes a drawn layer`);
  }

  function netName(): string {
    if (/^["'].+/.test(tokens[at] ?? "")) return tokens[at++].slice(1, -1);
    return LAYER_NAME.test(tokens[at] ?? "") ? tokens[at++] : expected("a net's name, or a pattern in quotes");
  }

  function call(name: string): LayerExpression {
    const build = FUNCTIONS.get(name) ?? scope.fail(`no function "${name}"${didYouMean(name, FUNCTIONS.keys())}`);
    let taken = 0;
    const next = <Value>(read: () => Value): Value => {
      if (taken++ > 0) demand(",");
      return read();
    };
    const result = build({
      layer: () => next(chain),
      length: () => next(number) * scope.unit,
      area: () => next(number) * scope.unit ** 2,
      drawn: () => next(drawn),
      name: () => next(netName),
    });
    demand(")");
    return result;
  }

  function operand(): LayerExpression {
    if (accept("(")) {
      const inner = chain();
      demand(")");
      return inner;
    }
    if (!LAYER_NAME.test(tokens[at] ?? "")) expected("a layer");
    const name = tokens[at++];
    return accept("(") ? call(name) : scope.lookUp(name);
  }

  function chain(): LayerExpression {
    let result = operand();
    let family: BooleanOperation | undefined;
    for (let op = OPERATORS.get(tokens[at]); op; op = OPERATORS.get(tokens[at])) {
      const ownFamily = op === "not" ? "and" : op;
      if ((family ?? ownFamily) !== ownFamily)
        scope.fail(`in "${text}": add brackets to say what "${tokens[at]}" joins`);
      family = ownFamily;
      at++;
      result = { op, of: result, other: operand() };
    }
    return result;
  }

  const expression = chain();
  return at < tokens.length ? expected("one of & - + ^") : expression;
}
