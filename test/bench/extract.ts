/**
 * Extraction of routed blocks, a memory, a flat layout and growing arrays, on one core and on all. Times are the best
 * of three in a warm process, and leave out reading.
 *
 *     node test/bench/extract.ts [CASE...]
 */
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { flattenView } from "../../core/cells/flatten.ts";
import { topCells } from "../../core/cells/hierarchy.ts";
import { LAYOUT_VIEW, type Library, makeLibrary, makeView, withViews } from "../../core/cells/library.ts";
import { IDENTITY } from "../../core/geometry/transform.ts";
import { flatTotals } from "../../core/netlist/netlist.ts";
import { readLayoutFile } from "../../main/files/layout-files.ts";
import { Pool } from "../../main/jobs/pool.ts";
import { loadTechnology } from "../../main/technologies.ts";
import { type CellStore, type ExtractOptions, extractNetlist } from "../../native-workers/extract/extract.ts";
import { writeSpice } from "../../native-workers/netlists/write-spice.ts";

const RUNS = 3;
const read = (path: string): Promise<Library> =>
  readLayoutFile(join(process.env.CUTTLE_CORPUS ?? "../shared/corpus", path));
const topOf = (library: Library) => ({ cell: topCells(library)[0], view: LAYOUT_VIEW });

async function flatBlock(): Promise<Library> {
  const library = await read("sky130/blocks/jar_pi.gds.gz");
  return makeLibrary(library.dbu, [["flat", flattenView(library, topOf(library))]]);
}

/** Gates that abut along their rails. */
async function array(side: number): Promise<Library> {
  const library = await read("sky130/cells.gds.gz");
  const cell = "sky130_fd_sc_hd__nand2_1";
  const repetition = { columns: side, rows: side, columnX: 1380, columnY: 0, rowX: 0, rowY: 5440 };
  const view = makeView({ instances: [{ cell, view: LAYOUT_VIEW, transform: IDENTITY, repetition }] });
  const cells = new Map([...library.cells].filter(([name]) => name === cell));
  return withViews({ ...library, cells }, [{ address: { cell: "array", view: LAYOUT_VIEW }, view }]);
}

const CASES: Record<string, [technology: string, load: () => Promise<Library>]> = {
  jar_pi: ["sky130", () => read("sky130/blocks/jar_pi.gds.gz")],
  "jar_pi-flat": ["sky130", flatBlock],
  chip8: ["sky130", () => read("sky130/chip8.oas")],
  chip80: ["sky130", () => read("sky130/chip80.oas")],
  "sram-large": ["scmos", () => read("scmos/sram-large.gds.gz")],
  ...Object.fromEntries([512, 2048, 8192].map((side) => [`array-${side}`, ["sky130", () => array(side)]])),
};

async function bestSeconds(work: () => unknown): Promise<number> {
  let best = Infinity;
  for (let run = 0; run < RUNS; run++) {
    const start = performance.now();
    await work();
    best = Math.min(best, performance.now() - start);
  }
  return Math.round(best) / 1000;
}

function memoryStore(): CellStore {
  const stored = new Map<string, unknown>();
  return {
    get: (key) => stored.get(key),
    putAll(entries) {
      for (const [key, value] of entries) stored.set(key, value);
    },
  };
}

const pool = new Pool();
const rows: object[] = [];
for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(CASES)) {
  const [technology, library] = [loadTechnology(CASES[name][0]), await CASES[name][1]()];
  const extract = (workers: number, options: ExtractOptions = {}) =>
    extractNetlist(library, topOf(library), technology, options, pool.runtime({ workers }));
  const store = memoryStore();
  const { netlist } = await extract(pool.size, { store });
  rows.push({
    case: name,
    transistors: flatTotals(netlist).get(netlist.tops[0])?.transistors,
    "1 core, s": await bestSeconds(() => extract(1)),
    [`${availableParallelism()} cores, s`]: await bestSeconds(() => extract(pool.size)),
    "stored, s": await bestSeconds(() => extract(pool.size, { store })),
    "SPICE, s": await bestSeconds(() => [...writeSpice(netlist, { title: name, devices: technology.devices })]),
  });
}
await pool.close();
console.table(rows);
