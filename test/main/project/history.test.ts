import { statSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { viewBounds } from "../../../core/cells/bounds.ts";
import { addInstances } from "../../../core/cells/edit-view.ts";
import { allAddresses } from "../../../core/cells/hierarchy.ts";
import { findView, type Library } from "../../../core/cells/library.ts";
import { InputError } from "../../../core/input-error.ts";
import { Project, type ProjectEdit, type ProjectEvent } from "../../../main/project/project.ts";
import { ADDRESSES, anyLibrary, anyView, inOrder } from "../../support/any-library.ts";
import { LEAF, placed, scattered, smallLibrary, square, TOP } from "./layouts.ts";
import { openForTest, scratchPath, sql, storedProject } from "./set-up.ts";

type Edit = (edit: ProjectEdit) => void;

const anyAddress = fc.constantFrom(...ADDRESSES, { cell: "c0", view: "new" }, { cell: "new", view: "layout" });

const anyEdit = fc.tuple(fc.nat(8), anyAddress, anyAddress, anyView(ADDRESSES)).map(([kind, from, to, view]) => {
  const edits: Edit[] = [
    (edit) => edit.putView(from, view),
    (edit) => edit.putView(from, square(view.instances.length + 1)),
    (edit) => edit.copyView(from, to),
    (edit) => edit.copyCell(from.cell, to.cell),
    (edit) => edit.renameCell(from.cell, to.cell),
    (edit) => edit.renameView(from, to.view),
    (edit) => edit.deleteView(from),
    (edit) => edit.setTechnology(from === to ? undefined : { files: [{ name: "t.yaml", text: to.cell }] }),
    (edit) => edit.setLibrary({ ...edit.library, name: to.cell, cells: new Map([...edit.library.cells].reverse()) }),
  ];
  return edits[kind];
});

function boundsOf(library: Library): unknown {
  return allAddresses(library).map((address) => viewBounds(library, address));
}

function stateOf({ library, technologySource }: Project): unknown {
  expect(boundsOf(library)).toEqual(boundsOf(structuredClone(library)));
  return [inOrder(library), technologySource];
}

test("any edits, undone and redone after a restart, pass through exactly the same states", () => {
  const path = scratchPath();
  fc.assert(
    fc.property(anyLibrary, fc.array(anyEdit, { minLength: 6, maxLength: 10 }), (library, edits) => {
      const first = Project.create(path, { library, replace: true });
      const states = [stateOf(first)];
      for (const edit of edits) {
        try {
          first.change("Edit", edit);
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
        }
        if (first.version === states.length) states.push(stateOf(first));
        else expect(stateOf(first)).toEqual(states.at(-1));
      }
      first.close();
      using project = Project.open(path);
      for (const state of states.toReversed()) {
        expect(stateOf(project)).toEqual(state);
        project.undo();
      }
      for (const state of states) {
        expect(stateOf(project)).toEqual(state);
        project.redo();
      }
    }),
    { numRuns: 25 },
  );
});

test("the history lists what is undone, until a new change discards that", () => {
  const project = openForTest(storedProject());
  const listed = (): string[] => project.history().map(({ description, undone }) => description + (undone ? "?" : ""));
  for (const size of [1, 2, 3]) project.change(`${size}`, (edit) => edit.putView(LEAF, square(size)));
  project.change("The same again", (edit) => edit.putView(LEAF, square(3)));
  expect(project.travel(-2).map(({ description }) => description)).toEqual(["3", "2"]);
  expect(listed()).toEqual(["1", "2?", "3?"]);
  project.change("4", (edit) => edit.putView(LEAF, square(4)));
  expect(listed()).toEqual(["1", "4"]);
  expect(project.redo()).toBeUndefined();
  expect(project.history(1)).toMatchObject([{ description: "4" }]);
});

test("a refused edit changes nothing, and leaves nothing behind", () => {
  const path = storedProject();
  const project = openForTest(path);
  const chunks = sql(path, "SELECT count(*) FROM chunks");
  const recursive: Edit = (edit) => edit.editView(LEAF, (view) => addInstances(view, [placed("top")]));
  expect(() => project.change("Loop", recursive)).toThrow(/p\.cuttle: cell leaf contains itself \(leaf > top > leaf\)/);
  expect(() => project.change("Late", async () => {})).toThrow("cannot be asynchronous");
  expect(() => project.change("Nested", () => project.undo())).toThrow("from inside");
  expect([project.version, project.history(), project.library]).toEqual([0, [], smallLibrary()]);
  expect(sql(path, "SELECT count(*) FROM chunks")).toEqual(chunks);
});

test("each change is one event, sent once it is stored, and views that it leaves alone stay the same objects", () => {
  const path = storedProject();
  const project = openForTest(path);
  const top = findView(project.library, TOP);
  const events: ProjectEvent[] = [];
  const stop = project.onChange((event) => {
    expect(sql(path, "SELECT version FROM state")).toEqual([[event.version]]);
    events.push(event);
  });
  project.change("Grow", (edit) => {
    edit.putView(LEAF, square(20));
    edit.setTechnology({ files: [] });
  });
  project.undo();
  project.waivers.put("a", "fine");
  project.results.put("b", 1);
  stop();
  project.redo();
  const change = { description: "Grow", views: [LEAF], settings: ["technology"], external: false };
  expect(events).toEqual([
    { ...change, action: "change", version: 1 },
    { ...change, action: "undo", version: 2 },
    { action: "annotate", description: "", version: 2, views: [], settings: [], external: false },
  ]);
  expect(findView(project.library, TOP)).toBe(top);
});

test("a snapshot can be read beside the present, restored, and the restoring undone", () => {
  const project = openForTest(storedProject());
  project.snapshots.take("first");
  project.change("Clear", (edit) => {
    edit.deleteViews([TOP, LEAF]);
    edit.setTechnology({ files: [] });
  });
  expect(project.snapshots.read("first")).toEqual({ library: smallLibrary(), technologySource: undefined });
  project.restoreSnapshot("first");
  expect([project.library, project.technologySource]).toEqual([smallLibrary(), undefined]);
  project.undo();
  expect(project.library.cells.size).toBe(0);
  expect(() => project.snapshots.take("first")).toThrow("already a snapshot");
  expect(() => project.restoreSnapshot("frist")).toThrow('did you mean "first"');
  project.snapshots.delete("first");
  expect(project.snapshots.list()).toEqual([]);
});

test("results, checkpoints and waivers are kept by key, apart from each other and from undo", () => {
  const path = storedProject();
  {
    using project = Project.open(path);
    project.change("Grow", (edit) => edit.putView(LEAF, square(20)));
    project.results.putAll(["drc/a", "drc/😀", "drc0", "dr%"].map((key) => [key, key.length]));
    project.checkpoints.put("drc/a", { state: Float64Array.of(0.1, Infinity) });
    project.undo();
  }
  const { results, checkpoints, waivers } = openForTest(path);
  expect([...results.entries("drc/")]).toEqual([
    ["drc/a", 5],
    ["drc/😀", 6],
  ]);
  expect(checkpoints.get("drc/a")).toEqual({ state: Float64Array.of(0.1, Infinity) });
  expect(waivers.get("drc/a")).toBeUndefined();
  results.clear("drc/");
  results.delete("dr%");
  expect([results.keys(), checkpoints.keys()]).toEqual([["drc0"], ["drc/a"]]);
});

test("bookmarks and records outlast undo and pruning, and other programs hear of them", () => {
  const path = storedProject();
  const [project, other] = [openForTest(path), openForTest(path)];
  const events: ProjectEvent[] = [];
  other.onChange((event) => events.push(event));
  project.bookmarks.put("a", { cell: "top" });
  project.records.put("a", "leaf");
  project.undo();
  project.prune({ history: true, results: true });
  other.refresh();
  expect(events).toMatchObject([{ action: "annotate", external: true }]);
  expect([other.bookmarks.get("a"), other.records.get("a")]).toEqual([{ cell: "top" }, "leaf"]);
});

test("rows that another program has pruned away are written again", () => {
  const path = storedProject();
  const project = openForTest(path);
  const instances = Array.from({ length: 900 }, (_, index) => placed("leaf", index));
  const grow: Edit = (edit) => edit.editView(TOP, (view) => addInstances(view, instances));
  project.change("Grow", grow);
  project.undo();
  openForTest(path).prune({ history: true });
  project.change("Grow", grow);
  expect(findView(openForTest(path).library, TOP)?.instances.slice(2)).toEqual(instances);
});

test("pruning keeps what the views, snapshots and remembered changes need, and nothing else", () => {
  const path = storedProject();
  const project = openForTest(path);
  const put = (seed: number): void => project.change("Put", (edit) => edit.putView(LEAF, scattered(10_000, seed)));
  const megabytesAfter = (history: boolean): number => {
    project.prune({ history });
    expect(project.findDamage()).toEqual([]);
    return statSync(path).size / 1e6;
  };
  put(1);
  project.snapshots.take("one");
  put(2);
  put(3);
  const reader = openForTest(path);
  project.undo();
  put(4);
  const withHistory = megabytesAfter(false);
  expect(() => findView(reader.library, LEAF)?.layers).toThrow("replaced and pruned");
  project.undo();
  expect(findView(project.library, LEAF)).toEqual(scattered(10_000, 2));
  expect(megabytesAfter(true)).toBeLessThan(withHistory - 0.15);
  expect(project.history()).toEqual([]);
  expect(findView(project.snapshots.read("one").library, LEAF)).toEqual(scattered(10_000, 1));
  put(3);
  reader.refresh();
  expect(findView(reader.library, LEAF)).toEqual(scattered(10_000, 3));
});
