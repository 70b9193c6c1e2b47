/** What the compiler of each section is handed: validated values, layer names, and errors that know their line. */
import type { z } from "zod";
import type { Micrometres } from "../geometry/units.ts";
import { InputError } from "../input-error.ts";
import { didYouMean } from "../near-match.ts";
import type { TechnologyDocument, ValuePath } from "./document.ts";
import { type LayerExpression, parseExpression } from "./expression.ts";
import type { TechnologyLayer } from "./layers.ts";

export class SectionReader {
  readonly #document: TechnologyDocument;
  readonly #asked = new Set<string>();

  constructor(document: TechnologyDocument) {
    this.#document = document;
  }

  fail(path: ValuePath, reason: string): never {
    throw new InputError(reason, this.#document.placeOf(path));
  }

  /** The section as `schema` reads it. An absent section is `undefined` to the schema. */
  section<Schema extends z.ZodType>(key: string, schema: Schema): z.output<Schema> {
    this.#asked.add(key);
    return this.validate([key], this.#document.sections[key], schema);
  }

  validate<Schema extends z.ZodType>(path: ValuePath, value: unknown, schema: Schema): z.output<Schema> {
    const result = schema.safeParse(value, { reportInput: true, jitless: true });
    if (result.success) return result.data;
    // A misspelt key also leaves a required one missing; the misspelling is the cause.
    const { issues } = result.error;
    const issue = issues.find(({ code }) => code === "unrecognized_keys") ?? issues[0];
    const at = [...path, ...issue.path];
    const name = String(at.findLast((key) => typeof key === "string"));
    if (issue.code === "unrecognized_keys") {
      const [key] = issue.keys;
      return this.fail([...at, key], `unknown key "${key}" in ${name}${didYouMean(key, keysOf(schema))}`);
    }
    if (issue.input === undefined) return this.fail(at, `"${name}" is missing`);
    return this.fail(at, `${name}: ${issue.message.replace(/^Invalid (input|option): /, "")}`);
  }

  /** Call last: a misspelt section would otherwise switch its contents off unnoticed. */
  refuseUnknownSections(): void {
    const unknown = Object.keys(this.#document.sections).find((key) => !this.#asked.has(key));
    if (unknown) this.fail([unknown], `unknown section "${unknown}"${didYouMean(unknown, this.#asked)}`);
  }
}

/** Every key that any object within the schema takes. */
function keysOf(schema: unknown): string[] {
  const definition = (schema as z.ZodType | undefined)?.def as Record<string, unknown> | undefined;
  if (!definition) return [];
  const shape = (definition.shape ?? {}) as Record<string, unknown>;
  const inner = [definition.innerType, definition.element, definition.valueType, definition.in, definition.options];
  return [...Object.keys(shape), ...[...Object.values(shape), ...inner.flat()].flatMap(keysOf)];
}

const MOST_EXPRESSION_NODES = 10_000;

/** A section reader that also knows the unit of length, and the drawn and derived layers. */
export class TechnologyReader {
  readonly section: SectionReader["section"];
  readonly validate: SectionReader["validate"];
  readonly fail: (path: ValuePath, reason: string) => never;
  readonly layers: ReadonlyMap<string, TechnologyLayer>;
  readonly #unit: Micrometres;
  readonly #definitions: ReadonlyMap<string, string>;
  readonly #compiled = new Map<string, LayerExpression | "in progress">();

  constructor(
    sections: SectionReader,
    unit: Micrometres,
    layers: ReadonlyMap<string, TechnologyLayer>,
    definitions: ReadonlyMap<string, string>,
  ) {
    this.section = sections.section.bind(sections);
    this.validate = sections.validate.bind(sections);
    this.fail = sections.fail.bind(sections);
    this.layers = layers;
    this.#unit = unit;
    this.#definitions = definitions;
    for (const [name, { key }] of layers) {
      if (definitions.has(name)) this.fail(["derived", name], `"${name}" is already a drawn layer`);
      this.#compiled.set(name, { op: "drawn", layer: key });
    }
  }

  /** A length of the file, in micrometres. */
  length(value: number): Micrometres {
    return Number((value * this.#unit).toPrecision(13));
  }

  area(value: number): number {
    return this.length(this.length(value));
  }

  drawnLayer(name: string, path: ValuePath): TechnologyLayer {
    return this.layers.get(name) ?? this.fail(path, `no drawn layer "${name}"${didYouMean(name, this.layers.keys())}`);
  }

  /** `own` holds names that only this expression knows. */
  expression(text: string, path: ValuePath, own?: ReadonlyMap<string, LayerExpression>): LayerExpression {
    const fail = (reason: string): never => this.fail(path, reason);
    const expression = parseExpression(text, {
      unit: this.#unit,
      fail,
      lookUp: (name) => own?.get(name) ?? this.#lookUp(name, path),
    });
    if (countNodes(expression) > MOST_EXPRESSION_NODES)
      fail(`"${text}" expands to over ${MOST_EXPRESSION_NODES} operations`);
    return expression;
  }

  #lookUp(name: string, path: ValuePath): LayerExpression {
    const known = this.#compiled.get(name);
    if (known === "in progress") return this.fail(path, `derived layer "${name}" is defined by way of itself`);
    if (known) return known;
    const definition = this.#definitions.get(name);
    if (definition === undefined) {
      return this.fail(
        path,
        `no layer "${name}"${didYouMean(name, [...this.layers.keys(), ...this.#definitions.keys()])}`,
      );
    }
    this.#compiled.set(name, "in progress");
    const expression = this.expression(definition, ["derived", name]);
    this.#compiled.set(name, expression);
    return expression;
  }
}

const nodeCounts = new WeakMap<LayerExpression, number>();

function countNodes(expression: LayerExpression): number {
  if (expression.op === "drawn") return 1;
  const count =
    nodeCounts.get(expression) ??
    1 + countNodes(expression.of) + ("other" in expression ? countNodes(expression.other) : 0);
  nodeCounts.set(expression, count);
  return count;
}
