/** The bundles behave differently from the source: they load in chunks, and keep their technologies compiled. */
import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { deserialize } from "node:v8";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { writeLayoutFile } from "../../main/files/layout-files.ts";
import { packageRoot } from "../../main/package-root.ts";
import { listSamples } from "../../main/samples.ts";
import { bundledTechnologyNames, loadTechnology } from "../../main/technologies.ts";
import { type NodeRun, startNode, testFolder } from "../support/processes.ts";
import { drawView, libraryOf, place } from "../support/random-hierarchies.ts";

const copy = mkdtempSync(join(tmpdir(), "cuttle built é "));
const launcher = join(copy, "main", "cli", "launcher.cjs");
const cuttle = (...args: string[]): NodeRun => startNode([launcher, ...args]);

beforeAll(() => {
  for (const name of ["package.json", "core", "native-workers", "main", "scripts", "tech", "projects"]) {
    cpSync(join(packageRoot(), name), join(copy, name), { recursive: true });
  }
  symlinkSync(join(packageRoot(), "node_modules"), join(copy, "node_modules"), "junction");
  execFileSync(process.execPath, [join(copy, "scripts", "build.ts"), "node"]);
  for (const name of ["core", "native-workers"]) rmSync(join(copy, name), { recursive: true });
});
afterAll(() => rmSync(copy, { recursive: true, force: true }));

test("its workers run an engine", async () => {
  const repetition = { columns: 30_000, rows: 1, columnX: 20, columnY: 0, rowX: 0, rowY: 0 };
  const top = drawView({}, { instances: [place("leaf", {}, { repetition })] });
  const files = [10, 11].map((width) => ({ width, path: join(testFolder(), "row.gds") }));
  for (const { width, path } of files)
    await writeLayoutFile(path, libraryOf({ leaf: drawView({ "1/0": [[0, 0, width, 10]] }), top }));
  const { status, out } = await cuttle("diff", ...files.map(({ path }) => path)).ending;
  expect([status, out.split("\n")[0]]).toEqual([1, "30,000 differences on 1 layer"]);
});

test.each(bundledTechnologyNames())("the stored %s is what compiling it gives", (name) => {
  expect(deserialize(readFileSync(join(copy, "dist", "node", "technologies", name)))).toEqual(loadTechnology(name));
});

test("a bundled technology that is edited after the build is compiled again", async () => {
  const { layout, technology } = listSamples()[0];
  const file = join(copy, "tech", technology, "technology.yaml");
  const text = readFileSync(file, "utf8");
  onTestFinished(() => writeFileSync(file, text));
  writeFileSync(file, `${text}\nmisspelt: 1\n`);
  const ending = await cuttle("info", layout, "--tech", technology).ending;
  expect(ending).toMatchObject({ status: 2, err: expect.stringContaining("misspelt") });
});

test("without a working Electron, open says so and serves the sample until it is stopped", async () => {
  const env = { ...process.env, CUTTLE_ELECTRON: join(copy, "no-electron"), DISPLAY: ":0", BROWSER: "none" };
  const run = startNode([launcher, "open", "--sample"], { env });
  const url = new URL(await run.prints(/http:\S+/));
  const headers = { Authorization: `Bearer ${url.searchParams.get("token")}` };
  expect(await (await fetch(new URL("/api/session", url), { headers })).text()).toContain(listSamples()[0].name);
  run.child.kill("SIGTERM");
  expect(await run.ending).toMatchObject({
    status: 0,
    err: expect.stringMatching(/Electron did not start.*opens in the browser/),
  });
});

test("an older Node hands over to the packaged one, and ends as it does", async () => {
  const handOver = `require(${JSON.stringify(join(copy, "main", "cli", "packaged-node.cjs"))}).runOnPackagedNode`;
  const start = (...args: string[]): NodeRun =>
    startNode(["-e", `${handOver}(...${JSON.stringify([copy, [launcher, ...args]])})`]);
  expect(await start("info", "lost.gds").ending).toMatchObject({ status: 2, err: expect.stringContaining("lost.gds") });
  for (const [signal, status] of [
    ["SIGTERM", 0],
    ["SIGKILL", null],
  ] as const) {
    const run = start("serve");
    await run.prints(/http:/);
    run.child.kill(signal);
    // The pipes close only once the service, which shares them, has gone too.
    expect((await run.ending).status).toBe(status);
  }
});
