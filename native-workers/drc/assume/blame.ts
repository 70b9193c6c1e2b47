/** What cell policies do to a fault: Whitney's flags move it to another cell, or excuse it. */
import { matchesGlob } from "../../../core/glob.ts";
import type { CellPolicy } from "../../../core/technology/policies.ts";
import type { Blamed } from "../report/faults.ts";

export function policyOf(policies: readonly CellPolicy[], cell: string): string | undefined {
  return policies.findLast(({ cells }) => matchesGlob(cells, cell))?.policy;
}

export class Blame {
  /** By cell, how many placed faults were not reported. */
  readonly excused = new Map<string, number>();
  readonly excusesAny: boolean;
  readonly #policies: ReadonlyMap<string, string>;

  /** By cell: `checked`, `leaf` or `flatten`. */
  constructor(policies: ReadonlyMap<string, string>) {
    this.#policies = policies;
    this.excusesAny = policies.values().some((policy) => policy === "checked");
  }

  excuse(cell: string, count: number): void {
    this.excused.set(cell, (this.excused.get(cell) ?? 0) + count);
  }

  /** `owners` are the cells that show the fault alone, from the checked cell down. */
  choose(owners: readonly Blamed[], count: number): Blamed | undefined {
    const having =
      (policy: string) =>
      ({ cell }: Blamed): boolean =>
        this.#policies.get(cell) === policy;
    const trusted = owners.find(having("checked"));
    if (trusted) {
      this.excuse(trusted.cell, count);
      return undefined;
    }
    return owners.find(having("leaf")) ?? owners.findLast((owner) => !having("flatten")(owner)) ?? owners[0];
  }
}
