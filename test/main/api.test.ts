/** Runs the examples of docs/api.md as a user would: in order, in one folder, against a package named `cuttle`. */
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, expect, test } from "vitest";
import * as api from "../../main/api.ts";
import { packageRoot } from "../../main/package-root.ts";
import { examplesIn, readManual } from "../support/manual.ts";
import { smallLibrary } from "./project/layouts.ts";
import { openForTest, scratchPath, storedProject } from "./project/set-up.ts";

const TSC = join(packageRoot(), "node_modules", "typescript", "bin", "tsc");
const examples = examplesIn("api.md", "ts").map((example, index) => ({ ...example, file: `example-${index}.mts` }));
const folder = mkdtempSync(join(tmpdir(), "cuttle-api-"));
const installed = join(folder, "node_modules", "cuttle");

function node(...words: string[]): { status: number | null; printed: string } {
  const { status, stdout, stderr } = spawnSync(process.execPath, words, { cwd: folder, encoding: "utf8" });
  return { status, printed: stdout + stderr };
}

beforeAll(() => {
  mkdirSync(installed, { recursive: true });
  const exports = { types: "./types/main/api.d.ts", default: "./api.js" };
  writeFileSync(join(installed, "package.json"), JSON.stringify({ name: "cuttle", type: "module", exports }));
  writeFileSync(join(installed, "api.js"), `export * from "${pathToFileURL(join(packageRoot(), "main", "api.ts"))}";`);
  for (const { file, code } of examples) writeFileSync(join(folder, file), code);
});

afterAll(() => rmSync(folder, { recursive: true, force: true }));

test.each(examples)("the manual prints what its example does: $heading", ({ file, output }) => {
  expect(node(file)).toEqual({ status: 0, printed: output });
});

test("the examples are well typed, by declarations that need no package but Node's types", () => {
  const passed = { status: 0, printed: "" };
  expect(node(TSC, "-p", join(packageRoot(), "tsconfig.api.json"), "--outDir", join(installed, "types"))).toEqual(
    passed,
  );
  const typeRoots = [join(packageRoot(), "node_modules", "@types")];
  const compilerOptions = {
    strict: true,
    noEmit: true,
    module: "nodenext",
    lib: ["esnext"],
    types: ["node"],
    typeRoots,
  };
  writeFileSync(join(folder, "tsconfig.json"), JSON.stringify({ compilerOptions, include: ["*.mts"] }));
  expect(node(TSC, "-p", ".")).toEqual(passed);
});

test("the manual names every export", () => {
  const manual = readManual("api.md");
  expect(Object.keys(api).filter((name) => !new RegExp(`\`${name}[\`(]`).test(manual))).toEqual([]);
});

test("a job on an open project is heard by its listeners, and leaves it open", async () => {
  const project = openForTest(storedProject());
  const heard: string[] = [];
  project.onChange(({ description }) => heard.push(description));
  const file = scratchPath("other.gds");
  await api.writeLayout(file, smallLibrary());
  await api.runJob("rename", { input: project, options: { cell: "top", name: "chip" } });
  await api.runJob("import", { input: project, options: { files: [file], output: project.path } });
  expect(heard).toEqual(["Rename cell top to chip", "Import other.gds"]);
  expect([...project.library.cells.keys()]).toEqual(["leaf", "chip", "top"]);
});

test("mistakes are input errors, and a signal cancels", async () => {
  const input = storedProject();
  await expect(api.runJob("improt")).rejects.toThrow('there is no job "improt"; did you mean "import"');
  await expect(api.runJob("cells", { input, options: { mach: "a" } })).rejects.toThrow(api.InputError);
  await expect(api.readLayout(input)).rejects.toThrow("open it with Project.open");
  await expect(api.writeLayout(input, smallLibrary())).rejects.toThrow("Project.create");
  await expect(api.runJob("cells", { input, signal: AbortSignal.abort() })).rejects.toThrow(api.Cancelled);
});
