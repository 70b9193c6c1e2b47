/**
 * Area against moves, and moves a second of one chain, on loosened standard cells.
 *
 *     node test/bench/annealing.ts [CELL...]
 */
import { join } from "node:path";
import { LAYOUT_VIEW } from "../../core/cells/library.ts";
import { toSquareMicrometres } from "../../core/geometry/units.ts";
import { kitOf } from "../../core/symbolic/kit.ts";
import { readLayoutFile } from "../../main/files/layout-files.ts";
import { loadTechnology } from "../../main/technologies.ts";
import { annealLayout } from "../../native-workers/anneal/anneal.ts";
import { compactLayout } from "../../native-workers/compact/compact.ts";
import { inlineRuntime } from "../../native-workers/runtime.ts";
import { loadSymbolic } from "../../native-workers/symbolic/load.ts";

const BUDGETS = [30_000, 300_000];
const cells = process.argv.length > 2 ? process.argv.slice(2) : ["NAND2X1", "LATCH", "DFFPOSX1"];
const library = await readLayoutFile(join(process.env.CUTTLE_CORPUS ?? "../shared/corpus", "scmos", "loose.gds"));
const kit = kitOf(loadTechnology("scmos"), library.dbu);
const runtime = inlineRuntime();

const rows: object[] = [];
for (const cell of cells) {
  const { layout } = await loadSymbolic(library, { cell, view: LAYOUT_VIEW }, kit, runtime);
  const start = compactLayout(kit, layout, runtime.cancel);
  for (const moves of BUDGETS) {
    const before = process.threadCpuUsage();
    const { results } = await annealLayout(kit, start, { budget: { moves }, seed: 1, chains: 1 }, runtime);
    const seconds = process.threadCpuUsage(before).user / 1e6;
    rows.push({
      cell,
      elements: start.layout.elements.length,
      moves,
      "moves a second": Math.round(moves / seconds),
      "compacted µm²": toSquareMicrometres(start.area, kit.dbu),
      "annealed µm²": toSquareMicrometres(results[0].area, kit.dbu),
    });
  }
}
console.table(rows);
