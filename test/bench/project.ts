/**
 * The project file on a real chip: importing it, opening it, and editing it; then editing one huge flat view.
 *
 *     node test/bench/project.ts [import] [edit] [huge]
 *
 * Commands run as whole processes, from `dist/` if $CUTTLE_BUILT is set and otherwise from source.
 */
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { addInstances, addShapes, removeInstances, removeShapes } from "../../core/cells/edit-view.ts";
import { allAddresses } from "../../core/cells/hierarchy.ts";
import { findView, makeLibrary, type View, type ViewAddress } from "../../core/cells/library.ts";
import { summariseView } from "../../core/cells/summary.ts";
import { readLayoutFile, writeLayoutFile } from "../../main/files/layout-files.ts";
import { packageRoot } from "../../main/package-root.ts";
import { Project } from "../../main/project/project.ts";
import { summariseLibrary } from "../../native-workers/formats/summary.ts";
import { placed, scattered, square, TOP } from "../main/project/layouts.ts";
import { bestMilliseconds, corpusFile } from "./measuring.ts";

const EDITS = 40;
const HUGE_BOXES = 1_000_000;
const HUGE_INSTANCES = 200_000;
const CLI = join(packageRoot(), process.env.CUTTLE_BUILT ? "dist/node/cli.cjs" : "main/cli/main.ts");
const CHIP = corpusFile("sky130/chip80.oas");
/** Makes a command's last line its peak memory, in kilobytes. */
const REPORT_PEAK = `data:text/javascript,import { isMainThread } from "node:worker_threads";
  if (isMainThread) process.on("exit", () => console.log(process.resourceUsage().maxRSS));`;

const folder = mkdtempSync(join(tmpdir(), "cuttle-bench-"));
const [gds, stored] = [join(folder, "chip80.gds"), join(folder, "chip80.cuttle")];
const megabytes = (bytes: number): string => `${(bytes / 1e6).toFixed(0)} MB`;

/** Returns the command's peak memory, in bytes. */
function cuttle(...words: string[]): number {
  const output = execFileSync(process.execPath, ["--import", REPORT_PEAK, CLI, ...words, "--quiet"]);
  return 1024 * Number(output.toString().trimEnd().split("\n").at(-1));
}

function compare(what: string, reading: number, opening: number): void {
  const ratio = (reading / opening).toFixed(1);
  console.log(`${what}: GDSII ${reading.toFixed(0)} ms, project ${opening.toFixed(0)} ms, ${ratio} times as fast`);
}

async function benchImport(): Promise<void> {
  await writeLayoutFile(gds, await readLayoutFile(CHIP));
  const start = performance.now();
  const peak = cuttle("import", gds, "-o", stored);
  const sizes = `${megabytes(statSync(gds).size)} of GDSII to a project of ${megabytes(statSync(stored).size)}`;
  console.log(`import: ${sizes} in ${(performance.now() - start).toFixed(0)} ms, peak ${megabytes(peak)}`);
  const reading = await bestMilliseconds(async () => summariseLibrary(await readLayoutFile(gds)));
  const opening = await bestMilliseconds(() => {
    using project = Project.open(stored);
    summariseLibrary(project.library);
  });
  compare("open and summarise", reading, opening);
  const info = (file: string): Promise<number> => bestMilliseconds(() => cuttle("info", file));
  compare("cuttle info, with Node's start", await info(gds), await info(stored));
}

/** Each step is on the disk before the next begins. */
function timeSteps(project: Project, what: string, step: (turn: number) => unknown): void {
  const bytes = (): number => {
    project.prune();
    return statSync(project.path).size;
  };
  const before = bytes();
  const times = Array.from({ length: EDITS }, (_, turn) => {
    const start = performance.now();
    step(turn);
    return performance.now() - start;
  }).sort((a, b) => a - b);
  const [median, slow] = [0.5, 0.95].map((share) => times[Math.floor(share * (EDITS - 1))].toFixed(1));
  const growth = ((bytes() - before) / EDITS / 1000).toFixed(0);
  console.log(`  ${what.padEnd(20)} median ${median} ms, 95th percentile ${slow} ms, ${growth} kB each`);
}

function benchEdits(path: string, choose: (project: Project) => ViewAddress): void {
  using project = Project.open(path);
  const address = choose(project);
  const first = findView(project.library, address) as View;
  const { shapes, instances, layers } = summariseView(first);
  const [[layer]] = [...first.layers].sort(([, a], [, b]) => b.boxes.length - a.boxes.length);
  console.log(`edits in a view of ${shapes} shapes, ${layers.get(layer)} on one layer, and ${instances} instances:`);
  const edits: Record<string, (view: View, turn: number) => View> = {
    "add a box": (view, turn) => addShapes(view, layer, (added) => added.addBox(0, 0, 140, 900 + turn)),
    "delete a box": (view, turn) => removeShapes(view, layer, [{ kind: "box", index: turn * 11 }]),
    "add an instance": (view, turn) => addInstances(view, [placed(first.instances[0].cell, turn)]),
    "delete an instance": (view, turn) => removeInstances(view, [turn * 11]),
  };
  for (const [what, edit] of Object.entries(edits)) {
    timeSteps(project, what, (turn) =>
      project.change(what, (draft) => draft.editView(address, (view) => edit(view, turn))),
    );
  }
  timeSteps(project, "undo", () => project.undo());
}

function largestView({ library }: Project): ViewAddress {
  const size = (address: ViewAddress): number => summariseView(findView(library, address) as View).shapes;
  return allAddresses(library).reduce((largest, address) => (size(address) > size(largest) ? address : largest));
}

function benchHugeView(): void {
  const path = join(folder, "huge.cuttle");
  const instances = Array.from({ length: HUGE_INSTANCES }, (_, n) => placed("leaf", (n % 500) * 460, n * 5));
  const top = addInstances(scattered(HUGE_BOXES), instances);
  const library = makeLibrary(0.001, Object.entries({ leaf: square(400), top }));
  Project.create(path, { library }).close();
  benchEdits(path, () => TOP);
}

const isAsked = (part: string): boolean => process.argv.length <= 2 || process.argv.includes(part);
try {
  if (isAsked("import")) await benchImport();
  else if (isAsked("edit")) cuttle("import", CHIP, "-o", stored);
  if (isAsked("edit")) benchEdits(stored, largestView);
  if (isAsked("huge")) benchHugeView();
} finally {
  rmSync(folder, { recursive: true, force: true });
}
