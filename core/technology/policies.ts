/** The `cell_policies` and `abstracts` sections: Whitney's flags and Scheffer's user-defined abstracts. */
import { z } from "zod";
import type { LayerKey } from "../cells/shapes.ts";
import { didYouMean } from "../near-match.ts";
import { LAYER_NAME, type LayerExpression } from "./expression.ts";
import type { TechnologyReader } from "./reader.ts";
import { compileRuleEntries, type Rule } from "./rules.ts";

export const PLAIN_POLICIES = ["checked", "leaf", "flatten"] as const;

/** In an abstract's recipe, the box round the cell. */
export const BOUNDS_LAYER: LayerKey = "abstract bounds";

/** What stands in for a cell while its parents are checked. */
export interface Abstract {
  /** What it holds, each made from the flat cell: drawn layers, and layers of its own. */
  readonly layers: ReadonlyMap<LayerKey, LayerExpression>;
  /** Where one of these fails, the cell's surroundings reach further in than the abstract allows for. */
  readonly valid: readonly Rule[];
  /** Whether that is an error, or the cell is then checked in full. */
  readonly invalid: "error" | "recheck";
}

export interface CellPolicy {
  /** A glob of cell names. */
  readonly cells: string;
  /** A plain policy, or the name of an abstract. */
  readonly policy: string;
}

export interface Policies {
  /** The last that matches a cell holds. */
  readonly cells: readonly CellPolicy[];
  readonly abstracts: ReadonlyMap<string, Abstract>;
}

const abstractEntry = z.strictObject({
  layers: z.record(z.string(), z.string()),
  valid: z.record(z.string(), z.unknown()).default({}),
  invalid: z.enum(["error", "recheck"]).default("error"),
});

/** Nothing if there is such a policy. */
export function policyMistake(policy: string, abstracts: Policies["abstracts"]): string | undefined {
  const known: string[] = [...PLAIN_POLICIES, ...abstracts.keys()];
  if (known.includes(policy)) return undefined;
  return `no policy or abstract "${policy}"${didYouMean(policy, known) || `; there are ${known.join(", ")}`}`;
}

function compileAbstract(reader: TechnologyReader, name: string, value: unknown): Abstract {
  const path = ["abstracts", name];
  if (PLAIN_POLICIES.some((plain) => plain === name)) reader.fail(path, `"${name}" is already a policy`);
  const entry = reader.validate(path, value, abstractEntry);
  const bounds = new Map<string, LayerExpression>([["bounds", { op: "drawn", layer: BOUNDS_LAYER }]]);
  const own = new Map<string, LayerExpression>();
  const layers = new Map<LayerKey, LayerExpression>();
  for (const [layer, recipe] of Object.entries(entry.layers)) {
    const place = [...path, "layers", layer];
    if (!LAYER_NAME.test(layer)) reader.fail(place, `layer name "${layer}" must be letters, digits, "_" and "."`);
    const key = reader.layers.get(layer)?.key ?? `abstract ${name} ${layer}`;
    own.set(layer, { op: "drawn", layer: key });
    layers.set(key, reader.expression(recipe, place, bounds));
  }
  return {
    layers,
    valid: compileRuleEntries(reader, [...path, "valid"], entry.valid, { own }),
    invalid: entry.invalid,
  };
}

export function compilePolicies(reader: TechnologyReader): Policies {
  const entries = Object.entries(reader.section("abstracts", z.record(z.string(), z.unknown()).default({})));
  const abstracts = new Map(entries.map(([name, value]) => [name, compileAbstract(reader, name, value)]));
  const chosen = reader.section("cell_policies", z.record(z.string(), z.string()).default({}));
  const cells = Object.entries(chosen).map(([glob, policy]) => {
    const mistake = policyMistake(policy, abstracts);
    return mistake ? reader.fail(["cell_policies", glob], mistake) : { cells: glob, policy };
  });
  return { cells, abstracts };
}
