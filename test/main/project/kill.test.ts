import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import fc from "fast-check";
import { build } from "vite";
import { expect, test } from "vitest";
import { viewHash } from "../../../core/cells/hash.ts";
import { allAddresses } from "../../../core/cells/hierarchy.ts";
import { type Library, makeLibrary, withViews } from "../../../core/cells/library.ts";
import { readLayoutFile, writeLayoutFile } from "../../../main/files/layout-files.ts";
import { packageRoot } from "../../../main/package-root.ts";
import { Project } from "../../../main/project/project.ts";
import * as work from "./endless-work.ts";
import { scratchPath } from "./set-up.ts";

const KILLS = 200;

/** Bundled, as starting from source two hundred times would take most of a minute. */
async function bundleWorker(folder: string): Promise<string> {
  symlinkSync(join(packageRoot(), "node_modules"), join(folder, "node_modules"));
  symlinkSync(join(packageRoot(), "tech"), join(folder, "tech"));
  symlinkSync(join(packageRoot(), "package.json"), join(folder, "package.json"));
  const rolldownOptions = { output: { entryFileNames: "worker.js", codeSplitting: false } };
  await build({
    configFile: false,
    logLevel: "error",
    publicDir: false,
    ssr: { noExternal: true, external: ["better-sqlite3"] },
    build: { ssr: join(import.meta.dirname, "endless-worker.ts"), outDir: join(folder, "worker"), rolldownOptions },
  });
  return join(folder, "worker", "worker.js");
}

/** Kills the worker `delay` milliseconds after it has acknowledged `steps` steps. Returns its last acknowledgement. */
async function runAndKill(worker: string, folder: string, steps: number, delay: number): Promise<number> {
  const child = spawn(process.execPath, [worker, folder], { stdio: ["ignore", "pipe", "inherit"] });
  let output = "";
  let doomed = false;
  child.stdout.on("data", (text) => {
    output += text;
    if (doomed || output.split("\n").length <= steps + 1) return;
    doomed = true;
    setTimeout(() => child.kill("SIGKILL"), delay);
  });
  const [, signal] = await once(child, "close");
  expect(signal).toBe("SIGKILL");
  return Number(output.trimEnd().split("\n").at(-1));
}

function hashesOf(library: Library): Record<string, string> {
  return Object.fromEntries(allAddresses(library).map((address) => [address.cell, viewHash(library, address)]));
}

function expectWhole(path: string, expected: (version: number) => Library): number {
  using project = Project.open(path);
  expect(project.findDamage()).toEqual([]);
  expect(hashesOf(project.library)).toEqual(hashesOf(expected(project.version)));
  return project.version;
}

/** The library at each version, worked out without the store. */
function model(imports: readonly Library[]): (version: number) => Library {
  const states = [makeLibrary(0.001, [])];
  return (wanted) => {
    for (let version = states.length - 1; version < wanted; version++) {
      const [step, last] = [work.stepAt(version), states[version]];
      const cells = new Map([...last.cells, ...imports[work.variantAt(version)].cells]);
      if (step === "undo" || step === "redo") states.push(states[version - 1]);
      else states.push(step === "import" ? { ...last, cells } : withViews(last, work.editedViews(version)));
    }
    return states[wanted];
  };
}

test(`killed at ${KILLS} random moments, a project opens whole with every acknowledged change`, async () => {
  const path = scratchPath();
  const folder = dirname(path);
  const imports: Library[] = [];
  for (let variant = 0; variant < work.VARIANTS; variant++) {
    await writeLayoutFile(work.layoutFile(folder, variant), work.importedLibrary(variant));
    imports.push(await readLayoutFile(work.layoutFile(folder, variant)));
  }
  writeFileSync(join(folder, "t.yaml"), "name: plain\nlayers:\n  metal: { gds: 1 }\n");
  mkdirSync(join(folder, "new"));
  Project.create(path).close();
  const [worker, expected] = [await bundleWorker(folder), model(imports)];

  const interrupted = new Set<string>();
  let version = 0;
  for (const [steps, delay] of fc.sample(fc.noBias(fc.tuple(fc.nat(2), fc.nat(25))), KILLS)) {
    const acknowledged = await runAndKill(worker, folder, steps, delay);
    interrupted.add(work.stepAt(acknowledged));
    const started = version;
    version = expectWhole(path, expected);
    expect([acknowledged, acknowledged + 1]).toContain(version);
    for (let step = started; step <= version; step++) {
      const made = work.newProjectFile(folder, step);
      const isDue = work.stepAt(step) === "new project" && step < version;
      if (isDue || existsSync(made)) expectWhole(made, () => imports[work.variantAt(step)]);
      rmSync(made, { force: true });
    }
  }
  expect([...interrupted]).toEqual(expect.arrayContaining(["edit", "import", "new project", "reopen"]));

  {
    using project = Project.open(path);
    project.travel(-Infinity);
    expect(project.library.cells.size).toBe(0);
  }
  // The next new project sweeps away what the killed ones left.
  Project.create(join(folder, "new", "last.cuttle")).close();
  expect(readdirSync(join(folder, "new")).filter((name) => name.endsWith(".tmp"))).toEqual([]);
}, 600_000);
