/**
 * The rule checker's engine time, from the layout in memory to the markers: what a second worker, the hierarchy and a
 * project's kept results each save. Each figure is the best of several runs on a warm pool.
 *
 *     node test/bench/drc.ts [workers] [hierarchy] [recheck]
 */
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { addShapes, removeShapes } from "../../core/cells/edit-view.ts";
import { allAddresses, topCells } from "../../core/cells/hierarchy.ts";
import { findView, LAYOUT_VIEW, type Library } from "../../core/cells/library.ts";
import { BOX_STRIDE } from "../../core/geometry/box.ts";
import type { Technology } from "../../core/technology/technology.ts";
import { readLayoutFile } from "../../main/files/layout-files.ts";
import { Pool } from "../../main/jobs/pool.ts";
import { Project } from "../../main/project/project.ts";
import { loadTechnology } from "../../main/technologies.ts";
import { checkRules, type DrcOptions } from "../../native-workers/drc/check.ts";

/** A short run is repeated until it has had this long in all, since its time varies more. */
const [LEAST_TRIES, LEAST_MILLISECONDS] = [3, 6000];
const EDITS = 9;
const CORPUS = process.env.CUTTLE_CORPUS ?? "../shared/corpus";
const [CHIP, MEMORY] = [join(CORPUS, "sky130/chip80.oas"), join(CORPUS, "scmos/sram-large.gds.gz")];
const pool = new Pool({ size: 2 });

async function timeCheck(library: Library, technology: Technology, options: DrcOptions, workers = 2): Promise<number> {
  const top = { cell: topCells(library)[0], view: LAYOUT_VIEW };
  const start = performance.now();
  const { incomplete } = await checkRules(library, top, technology, options, pool.runtime({ workers }));
  if (incomplete.length > 0) throw new Error(incomplete[0]);
  return performance.now() - start;
}

/** The file is read afresh for each run, since what is known of a cell stays with it. */
async function bestCheck(file: string, technology: string, options: DrcOptions, workers = 2): Promise<number> {
  let best = Infinity;
  for (
    let turn = 0, start = performance.now();
    turn < LEAST_TRIES || performance.now() - start < LEAST_MILLISECONDS;
    turn++
  ) {
    best = Math.min(best, await timeCheck(await readLayoutFile(file), loadTechnology(technology), options, workers));
  }
  return best;
}

const seconds = (milliseconds: number): string => `${(milliseconds / 1000).toFixed(2)} s`;

async function benchWorkers(): Promise<void> {
  const [two, one] = [await bestCheck(CHIP, "sky130", {}), await bestCheck(CHIP, "sky130", {}, 1)];
  console.log(`chip80: one worker ${seconds(one)}, two ${seconds(two)}, ${(one / two).toFixed(2)} times as fast`);
}

async function benchHierarchy(): Promise<void> {
  const [flat, folded] = [await bestCheck(MEMORY, "scmos", { flat: true }), await bestCheck(MEMORY, "scmos", {})];
  const ratio = (flat / folded).toFixed(1);
  console.log(`sram-large: flat ${seconds(flat)}, hierarchical ${seconds(folded)}, ${ratio} times as fast`);
}

/** Each edit lengthens one metal 2 wire, in a different block. */
async function benchRecheck(): Promise<void> {
  const [folder, technology] = [mkdtempSync(join(tmpdir(), "cuttle-bench-")), loadTechnology("sky130")];
  const project = Project.create(join(folder, "chip.cuttle"), { library: await readLayoutFile(CHIP) });
  const layer = technology.layers.get("met2")?.key ?? "";
  const routed = allAddresses(project.library).flatMap((address) => {
    const boxes = findView(project.library, address)?.layers.get(layer)?.boxes ?? [];
    return boxes.length > 1000 * BOX_STRIDE ? [{ address, boxes }] : [];
  });
  const full = await timeCheck(project.library, technology, { store: project.results });
  const times: number[] = [];
  for (let edit = 0; edit < EDITS; edit++) {
    const { address, boxes } = routed[Math.floor((edit * routed.length) / EDITS)];
    const index = 100 * edit;
    const [x1, y1, x2, y2] = boxes.slice(index * BOX_STRIDE, (index + 1) * BOX_STRIDE);
    project.change("lengthen a wire", (draft) =>
      draft.editView(address, (view) =>
        addShapes(removeShapes(view, layer, [{ kind: "box", index }]), layer, (added) =>
          added.addBox(x1, y1, x2, y2 + 5),
        ),
      ),
    );
    times.push(await timeCheck(project.library, technology, { store: project.results }));
  }
  const [median, worst] = [times.sort((a, b) => a - b)[EDITS >> 1], times[EDITS - 1]];
  const share = (time: number): string => `${time.toFixed(0)} ms (${((100 * time) / full).toFixed(2)}%)`;
  console.log(
    `chip80 in a project: full ${seconds(full)}; after one edit, median ${share(median)}, worst ${share(worst)}`,
  );
  project.close();
  rmSync(folder, { recursive: true });
}

const isAsked = (part: string): boolean => process.argv.length <= 2 || process.argv.includes(part);
if (isAsked("workers")) await benchWorkers();
if (isAsked("hierarchy")) await benchHierarchy();
if (isAsked("recheck")) await benchRecheck();
await pool.close();
