import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { describe, expect, test } from "vitest";
import { findView, type Library, makeLibrary, withViews } from "../../../core/cells/library.ts";
import { derivationOf } from "../../../core/cells/staleness.ts";
import { type JobRequest, readLayout, runJob, writeLayout } from "../../../main/api.ts";
import type { ListedCell } from "../../../main/project/commands/list-cells.ts";
import { inOrder } from "../../support/any-library.ts";
import { LEAF, layout, smallLibrary, square, TOP } from "./layouts.ts";
import { openForTest, scratchPath, sql, storedProject } from "./set-up.ts";

type Options = JobRequest["options"];

const run = (job: string, input: string, options?: Options) => runJob(job, { input, options, jobs: 1 });
const add = (files: string[], output: string, options?: Options) =>
  runJob("import", { options: { files, output, ...options }, jobs: 1 });
const libraryOf = (path: string): Library => openForTest(path).library;
const namesIn = (path: string): unknown[] =>
  sql(path, "SELECT cell || '/' || view FROM views ORDER BY position").flat();

async function gds(library: Library): Promise<string> {
  const file = scratchPath("in.gds");
  await writeLayout(file, library);
  return file;
}

function textFile(name: string, text: string): string {
  const file = scratchPath(name);
  writeFileSync(file, text);
  return file;
}

describe("import", () => {
  const otherLeaf = makeLibrary(0.001, [["leaf", square(20)]]);

  test("creates a project, and adds to it in one change that can be undone", async () => {
    const path = scratchPath();
    expect((await add([await gds(smallLibrary())], path)).result).toMatchObject({ created: true, cells: 2 });
    const more = [await gds(makeLibrary(0.001, [["pad", square(5)]])), storedProject()];
    expect((await add(more, path)).result).toMatchObject({ created: false, added: ["pad"], shared: ["leaf", "top"] });
    await run("undo", path);
    expect(namesIn(path)).toEqual(["leaf/layout", "top/layout"]);
  });

  test.each([
    { onClash: "keep", size: 10, cells: 2 },
    { onClash: "replace", size: 20, cells: 2 },
    { onClash: "rename", size: 10, cells: 3 },
  ])("settles a clash by $onClash", async ({ onClash, size, cells }) => {
    const path = storedProject();
    await add([await gds(otherLeaf)], path, { onClash });
    expect([findView(libraryOf(path), LEAF), namesIn(path).length]).toEqual([square(size), cells]);
  });

  test("refines the unit, so that nothing moves", async () => {
    const path = storedProject();
    const { notes } = await add([await gds(makeLibrary(0.0005, [["fine", square(3)]]))], path);
    expect(notes.join()).toContain("the database unit becomes 0.0005");
    expect([LEAF, layout("fine")].map((address) => findView(libraryOf(path), address))).toEqual([
      square(20),
      square(3),
    ]);
  });

  test("applies a layer map to files and projects alike", async () => {
    const layerMap = textFile("layers.map", "1/0 : 7/3\n");
    for (const file of [await gds(smallLibrary()), storedProject()]) {
      const path = scratchPath();
      await add([file], path, { layerMap, mappedOnly: true });
      expect(sql(path, "SELECT DISTINCT layer FROM layers")).toEqual([["7/3"]]);
    }
  });

  test("that fails leaves the project as it was, or none", async () => {
    const [path, fresh, good] = [storedProject(), scratchPath(), await gds(makeLibrary(0.001, [["pad", square(5)]]))];
    const cut = scratchPath("cut.gds");
    writeFileSync(cut, readFileSync(good).subarray(0, 130));
    await expect(add([good, cut], path)).rejects.toThrow(/cut\.gds, byte \d+/);
    await expect(add([good, await gds(otherLeaf)], path)).rejects.toThrow(/in\.gds: .*leaf/);
    await expect(add([path], path)).rejects.toThrow("into itself");
    await expect(add([good, cut], fresh)).rejects.toThrow("cut.gds");
    expect([libraryOf(path), readdirSync(dirname(fresh))]).toEqual([smallLibrary(), []]);
  });

  test("salvages what is whole of a damaged project, and mends it from the original", async () => {
    const [path, saved] = [storedProject(), scratchPath()];
    sql(path, "UPDATE chunks SET data = zeroblob(16) WHERE data NOT NULL");
    expect(await run("integrity", path)).toMatchObject({
      clean: false,
      result: { faults: [expect.stringContaining("cell leaf")] },
    });
    await expect(add([path], saved)).rejects.toThrow("--salvage");
    expect((await add([path], saved, { salvage: true })).notes.join()).toContain("view layout of leaf is left out");
    expect(namesIn(saved)).toEqual(["top/layout"]);
    await add([await gds(smallLibrary())], path, { onClash: "replace" });
    expect((await run("integrity", path)).clean).toBe(true);
  });
});

describe("cells and views", () => {
  test("are copied, renamed and deleted, and all of that is undone and redone", async () => {
    const path = storedProject();
    await run("copy", path, { cell: "top", name: "twin" });
    await run("copy", path, { cell: "leaf", name: "draft", view: "layout", into: "twin" });
    await run("rename", path, { cell: "twin", name: "sketch", view: "draft" });
    await run("rename", path, { cell: "leaf", name: "via" });
    await run("delete", path, { cells: ["top"], deep: true });
    const edited = ["via/layout", "twin/layout", "twin/sketch"];
    expect([namesIn(path), sql(path, "SELECT master_cell FROM hierarchy")]).toEqual([edited, [["via"]]]);
    await run("delete", path, { cells: ["twin"], view: "layout", deep: true });
    expect(namesIn(path)).toEqual(["twin/sketch"]);
    await run("undo", path, { steps: 99 });
    expect(inOrder(libraryOf(path))).toEqual(inOrder(smallLibrary()));
    await run("redo", path, { steps: 5 });
    expect(namesIn(path)).toEqual(edited);
    expect((await run("history", path)).description).toMatch(/^6 changes.*Delete view layout of cell twin +undone$/s);
  });

  test.each<[string, Options, string]>([
    ["delete", { cells: ["leaf"] }, "cannot delete leaf: it is placed in top"],
    ["delete", { cells: ["top", "lead"] }, 'did you mean "leaf"'],
    ["rename", { cell: "leaf", name: "top" }, 'there is already a cell "top"'],
    ["rename", { cell: "leaf", name: " " }, "a cell needs a name"],
    ["copy", { cell: "leaf", name: "layout", view: "layout" }, "already has a view"],
    ["copy", { cell: "leaf", name: "a", into: "top" }, "--into needs --view"],
    ["undo", {}, "nothing to undo"],
    ["snapshot", { action: "restore", name: "old" }, 'no snapshot "old"'],
  ])("%s refuses %j", async (job, options, message) => {
    const path = storedProject();
    await expect(run(job, path, options)).rejects.toThrow(message);
    expect(openForTest(path).version).toBe(0);
  });

  test("of a layout file are listed, but not changed", async () => {
    const file = await gds(smallLibrary());
    expect((await run("cells", file, { match: "TO" })).result).toMatchObject({
      cells: [{ name: "top", top: true, views: [{ box: [0, 0, 0.11, 0.01], shapes: 1, instances: 2 }] }],
    });
    await expect(run("rename", file, { cell: "top", name: "a" })).rejects.toThrow("not a project");
  });

  test("go stale when a cell below their source changes, and are current again after undo", async () => {
    const derived = { ...square(1), derivation: derivationOf(smallLibrary(), "frames", [TOP]) };
    const path = storedProject(withViews(smallLibrary(), [{ address: { cell: "top", view: "frame" }, view: derived }]));
    const stale = async (): Promise<unknown[]> => {
      const { result } = await runJob<{ cells: ListedCell[] }>("cells", { input: path, options: { stale: true } });
      return result.cells.flatMap(({ views }) => views.map((view) => view.stale));
    };
    await run("rename", path, { cell: "top", name: "chip" });
    expect(await stale()).toEqual([]);
    openForTest(path).change("Grow", (edit) => edit.putView(LEAF, square(11)));
    expect(await stale()).toEqual(["view layout of chip has changed"]);
    const { notes } = await runJob("export", { input: path, view: "frame", options: { output: scratchPath("a.gds") } });
    expect(notes.join()).toContain("view frame of chip is stale");
    await run("undo", path);
    expect(await stale()).toEqual([]);
  });
});

describe("export", () => {
  test("writes the chosen cells as they are, or as they were in a snapshot", async () => {
    const [path, file, other] = [storedProject(), scratchPath("out.gds"), scratchPath()];
    await run("snapshot", path, { action: "take", name: "first" });
    openForTest(path).change("Grow", (edit) => edit.putView(LEAF, square(11)));
    await run("export", path, { output: file, snapshot: "first" });
    expect((await readLayout(file)).cells).toEqual(smallLibrary().cells);
    await runJob("export", { input: path, cell: "leaf", options: { output: other } });
    expect(libraryOf(other)).toEqual(makeLibrary(0.001, [["leaf", square(11)]]));
    await expect(run("export", path, { output: path })).rejects.toThrow("its own input");
  });
});

test("a project carries its technology, which outlasts the file that it came from", async () => {
  const [input, tech] = [storedProject(), textFile("t.yaml", "name: plain\nlayers:\n  metal: { gds: 1 }\n")];
  expect((await run("technology", input)).description).toBe("The project has no technology");
  expect((await runJob("technology", { input, tech })).result).toMatchObject({ technology: "plain", changed: true });
  writeFileSync(tech, "");
  expect((await run("technology", input)).result).toMatchObject({ technology: "plain", changed: false });
  await run("prune", input, { history: true });
  await expect(run("undo", input)).rejects.toThrow("nothing to undo");
});
