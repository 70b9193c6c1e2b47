/** Fits a deck to one layout: what rests on absent layers folds away, and equal expressions become one object. */
import type { LayerKey } from "../../../core/cells/shapes.ts";
import type { Check } from "../../../core/technology/check.ts";
import { isSelection, type LayerExpression } from "../../../core/technology/expression.ts";

/** `undefined` stands for a layer that is empty everywhere. */
type Folded = LayerExpression | undefined;

export class Simplifier {
  readonly #isPresent: (layer: LayerKey) => boolean;
  readonly #folded = new Map<LayerExpression, Folded>();
  readonly #bySpelling = new Map<string, LayerExpression>();
  readonly #numbers = new Map<Folded, number>();

  constructor(isPresent: (layer: LayerKey) => boolean) {
    this.#isPresent = isPresent;
  }

  /** Nothing if the check cannot fail. */
  check(check: Check): Check | undefined {
    const [of, other] = [this.#fold(check.of), check.other && this.#fold(check.other)];
    if (!of || (check.other && !other)) return undefined;
    const layer = check.filter && this.#fold(check.filter.layer);
    if (check.filter && !layer && check.filter.kind !== "unfilled") return undefined;
    const probes = check.probes?.map((probe) => probe && this.#fold(probe));
    return { ...check, of, other, probes, filter: check.filter && layer && { kind: check.filter.kind, layer } };
  }

  #fold(expression: LayerExpression): Folded {
    if (!this.#folded.has(expression)) this.#folded.set(expression, this.#foldAfresh(expression));
    return this.#folded.get(expression);
  }

  #foldAfresh(expression: LayerExpression): Folded {
    if (expression.op === "drawn") return this.#isPresent(expression.layer) ? this.#intern(expression) : undefined;
    const of = this.#fold(expression.of);
    if (!("other" in expression)) return of && this.#intern({ ...expression, of });
    const other = this.#fold(expression.other);
    if (isSelection(expression)) {
      if (!of || !other) return expression.negated ? of : undefined;
    } else if (!of || !other) {
      return expression.op === "and" ? undefined : expression.op === "not" ? of : (of ?? other);
    } else if (expression.op === "not" && isSelection(other) && other.of === of) {
      // As a selection it stays made of whole polygons, which a window can judge from less context.
      return this.#intern({ ...other, negated: !other.negated });
    }
    return this.#intern({ ...expression, of, other });
  }

  #intern(expression: LayerExpression): LayerExpression {
    const spelling = Object.entries(expression)
      .map(([field, value]) => `${field}=${typeof value === "object" ? this.#numbers.get(value) : value}`)
      .sort()
      .join();
    const known = this.#bySpelling.get(spelling);
    if (known) return known;
    this.#bySpelling.set(spelling, expression);
    this.#numbers.set(expression, this.#numbers.size);
    return expression;
  }
}
