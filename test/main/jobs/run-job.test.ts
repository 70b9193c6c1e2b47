import { existsSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { type Library, makeLibrary, makeView, type View } from "../../../core/cells/library.ts";
import { ShapesBuilder } from "../../../core/cells/shapes.ts";
import { IDENTITY } from "../../../core/geometry/transform.ts";
import { InputError } from "../../../core/input-error.ts";
import { readLayoutFile, writeLayoutFile } from "../../../main/files/layout-files.ts";
import { chooseViews } from "../../../main/jobs/choose-views.ts";
import { defineJob, type Job, type JobContext } from "../../../main/jobs/job.ts";
import { JOBS } from "../../../main/jobs/jobs.ts";
import { sourceOfProject } from "../../../main/jobs/open-source.ts";
import { optionFields } from "../../../main/jobs/option-fields.ts";
import { runJob } from "../../../main/jobs/run-job.ts";
import { Project } from "../../../main/project/project.ts";
import { loadTechnology } from "../../../main/technologies.ts";
import { Cancelled, isCancelled, throwIfCancelled } from "../../../native-workers/runtime.ts";
import { testFolder } from "../../support/processes.ts";

function squares(layers: readonly string[], side = 1000, masters: readonly string[] = []): View {
  const shapes = new ShapesBuilder();
  shapes.addBox(0, 0, side, side);
  return makeView({
    layers: new Map(layers.map((layer) => [layer, shapes.build()])),
    instances: masters.map((cell) => ({ cell, view: "layout", transform: IDENTITY })),
  });
}

const SCMOS_LAYERS = ["43/0", "46/0", "49/0"];

function twoLevels(layers = SCMOS_LAYERS): Library {
  return makeLibrary(0.001, [
    ["inverter", squares(layers)],
    ["top", squares(layers, 1000, ["inverter"])],
  ]);
}

async function layoutFile(library = twoLevels()): Promise<string> {
  const path = join(testFolder(), "chip.gds");
  await writeLayoutFile(path, library);
  return path;
}

function jobThat<Result>(run: (context: JobContext, output?: string) => Promise<Result>): Job<z.ZodObject, Result> {
  return defineJob({
    name: "trial",
    title: "Trial",
    menu: "Cell",
    summary: "",
    example: "",
    input: "cells",
    options: z.object({ output: z.string().optional(), moveCount: z.int().min(1).default(1) }),
    run: ({ output }, context) => run(context, output),
    describe: () => "done",
  });
}

describe("choosing cells", () => {
  const several = makeLibrary(
    0.001,
    ["nand", "nor"].map((name) => [name, squares([])] as const),
  );
  const names = (...choice: Parameters<typeof chooseViews>): string[] => chooseViews(...choice).map(({ cell }) => cell);

  test("takes the one top, the named cells once each, or every top", () => {
    expect(names(twoLevels(), {})).toEqual(["top"]);
    expect(names(twoLevels(), { cell: ["inverter", "inverter"] })).toEqual(["inverter"]);
    expect(names(several, { allCells: true })).toEqual(["nand", "nor"]);
  });

  test("says what there is to choose from", () => {
    expect(() => names(several, {})).toThrow("2 top cells (nand, nor); choose with --cell");
    expect(() => names(twoLevels(), { cell: ["INVERTR"] })).toThrow('did you mean "inverter"?');
    expect(() => names(twoLevels(), { cell: ["top"], view: "frame" })).toThrow("it has layout");
    expect(() => names(twoLevels(), { view: "frame" })).toThrow("the views are layout");
    expect(() => names(makeLibrary(0.001, []), {})).toThrow("there are no cells");
  });
});

describe("failures", () => {
  const idle = jobThat(async () => 0);

  test("a wrong option is named as its flag", async () => {
    const run = (options: Record<string, unknown>): Promise<unknown> => runJob(idle, { input: "a.gds", options });
    await expect(run({ moveCount: 0 })).rejects.toThrow(/^--move-count 0: too small/);
    await expect(run({ movecount: 3 })).rejects.toThrow('did you mean "moveCount"?');
    await expect(run({ output: join(testFolder(), "absent", "out.gds") })).rejects.toThrow("folder does not exist");
  });

  test("an engine's input error gets the input's name, and a file's keeps its own", async () => {
    const failing = (fail: () => unknown): Promise<unknown> =>
      runJob(
        jobThat(async () => fail()),
        { input: "a.gds" },
      );
    const raise = (error: Error) => (): never => {
      throw error;
    };
    await expect(failing(raise(new InputError("too deep")))).rejects.toThrow(/^a\.gds: too deep$/);
    await expect(failing(raise(new InputError("bad", { file: "b.sp", line: 3 })))).rejects.toThrow(
      /^b\.sp, line 3: bad$/,
    );
    await expect(failing(() => readFileSync("absent.sp"))).rejects.toThrow(/^absent\.sp: no such file$/);
  });

  test("the signal raises the cancel flag, and so does a failure", async () => {
    const stop = new AbortController();
    const stopping = jobThat(async ({ runtime }) => {
      stop.abort();
      throwIfCancelled(runtime.cancel);
    });
    await expect(runJob(stopping, { input: "a.gds" }, { signal: stop.signal })).rejects.toThrow(Cancelled);
    const flag = await runJob(
      jobThat(({ runtime }) => Promise.reject(runtime.cancel)),
      { input: "a.gds" },
    ).catch((f) => f);
    expect(isCancelled(flag)).toBe(true);
  });
});

describe("choosing the technology", () => {
  const naming = jobThat(async (context) => (await context.technology()).name);

  test("--tech comes first, then the project's own, then a guess that is announced", async () => {
    const input = join(testFolder(), "chip.cuttle");
    Project.create(input, { library: twoLevels(), technologySource: loadTechnology("sky130").source }).close();
    expect(await runJob(naming, { input, tech: "scmos" })).toMatchObject({ result: "scmos", notes: [] });
    expect(await runJob(naming, { input })).toMatchObject({ result: "sky130", notes: [] });
    const guessed = await runJob(naming, { input: await layoutFile() });
    expect(guessed).toMatchObject({ result: "scmos", notes: [expect.stringContaining("scmos")] });
  });

  test("layers that match none are refused with the choices", async () => {
    const input = await layoutFile(twoLevels(["901/7", "902/7"]));
    await expect(runJob(naming, { input })).rejects.toThrow(/chip\.gds: .*--tech.*scmos/);
  });
});

describe("saving views", () => {
  const made = { address: { cell: "top", view: "shrunk" }, view: squares(SCMOS_LAYERS, 400, ["inverter"]) };
  const shrink = jobThat((context, output) => context.saveViews([made], output));
  const sideOf = (library: Library, view: string): number | undefined =>
    library.cells.get("top")?.views.get(view)?.layers.get("49/0")?.boxes[2];

  test("a layout file gets the masks under the cell's name, with their masters", async () => {
    const output = join(testFolder(), "out.gds");
    await runJob(shrink, { input: await layoutFile(), options: { output } });
    const written = await readLayoutFile(output);
    expect([...written.cells.keys()].sort()).toEqual(["inverter", "top"]);
    expect(sideOf(written, "layout")).toBe(400);
  });

  test("a new project gets the input, the views and the technology", async () => {
    const output = join(testFolder(), "out.cuttle");
    await runJob(shrink, { input: await layoutFile(), options: { output } });
    using project = Project.open(output);
    expect([sideOf(project.library, "layout"), sideOf(project.library, "shrunk")]).toEqual([1000, 400]);
    expect(project.technologySource).toEqual(loadTechnology("scmos").source);
  });

  test("an open project gets them in one change, and stays open", async () => {
    using project = Project.create(join(testFolder(), "chip.cuttle"), { library: twoLevels() });
    await runJob(shrink, {}, { source: sourceOfProject(project.path, project) });
    expect(sideOf(project.library, "shrunk")).toBe(400);
    expect(project.undo()?.description).toBe("Trial top");
    expect(sideOf(project.library, "shrunk")).toBeUndefined();
  });

  test("an output that is missing, is the input, or is of no format is refused beforehand", async () => {
    const input = await layoutFile();
    const check = jobThat((context, output) => context.checkDestination(output));
    const [link, text] = [join(testFolder(), "link.gds"), join(testFolder(), "out.txt")];
    symlinkSync(input, link);
    await expect(runJob(check, { input })).rejects.toThrow("give -o");
    await expect(runJob(check, { input, options: { output: link } })).rejects.toThrow("overwrite the input");
    await expect(runJob(shrink, { input, options: { output: text } })).rejects.toThrow("names no format");
    expect(existsSync(text)).toBe(false);
  });
});

test("every job has its own name, an example of itself, and help for each option", () => {
  expect(new Set(JOBS.map(({ name }) => name)).size).toBe(JOBS.length);
  for (const job of JOBS) {
    expect(job.example).toMatch(new RegExp(`^cuttle ${job.name} `));
    for (const field of optionFields(job.options)) expect(field.description, `${job.name} ${field.name}`).not.toBe("");
  }
});
