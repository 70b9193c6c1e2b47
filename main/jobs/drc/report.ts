/** The `drc` job's work: from its options to its report. */
import type { z } from "zod";
import { matchesGlob } from "../../../core/glob.ts";
import { InputError } from "../../../core/input-error.ts";
import type { Marker } from "../../../core/marker.ts";
import { didYouMean } from "../../../core/near-match.ts";
import type { Rule } from "../../../core/technology/rules.ts";
import type { Technology } from "../../../core/technology/technology.ts";
import { checkRules, chooseRules, type DrcResult, MOST_PLACED } from "../../../native-workers/drc/check.ts";
import type { WindowTally } from "../../../native-workers/drc/survey.ts";
import { writeLyrdb } from "../../../native-workers/markers/write-lyrdb.ts";
import { writeFileAtomically } from "../../files/atomic.ts";
import type { drcOptions } from "../definitions/drc.ts";
import type { JobContext } from "../job.ts";

export interface DrcStats {
  /** Engine time, from the layout in memory to the markers. */
  readonly seconds: number;
  readonly windows: WindowTally;
  /** The slowest first; summed over the workers. */
  readonly rules: readonly { rule: string; seconds: number }[];
}

export interface DrcReport {
  readonly technology: string;
  readonly cells: readonly string[];
  /** The names of the rules that ran. */
  readonly rules: readonly string[];
  /** How many of the technology's usual rules `--rule` left out. */
  readonly rulesLeftOut: number;
  readonly violations: readonly Marker[];
  /** Why the check is only partial, if it is. */
  readonly incomplete: readonly string[];
  readonly output?: string;
  readonly stats?: DrcStats;
}

function namesOf(rules: readonly Rule[]): string[] {
  return [...new Set(rules.flatMap(({ name, covers }) => [name, ...covers]))];
}

function rulesNamed(technology: Technology, patterns: readonly string[]): Rule[] {
  const matches = (rule: Rule, pattern: string): boolean => namesOf([rule]).some((name) => matchesGlob(pattern, name));
  const unknown = patterns.find((pattern) => !technology.rules.some((rule) => matches(rule, pattern)));
  if (unknown !== undefined) {
    const hint = didYouMean(unknown, namesOf(technology.rules));
    throw new InputError(`technology ${technology.name} has no rule "${unknown}"${hint}`);
  }
  return technology.rules.filter((rule) => patterns.some((pattern) => matches(rule, pattern)));
}

/** A cell below several checked ones is still reported once. */
function joinMarkers(results: readonly DrcResult[]): Marker[] {
  if (results.length === 1) return [...results[0].violations];
  const joined = new Map<string, Marker>();
  for (const marker of results.flatMap(({ violations }) => violations)) {
    const key = JSON.stringify([marker.rule, marker.cell, marker.box, marker.edges, marker.lattice]);
    const earlier = joined.get(key);
    joined.set(key, earlier ? { ...earlier, count: earlier.count + marker.count } : marker);
  }
  return [...joined.values()];
}

function statsOf(results: readonly DrcResult[], milliseconds: number): DrcStats {
  const seconds = (time: number): number => Math.round(time) / 1000;
  const byRule = Map.groupBy(
    results.flatMap((result) => [...result.milliseconds]),
    ([rule]) => rule,
  );
  const sum = (field: keyof WindowTally): number => results.reduce((total, { windows }) => total + windows[field], 0);
  return {
    seconds: seconds(milliseconds),
    windows: {
      met: sum("met"),
      recalled: sum("recalled"),
      checked: sum("checked"),
      shapesChecked: sum("shapesChecked"),
      shapesFlat: sum("shapesFlat"),
    },
    rules: [...byRule]
      .map(([rule, times]) => ({ rule, seconds: seconds(times.reduce((total, [, time]) => total + time, 0)) }))
      .sort((a, b) => b.seconds - a.seconds),
  };
}

export async function runDrc(options: z.infer<typeof drcOptions>, context: JobContext): Promise<DrcReport> {
  const { flat, expand, output } = options;
  if (output !== undefined && !/\.lyrdb$/i.test(output)) {
    throw new InputError("markers are written as .lyrdb; --json gives them as JSON", { file: output });
  }
  const { library, project } = await context.source();
  const [tops, technology] = [await context.chosenViews(), await context.technology()];
  const usual = chooseRules(technology, options.with);
  const rules = options.rule?.length ? rulesNamed(technology, options.rule) : usual;
  if (rules.length === 0) throw new InputError(`technology ${technology.name} has no design rules`);

  const started = performance.now();
  const results: DrcResult[] = [];
  for (const top of tops) {
    results.push(
      await checkRules(library, top, technology, { flat, expand, rules, store: project?.results }, context.runtime),
    );
  }
  const incomplete = results.flatMap((result, at) =>
    result.incomplete.map((reason) => (tops.length > 1 ? `${tops[at].cell}: ${reason}` : reason)),
  );
  const abridged = [...new Set(results.flatMap((result) => result.abridged))].join(", ");
  if (abridged && expand) incomplete.push(`only the first ${MOST_PLACED} errors are listed of: ${abridged}`);
  else if (abridged) context.note(`${abridged}: over ${MOST_PLACED} errors, so each is blamed from one of its places`);

  const violations = joinMarkers(results);
  const stats = options.stats ? statsOf(results, performance.now() - started) : undefined;
  if (output !== undefined) {
    const description = [`Design rules of ${technology.name}`, ...incomplete.map((why) => `INCOMPLETE: ${why}`)];
    await writeFileAtomically(
      output,
      writeLyrdb({ description: description.join(". "), top: tops[0].cell, markers: violations }),
    );
  }
  const ran = namesOf(rules);
  return {
    technology: technology.name,
    cells: tops.map(({ cell }) => cell),
    rules: ran,
    rulesLeftOut: namesOf(usual).filter((name) => !ran.includes(name)).length,
    violations,
    incomplete,
    output,
    stats,
  };
}
