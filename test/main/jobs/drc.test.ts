import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import type { Library } from "../../../core/cells/library.ts";
import { writeLayoutFile } from "../../../main/files/layout-files.ts";
import { drcJob } from "../../../main/jobs/definitions/drc.ts";
import { markersJob, waiveJob } from "../../../main/jobs/definitions/markers.ts";
import { sourceOfProject } from "../../../main/jobs/open-source.ts";
import { runJob } from "../../../main/jobs/run-job.ts";
import { Project } from "../../../main/project/project.ts";
import { testFolder } from "../../support/processes.ts";
import { drawView, libraryOf, place } from "../../support/random-hierarchies.ts";

const METAL1 = "68/20";

/** Two copies of a sky130 wire, which is legal from 140 wide. */
function wires(width: number, name = "wire"): Library {
  const instances = [place(name), place(name, { x: 5000, angle: 90 })];
  return libraryOf({ [name]: drawView({ [METAL1]: [[0, 0, width, 2000]] }), top: drawView({}, { instances }) });
}

async function fileOf(library: Library): Promise<string> {
  const path = join(testFolder(), "chip.gds");
  await writeLayoutFile(path, library);
  return path;
}

test("a fault is reported once in its cell, in words and with its count; --expand places each", async () => {
  const request = { input: await fileOf(wires(100)), tech: "sky130" };
  const { result, clean, description } = await runJob(drcJob, request);
  expect([clean, result.violations]).toMatchObject([
    false,
    [{ rule: "m1.1", cell: "wire", box: [0, 0, 0.1, 2], count: 2 }],
  ]);
  expect(description).toContain("met1 must be at least 0.14 µm wide");
  const expanded = await runJob(drcJob, { ...request, options: { expand: true } });
  expect(expanded.result.violations.map(({ cell, box }) => [cell, ...box])).toEqual([
    ["top", 0, 0, 0.1, 2],
    ["top", 3, 0, 5, 0.1],
  ]);
  expect((await runJob(drcJob, { ...request, input: await fileOf(wires(140)) })).clean).toBe(true);
});

test("a check of some rules says so, and a misspelt rule or group is refused", async () => {
  const request = { input: await fileOf(wires(100)), tech: "sky130" };
  const { result, description } = await runJob(drcJob, { ...request, options: { rule: ["m1.2"] } });
  expect(result.rules).toEqual(["m1.2"]);
  expect(description).toContain("under only 1 rule of sky130");
  await expect(runJob(drcJob, { ...request, options: { rule: ["m1.22"] } })).rejects.toThrow(/no rule "m1.22".*m1.2/);
  await expect(runJob(drcJob, { ...request, options: { with: ["nothing"] } })).rejects.toThrow(
    'no optional rules "nothing"',
  );
});

test("a layout that has none of the technology's layers is refused, not passed", async () => {
  const request = { input: await fileOf(wires(100)), tech: "scmos" };
  await expect(runJob(drcJob, request)).rejects.toThrow(
    "technology scmos has none of the layout's layers, such as 68/20",
  );
});

test("-o writes a report database in which names stay text", async () => {
  const [input, output] = [await fileOf(wires(100, "a<b>&c")), join(testFolder(), "markers.lyrdb")];
  await runJob(drcJob, { input, tech: "sky130", options: { output } });
  const text = readFileSync(output, "utf8");
  expect(text).toContain("<category>'m1.1'</category><cell>a&lt;b&gt;&amp;c</cell>");
  expect(text).toContain("<value>edge-pair: (0,0;0,2)/(0.1,0;0.1,2)</value>");
  const other = join(testFolder(), "markers.gds");
  await expect(runJob(drcJob, { input, tech: "sky130", options: { output: other } })).rejects.toThrow(".lyrdb");
  expect(existsSync(other)).toBe(false);
});

test("in a project, a second run checks nothing again", async () => {
  const project = Project.create(join(testFolder(), "chip.cuttle"), { library: wires(100) });
  onTestFinished(() => project.close());
  const run = async (): Promise<Awaited<ReturnType<typeof drcJob.run>>> =>
    (
      await runJob(
        drcJob,
        { tech: "sky130", options: { stats: true } },
        { source: sourceOfProject(project.path, project) },
      )
    ).result;
  const [first, second] = [await run(), await run()];
  expect(first.stats?.windows.checked).toBeGreaterThan(0);
  expect([second.stats?.windows.checked, second.violations]).toEqual([0, first.violations]);
});

test("waivers survive reruns, go to a marker file, and come back from one", async () => {
  const [input, output] = [await fileOf(wires(100)), join(testFolder(), "markers.lyrdb")];
  const project = Project.create(join(testFolder(), "chip.cuttle"), { library: wires(100) });
  onTestFinished(() => project.close());
  const inProject = { source: sourceOfProject(project.path, project) };
  const waive = (options: Record<string, unknown>) => runJob(waiveJob, { tech: "sky130", options }, inProject);
  const drc = (options: Record<string, unknown> = {}) => runJob(drcJob, { tech: "sky130", options }, inProject);

  await expect(waive({ rule: ["m1.1"] })).rejects.toThrow("--comment");
  await expect(waive({ rule: ["m1.1"], comment: "c", at: "9,9" })).rejects.toThrow("no violation");
  await waive({ rule: ["m1.*"], comment: "a <fuse>", within: "w*", at: "0.05, 1" });
  const { clean, result, description } = await drc({ output });
  expect([clean, result.violations, result.waived]).toMatchObject([true, [], [{ count: 2, comment: "a <fuse>" }]]);
  expect(description).toContain("with 2 waived");
  expect([(await drc({ expand: true })).clean, (await drc({ exact: true })).clean]).toEqual([true, false]);
  expect((await runJob(markersJob, { options: { file: output } })).result.waived).toMatchObject([
    { comment: "a <fuse>" },
  ]);
  expect((await runJob(drcJob, { input, tech: "sky130", options: { waivers: output } })).clean).toBe(true);

  expect((await waive({ rule: ["*"], remove: true })).result).toEqual({ changed: -1, waivers: [] });
  expect((await drc()).clean).toBe(false);
  await waive({ from: output });
  expect((await waive({})).description).toMatch(/m1\.1 +wire +0, 0, 0\.1, 2 +a <fuse>/);
});

test("a policy is stated in the verdict, and must name a cell", async () => {
  const request = { input: await fileOf(wires(100)), tech: "sky130" };
  const { clean, description } = await runJob(drcJob, { ...request, options: { policy: ["wi*=checked"] } });
  expect(clean).toBe(true);
  expect(description).toMatch(/^Clean.*with assumptions about 1 cell\n.*leaves out 2 violations: wire/);
  await expect(runJob(drcJob, { ...request, options: { policy: ["wyre=leaf"] } })).rejects.toThrow(
    /no such cell.*wire/,
  );
  await expect(runJob(drcJob, { ...request, options: { policy: ["wire"] } })).rejects.toThrow("expected cells=policy");
});
