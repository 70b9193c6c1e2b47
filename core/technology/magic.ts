/** The `magic` section: which masks each type of Magic's paint lies on, and how the others are generated from it. */
import { z } from "zod";
import type { LayerKey } from "../cells/shapes.ts";
import type { Micrometres } from "../geometry/units.ts";
import { didYouMean } from "../near-match.ts";
import type { ValuePath } from "./document.ts";
import { type LayerExpression, parseExpression } from "./expression.ts";
import { oneOrMore, type TechnologyLayer } from "./layers.ts";
import type { TechnologyReader } from "./reader.ts";

export interface MagicType {
  /** The first of its names. */
  readonly name: string;
  /** Those that it covers. Its labels go to the first. */
  readonly layers: readonly TechnologyLayer[];
}

export interface CutArray {
  readonly border: Micrometres;
  /** Along x, then y. */
  readonly size: readonly Micrometres[];
  readonly space: readonly Micrometres[];
}

/** In these expressions, a drawn layer is the name of a type or of an earlier derived layer. */
export interface MagicRecipe {
  readonly of: LayerExpression;
  readonly cuts?: CutArray;
  readonly bloat?: { readonly by: Micrometres; readonly until: LayerExpression };
}

export interface MagicRules {
  readonly lambda: Micrometres;
  /** By each of their names, in small letters. */
  readonly types: ReadonlyMap<string, MagicType>;
  readonly derived: ReadonlyMap<string, MagicRecipe>;
  readonly masks: ReadonlyMap<LayerKey, MagicRecipe>;
}

const length = z.number().positive();
const alongAxes = z.union([length.transform((value) => [value, value]), z.tuple([length, length])]);
const cutsEntry = z.strictObject({ cuts: z.string(), border: z.number().min(0), size: alongAxes, space: alongAxes });
const bloatEntry = z.strictObject({ bloat: z.string(), by: length, until: z.string() });
const recipes = z.record(z.string(), z.unknown()).default({});
const section = z.strictObject({
  lambda: length,
  types: z.record(z.string(), oneOrMore(z.string())),
  derived: recipes,
  masks: recipes,
});

export function compileMagic(reader: TechnologyReader): MagicRules | undefined {
  const entries = reader.section("magic", section.optional());
  if (!entries) return undefined;
  const types = new Map<string, MagicType>();
  for (const [key, layers] of Object.entries(entries.types)) {
    const path = ["magic", "types", key];
    const names = key.toLowerCase().trim().split(/\s+/);
    const type = { name: names[0], layers: layers.map((layer) => reader.drawnLayer(layer, path)) };
    for (const name of names) {
      if (types.has(name)) reader.fail(path, `the type "${name}" is listed twice`);
      types.set(name, type);
    }
  }
  const derived = new Map<string, MagicRecipe>();

  function expression(text: string, path: ValuePath): LayerExpression {
    const fail = (reason: string): never => reader.fail(path, reason);
    const lookUp = (name: string): LayerExpression => {
      const layer = derived.has(name) ? name : types.get(name.toLowerCase())?.name;
      if (layer !== undefined) return { op: "drawn", layer };
      return fail(
        `no type or earlier derived layer "${name}"${didYouMean(name, [...types.keys(), ...derived.keys()])}`,
      );
    };
    return parseExpression(text, { unit: reader.length(1), fail, lookUp });
  }

  function recipe(value: unknown, path: ValuePath): MagicRecipe {
    if (typeof value === "string") return { of: expression(value, path) };
    if (Object.hasOwn(value ?? {}, "bloat")) {
      const { bloat, by, until } = reader.validate(path, value, bloatEntry);
      return { of: expression(bloat, path), bloat: { by: reader.length(by), until: expression(until, path) } };
    }
    const entry = reader.validate(path, value, cutsEntry);
    const [size, space] = [entry.size, entry.space].map((lengths) => lengths.map((it) => reader.length(it)));
    return { of: expression(entry.cuts, path), cuts: { border: reader.length(entry.border), size, space } };
  }

  for (const [name, value] of Object.entries(entries.derived)) {
    const path = ["magic", "derived", name];
    if (types.has(name.toLowerCase())) reader.fail(path, `"${name}" is already a type`);
    derived.set(name, recipe(value, path));
  }
  const masks = Object.entries(entries.masks).map(([name, value]) => {
    const path = ["magic", "masks", name];
    return [reader.drawnLayer(name, path).key, recipe(value, path)] as const;
  });
  return { lambda: reader.length(entries.lambda), types, derived, masks: new Map(masks) };
}
