import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { packageRoot } from "../../main/package-root.ts";
import { testFolder } from "../support/processes.ts";

const CASES: readonly (readonly [folder: string, source: string, isAllowed: boolean])[] = [
  ["core/cells", 'import "../geometry/box.ts";', true],
  ["core/cells", 'import "../../native-workers/runtime.ts";', false],
  ["core/cells", 'export const load = () => import("../../main/jobs/jobs.ts");', false],
  ["core/cells", 'import "node:fs";', false],
  ["native-workers/drc", 'import "../../core/marker.ts";', true],
  ["native-workers/drc", 'export type { Job } from "../../main/jobs/job.ts";', false],
  ["native-workers/drc", 'import "better-sqlite3";', false],
  ["main/jobs", 'import "../../native-workers/runtime.ts";', true],
  ["main/jobs", 'import "../../renderer/app.ts";', false],
  ["main/cli", 'import "electron";', false],
  ["main/desktop", 'import "electron";', true],
  ["main/desktop", 'import "../project/project.ts";', false],
  ["renderer/panels", 'import "../../core/marker.ts";', true],
  ["renderer/panels", 'import type { Job } from "../../main/jobs/job.ts";\nexport type Jobs = Job[];', true],
  ["renderer/panels", 'import { JOBS } from "../../main/jobs/jobs.ts";\nexport const jobs = JOBS;', false],
  ["renderer/panels", 'export { JOBS } from "../../main/jobs/jobs.ts";', false],
  ["renderer/panels", 'export const load = () => import("../../main/jobs/jobs.ts");', false],
  ["renderer/panels", 'import "../../native-workers/runtime.ts";', false],
];

test("the linter refuses exactly the imports that point the wrong way", () => {
  const cwd = testFolder();
  for (const file of ["biome.json", ".gitignore", "scripts/types-only.grit"])
    cpSync(join(packageRoot(), file), join(cwd, file));
  for (const [index, [folder, source]] of CASES.entries()) {
    const file = join(cwd, folder, `case-${index}.ts`);
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, source);
  }
  const biome = join(packageRoot(), "node_modules", "@biomejs", "biome", "bin", "biome");
  const { stdout } = spawnSync(process.execPath, [biome, "lint", "--reporter=github"], { cwd, encoding: "utf8" });
  const found = CASES.map(([folder, source], index) => [folder, source, !stdout.includes(`case-${index}.ts`)]);
  expect(found).toEqual(CASES);
});
