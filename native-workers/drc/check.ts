/** The design-rule check of one cell, with everything below it. */
import { missingMasters } from "../../core/cells/hierarchy.ts";
import type { Library, ViewAddress } from "../../core/cells/library.ts";
import { packCell } from "../../core/cells/packed-hierarchy.ts";
import { isEmptyBox } from "../../core/geometry/box.ts";
import { InputError } from "../../core/input-error.ts";
import type { Marker } from "../../core/marker.ts";
import { didYouMean } from "../../core/near-match.ts";
import type { Rule } from "../../core/technology/rules.ts";
import type { Technology } from "../../core/technology/technology.ts";
import type { Runtime } from "../runtime.ts";
import { fitDeck } from "./deck/deck.ts";
import { DEFAULT_TILING, type Tiling } from "./plan/division.ts";
import type { ResultStore } from "./plan/memory.ts";
import { markCheck } from "./report/markers.ts";
import { Survey, type WindowTally } from "./survey.ts";

export interface DrcOptions {
  /** Check every placed shape, reusing nothing. */
  readonly flat?: boolean;
  /** One marker for each placed violation, in the checked cell. */
  readonly expand?: boolean;
  /** By default, the technology's rules that are in no opt-in group. */
  readonly rules?: readonly Rule[];
  /** With it, windows that an earlier run has seen are not checked again. */
  readonly store?: ResultStore;
  readonly tiling?: Tiling;
  readonly mostPlaced?: number;
}

export interface DrcResult {
  readonly violations: readonly Marker[];
  /** Why the check is only partial, if it is. A partial check is never clean. */
  readonly incomplete: readonly string[];
  /** The rules with too many violations to place singly. */
  readonly abridged: readonly string[];
  /** The kernel's time by rule, summed over the workers. Rules on absent layers take none. */
  readonly milliseconds: ReadonlyMap<string, number>;
  readonly windows: WindowTally;
}

export const MOST_PLACED = 200_000;

/** Kernel coordinates are doubled, and must fit 32 bits. */
const MOST_EXTENT = 2 ** 29;

/** The rules that always run, and those of the named opt-in groups. */
export function chooseRules({ name, rules }: Technology, groups: readonly string[] = []): Rule[] {
  const known = [...new Set(rules.flatMap(({ group }) => group ?? []))];
  const unknown = groups.find((group) => group !== "all" && !known.includes(group));
  if (unknown !== undefined) {
    const hint = didYouMean(unknown, known) || (known.length > 0 ? `; it has ${known.join(", ")}` : "");
    throw new InputError(`technology ${name} has no optional rules "${unknown}"${hint}`);
  }
  return rules.filter(({ group }) => group === undefined || groups.includes(group) || groups.includes("all"));
}

export async function checkRules(
  library: Library,
  address: ViewAddress,
  technology: Technology,
  options: DrcOptions,
  runtime: Runtime,
): Promise<DrcResult> {
  const { flat = false, expand = false, tiling = DEFAULT_TILING, mostPlaced = MOST_PLACED, store } = options;
  const top = packCell(library, address);
  const { x1, y1, x2, y2 } = top.bounds;
  if (!isEmptyBox(top.bounds) && Math.max(x2 - x1, y2 - y1) > MOST_EXTENT) {
    throw new InputError(`cell ${address.cell} is over ${MOST_EXTENT} database units across, too large to check`);
  }
  const deck = fitDeck(top, options.rules ?? chooseRules(technology), library.dbu);
  const survey = new Survey(deck, { flat, tiling, store }, runtime);
  await survey.run();

  const missing = missingMasters(library, [address]);
  const incomplete = missing.length > 0 ? [`cells are placed but not defined: ${missing.join(", ")}`] : [];
  const [violations, abridged]: [Marker[][], Set<string>] = [[], new Set()];
  const milliseconds = new Map<string, number>();
  const abandoned = new Map<string, Set<string>>();
  for (const [check, { name }] of deck.rules) {
    milliseconds.set(name, (milliseconds.get(name) ?? 0) + (survey.milliseconds.get(check) ?? 0));
    const reason = survey.abandoned.get(check);
    if (reason !== undefined) {
      abandoned.set(reason, (abandoned.get(reason) ?? new Set()).add(name));
      continue;
    }
    const marked = markCheck(deck, check, survey.checked.get(check) ?? [], {
      dbu: library.dbu,
      expand,
      flat,
      mostPlaced,
      cancel: runtime.cancel,
    });
    violations.push(marked.markers);
    if (marked.isAbridged) abridged.add(name);
  }
  for (const [reason, names] of abandoned) incomplete.push(`${reason}; not checked: ${[...names].join(", ")}`);
  return { violations: violations.flat(), incomplete, abridged: [...abridged], milliseconds, windows: survey.tally };
}
