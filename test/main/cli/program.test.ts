import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readLayoutFile, writeLayoutFile } from "../../../main/files/layout-files.ts";
import { listSamples } from "../../../main/samples.ts";
import { CLI, type Ending, type NodeRun, startNode, testFolder } from "../../support/processes.ts";

const start = (...args: string[]): NodeRun => startNode([join(import.meta.dirname, "trial-cli.ts"), ...args]);
const trial = (...args: string[]): Promise<Ending> => start("trial", "chip.gds", ...args).ending;

test("the result goes to standard output, notes to standard error, and the verdict to the status", async () => {
  expect(await trial("clean")).toMatchObject({ status: 0, out: "0 found\n", err: "note: started\n" });
  expect(await trial("found", "--quiet")).toMatchObject({ status: 1, out: "", err: "" });
});

test("bad input is one line that names the file and cannot drive the terminal", async () => {
  const err = "cuttle: chip.gds: cell \\x1b[2Jtop is empty\n";
  expect(await trial("refuse", "--quiet", "--json")).toMatchObject({ status: 2, out: "", err });
});

test("bad usage is status 2, with a hint", async () => {
  expect(await trial("clean", "--jsno")).toMatchObject({ status: 2, err: expect.stringContaining("--json") });
  expect(await start("trail").ending).toMatchObject({ status: 2, err: expect.stringContaining('mean "trial"') });
});

test.each(["bug", "stray"])("our own %s never passes for a finished check", async (ending) => {
  expect(await trial(ending)).toMatchObject({ status: 3, err: expect.stringContaining("TypeError: our fault") });
});

test("a job that can never end is our fault too", async () => {
  expect(await trial("stall")).toMatchObject({ status: 3, err: expect.stringContaining("left waiting") });
});

test("a large document arrives whole through a slow pipe", async () => {
  const run = start("trial", "chip.gds", "large", "--json");
  run.child.stdout.pause();
  await run.prints(/started/);
  setTimeout(() => run.child.stdout.resume(), 300);
  expect(JSON.parse((await run.ending).out).found).toHaveLength(500_000);
});

test("a reader that leaves early is no error", async () => {
  const run = start("trial", "chip.gds", "large", "--json", "--quiet");
  run.child.stdout.destroy();
  expect(await run.ending).toMatchObject({ status: 1, err: "" });
});

test("Ctrl-C stops the job cleanly, though it comes twice", async () => {
  const run = start("trial", "chip.gds", "wait");
  await run.prints(/started/);
  run.child.kill("SIGINT");
  run.child.kill("SIGINT");
  expect(await run.ending).toMatchObject({ status: 130, out: "", err: "note: started\ncuttle: stopped\n" });
});

test("a truncated file is refused with its byte offset, and nothing is left beside it", async () => {
  const cwd = testFolder();
  const file = join(cwd, "cut.gds");
  await writeLayoutFile(file, await readLayoutFile(listSamples()[0].layout));
  writeFileSync(file, readFileSync(file).subarray(0, 1001));
  const { status, err } = await startNode([CLI, "import", "cut.gds", "-o", "out.cuttle"], { cwd }).ending;
  expect(err).toMatch(/^cuttle: cut\.gds, byte \d+.*\n$/);
  expect([status, readdirSync(cwd)]).toEqual([2, ["cut.gds"]]);
});
