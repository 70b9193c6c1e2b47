/** The `rules` and `optional_rules` sections: design rules by name. */
import { z } from "zod";
import { type Check, layersOfCheck } from "./check.ts";
import { type Connectivity, conductorsOn } from "./connectivity.ts";
import type { ValuePath } from "./document.ts";
import { drawnLayersOf, type LayerExpression, readNetLayer } from "./expression.ts";
import { oneOrMore } from "./layers.ts";
import type { TechnologyReader } from "./reader.ts";
import { parseSentence } from "./rule-sentence.ts";

/** One sentence. Several may bear the same name. */
export interface Rule {
  readonly name: string;
  readonly check: Check;
  /** The rule in words. */
  readonly says: string;
  /** Other names of the same requirement, whose violations are reported under this one. */
  readonly covers: readonly string[];
  /** The opt-in group that it belongs to; absent if it always runs. */
  readonly group?: string;
}

const entries = z.record(z.string(), z.unknown());
const ruleEntry = z.strictObject({
  check: oneOrMore(z.string('expected a check, such as "width metal >= 0.14"')),
  says: z.string().optional(),
  covers: oneOrMore(z.string()).default([]),
});

interface Setting {
  readonly group?: string;
  /** Further layers that these rules may name. */
  readonly own?: ReadonlyMap<string, LayerExpression>;
  /** Absent where there are no nets. */
  readonly connectivity?: Connectivity;
}

/** The layers whose nets a check must know. */
function netLayersOf(check: Check): LayerExpression[] {
  const { kind, nets, of, other, diode, short } = check;
  const named = layersOfCheck(check).flatMap(drawnLayersOf).filter(readNetLayer);
  const measured = nets || kind === "antenna" ? [of, other, diode, short].filter((layer) => layer !== undefined) : [];
  return [...measured, ...named.map((layer): LayerExpression => ({ op: "drawn", layer }))];
}

export function compileRuleEntries(
  reader: TechnologyReader,
  section: ValuePath,
  values: Record<string, unknown>,
  { group, own, connectivity }: Setting,
): Rule[] {
  return Object.entries(values).flatMap(([name, value]) => {
    const path = [...section, name];
    const isLong = typeof value === "object" && value !== null && !Array.isArray(value);
    const entry =
      typeof value === "string"
        ? { check: [value], says: undefined, covers: [] }
        : reader.validate(path, isLong ? value : { check: value }, ruleEntry);
    if (entry.check.length === 0) reader.fail(path, `rule ${name} has no check`);
    return entry.check.map((sentence, index) => {
      const place = [...path, ...(isLong ? ["check"] : []), index];
      const { check, says } = parseSentence(sentence, {
        expression: (text) => reader.expression(text, place, own),
        length: (length) => reader.length(length),
        area: (area) => reader.area(area),
        fail: (reason) => reader.fail(place, `rule ${name}: ${reason}`),
      });
      const inert = netLayersOf(check).find((layer) => !connectivity || conductorsOn(connectivity, layer).length === 0);
      if (inert) {
        const hint = connectivity
          ? 'one of its layers is no conductor; list it under "conductors"'
          : "an abstract has none";
        reader.fail(place, `rule ${name} needs nets, but ${hint}`);
      }
      return { name, check, says: entry.says ?? says, covers: entry.covers, group };
    });
  });
}

export function compileRules(reader: TechnologyReader, connectivity: Connectivity): Rule[] {
  const groups = reader.section("optional_rules", z.record(z.string(), entries).default({}));
  return [
    ...compileRuleEntries(reader, ["rules"], reader.section("rules", entries.default({})), { connectivity }),
    ...Object.entries(groups).flatMap(([group, values]) =>
      compileRuleEntries(reader, ["optional_rules", group], values, { group, connectivity }),
    ),
  ];
}
