import { expect, test } from "vitest";
import { topCells } from "../../core/cells/hierarchy.ts";
import { layerNumbers } from "../../core/cells/shapes.ts";
import { Project } from "../../main/project/project.ts";
import { buildSample, listSamples } from "../../main/samples.ts";
import { testFolder } from "../support/processes.ts";

const SAMPLE = "two-phase-clock";

test.each(listSamples())("$name builds into a project with one top cell and a technology", async ({ name }) => {
  using project = Project.open(await buildSample(name, testFolder()));
  const views = [...project.library.cells.values()].flatMap((cell) => [...cell.views.values()]);
  expect(topCells(project.library)).toHaveLength(1);
  expect(project.technologySource).toBeDefined();
  expect(views.flatMap(({ layers }) => [...layers.keys()]).filter((key) => !layerNumbers(key))).toEqual([]);
});

test("the clock's ring is an array of stages that abut", async () => {
  using project = Project.open(await buildSample(SAMPLE, testFolder()));
  const stage = project.library.cells
    .get("ring")
    ?.views.get("layout")
    ?.instances.find(({ cell }) => cell === "delay");
  expect(stage?.repetition).toMatchObject({ columns: 4, rows: 1, columnX: Math.round(6.4 / project.library.dbu) });
});

test("a sample that is opened again keeps the user's edits", async () => {
  const folder = testFolder();
  using edited = Project.open(await buildSample(SAMPLE, folder));
  edited.change("Rename", (edit) => edit.renameCell("clock", "mine"));
  using again = Project.open(await buildSample(SAMPLE, folder));
  expect(topCells(again.library)).toEqual(["mine"]);
  await expect(buildSample("../tech", folder)).rejects.toThrow(SAMPLE);
});
