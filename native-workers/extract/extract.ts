/** From masks to a netlist. Each distinct cell is extracted once, and the designer's hierarchy is kept where it can be. */
import { valueHash } from "../../core/cells/hash.ts";
import { missingMasters } from "../../core/cells/hierarchy.ts";
import type { Library, ViewAddress } from "../../core/cells/library.ts";
import { packCell } from "../../core/cells/packed-hierarchy.ts";
import { InputError } from "../../core/input-error.ts";
import type { Netlist } from "../../core/netlist/netlist.ts";
import type { Technology } from "../../core/technology/technology.ts";
import type { Runtime } from "../runtime.ts";
import { buildNetlist, type CircuitLayout, type Treatment } from "./circuits.ts";
import { type Dissolution, type Finding, review } from "./findings.ts";
import { type Part, Parts } from "./parts.ts";
import { solveParts } from "./schedule.ts";
import { type Sheets, sheetsOf } from "./sheets.ts";
import type { ExtractedCell, SolvedCell } from "./solve/cell.ts";

/** Where solved cells are kept between runs, by a hash of their content and the technology. */
export interface CellStore {
  get(key: string): unknown;
  putAll(entries: Iterable<readonly [key: string, value: unknown]>): void;
}

export interface ExtractOptions {
  /** Give each top cell one circuit, with no calls but those of leaves. */
  readonly flat?: boolean;
  /** By the name of a cell. Undefined leaves the choice to `flat`. */
  readonly treat?: (cell: string) => Treatment | undefined;
  readonly store?: CellStore;
}

export interface Extraction {
  readonly netlist: Netlist;
  readonly findings: readonly Finding[];
  readonly dissolutions: readonly Dissolution[];
  /** By the name of a circuit: the way from its nets to their shapes and back. See `trace.ts`. */
  readonly layouts: ReadonlyMap<string, CircuitLayout>;
}

/** Raise it with any change to `SolvedCell` or to what it would hold, so that no stored one is used again. */
const SOLVED_FORMAT = 2;

/** A larger block of an array stays a subcircuit, so the netlist of a huge array is not huge. */
const MOST_ELEMENTS_WRITTEN_OUT = 65_536;

const knownSheets = new WeakMap<Technology, Sheets>();

function treatmentOf({ name, repetition }: Part, { flat, treat }: ExtractOptions): Treatment {
  if (!repetition) return treat?.(name) ?? (flat ? "expand" : "extract");
  return flat || repetition.columns * repetition.rows <= MOST_ELEMENTS_WRITTEN_OUT ? "expand" : "extract";
}

async function solveWithStore(
  parts: readonly Part[],
  sheets: Sheets,
  store: CellStore,
  runtime: Runtime,
): Promise<ExtractedCell[]> {
  const hashes: string[] = [];
  for (const part of parts) hashes.push(part.hash(hashes));
  const rules = valueHash([SOLVED_FORMAT, sheets]);
  const keys = hashes.map((hash) => `extract/${rules}/${hash}`);
  const known = keys.map((key) => store.get(key) as SolvedCell | undefined);
  const cells = await solveParts(parts, known, sheets, runtime);
  const fresh = cells.filter(({ serial }) => !known[serial]);
  if (fresh.length > 0) store.putAll(fresh.map(({ serial, solved }) => [keys[serial], solved]));
  return cells;
}

function findMissingCells(library: Library, tops: readonly ViewAddress[]): Finding[] {
  if (missingMasters(library, tops).length === 0) return [];
  return tops.flatMap((top) =>
    missingMasters(library, [top]).map((name): Finding => {
      const message = `cell ${name} is placed but not defined, so its contents are not in the netlist`;
      return { rule: "cell.missing", severity: "error", message, cell: top.cell, box: [0, 0, 0, 0], count: 1 };
    }),
  );
}

export async function extractNetlist(
  library: Library,
  chosen: ViewAddress | readonly ViewAddress[],
  technology: Technology,
  options: ExtractOptions,
  runtime: Runtime,
): Promise<Extraction> {
  if (technology.connectivity.conductors.length === 0) {
    throw new InputError(`technology ${technology.name} has no "conductors" section, so nothing can be extracted`);
  }
  const addresses = [chosen].flat();
  const sheets = knownSheets.get(technology) ?? sheetsOf(technology);
  knownSheets.set(technology, sheets);
  runtime.onProgress({ stage: "preparing cells" });
  const plan = new Parts(library, sheets);
  const tops = [...new Set(addresses.map((address) => plan.add(packCell(library, address))))];
  const parts = plan.all;
  const { store } = options;
  const cells = await (store ? solveWithStore(parts, sheets, store, runtime) : solveParts(parts, [], sheets, runtime));

  runtime.onProgress({ stage: "naming nets" });
  const solution = { parts, cells, tops, sheets, dbu: library.dbu };
  const treatments = parts.map((part) => treatmentOf(part, options));
  const { findings, dissolutions } = review(solution, technology, treatments);
  return {
    ...buildNetlist(solution, treatments, runtime.cancel),
    findings: [...findMissingCells(library, addresses), ...findings],
    dissolutions,
  };
}
