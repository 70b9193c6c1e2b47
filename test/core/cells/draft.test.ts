import { expect, test } from "vitest";
import { LibraryDraft } from "../../../core/cells/draft.ts";
import { contentHash } from "../../../core/cells/hash.ts";
import { makeView, type View } from "../../../core/cells/library.ts";
import { NO_SHAPES } from "../../../core/cells/shapes.ts";
import { derivationOf, whyStale } from "../../../core/cells/staleness.ts";
import { LEAF, layout, placed, smallLibrary, square, TOP } from "../../main/project/layouts.ts";

const FRAME = { cell: "top", view: "frame" };

function draftWithFrame(): LibraryDraft {
  const draft = new LibraryDraft(smallLibrary());
  draft.putView(FRAME, { ...square(1), derivation: derivationOf(draft.library, "frame", [TOP], "tech 1") });
  return draft;
}

test("renaming a cell or a view takes its instances along, and keeps the order of the cells", () => {
  const draft = new LibraryDraft(smallLibrary());
  const before = draft.library;
  draft.renameCell("leaf", "twig");
  draft.renameView(layout("twig"), "masks");
  expect([...draft.library.cells.keys()]).toEqual(["twig", "top"]);
  expect(draft.view(TOP).instances.map(({ cell, view }) => `${cell} ${view}`)).toEqual(["twig masks", "twig masks"]);
  expect(before).toEqual(smallLibrary());
});

test.each<[string, (draft: LibraryDraft) => void]>([
  ["cannot delete leaf: it is placed in top", (draft) => draft.deleteCell("leaf")],
  ['there is no cell "lef"; did you mean "leaf"?', (draft) => draft.renameCell("lef", "x")],
  ['there is already a cell "top"', (draft) => draft.renameCell("leaf", "top")],
  ['there is already a cell "leaf"', (draft) => draft.copyCell("top", "leaf")],
  ['cell top already has a view "layout"', (draft) => draft.copyView(LEAF, TOP)],
  ['cell top has no view "x"; it has layout', (draft) => draft.deleteView({ cell: "top", view: "x" })],
  ["a cell needs a name", (draft) => draft.copyCell("top", " ")],
  ["has changed since this edit began", (draft) => draft.requireUnchanged(LEAF, contentHash(square(9)))],
  [
    "anneal would overwrite its input",
    (draft) => draft.putView(LEAF, { ...square(9), derivation: derivationOf(draft.library, "anneal", [LEAF]) }),
  ],
])("refused, with nothing changed: %s", (message, operation) => {
  const draft = new LibraryDraft(smallLibrary());
  expect(() => operation(draft)).toThrow(message);
  expect(draft.library).toEqual(smallLibrary());
});

test.each<[string, Partial<View>]>([
  ["a box is inside out", { layers: new Map([["1/0", { ...NO_SHAPES, boxes: Int32Array.of(1, 0, 0, 1) }]]) }],
  ["a polygon is incomplete", { layers: new Map([["1/0", { ...NO_SHAPES, polygons: Int32Array.of(-1, 0, 0) }]]) }],
  ["a note names box 0", { layers: new Map([["1/0", { ...NO_SHAPES, notes: [{ kind: "box", index: 0 }] }]]) }],
  ["not at a whole 32-bit coordinate", { instances: [placed("leaf", 2 ** 31)] }],
  ['two nets are named "a"', { nets: [{ name: "a" }, { name: "a" }] }],
  ['is on net "b", which does not exist', { terminals: [{ name: "a", net: "b" }] }],
  ["is on instance 0, which does not exist", { terminals: [{ name: "a", instance: 0 }] }],
])("a malformed view is refused: %s", (message, parts) => {
  expect(() => new LibraryDraft(smallLibrary()).putView(TOP, makeView(parts))).toThrow(message);
});

test("a master can go together with its parents, and a shared one is not counted as unused", () => {
  const draft = new LibraryDraft(smallLibrary());
  expect(draft.usedOnlyBy([TOP])).toEqual([LEAF]);
  draft.copyCell("top", "other");
  expect(draft.usedOnlyBy([TOP])).toEqual([]);
  draft.deleteViews([LEAF, TOP, layout("other")]);
  expect(draft.library.cells.size).toBe(0);
});

test("a derived view goes stale with anything below its source, and recovers with it", () => {
  const draft = draftWithFrame();
  expect(whyStale(draft.library, FRAME, "tech 1")).toBeUndefined();
  expect(whyStale(draft.library, FRAME, "tech 2")).toBe("the technology has changed");
  draft.putView(LEAF, square(11));
  expect(whyStale(draft.library, FRAME)).toBe("view layout of top has changed");
  draft.putView(LEAF, square(10));
  expect(whyStale(draft.library, FRAME)).toBeUndefined();
  draft.deleteView(TOP);
  expect(whyStale(draft.library, FRAME)).toBe("view layout of top no longer exists");
});

test("a view made from a stale view is stale", () => {
  const draft = draftWithFrame();
  const second = { cell: "top", view: "second" };
  draft.putView(second, { ...square(2), derivation: derivationOf(draft.library, "x", [FRAME]) });
  draft.putView(LEAF, square(11));
  expect(whyStale(draft.library, second)).toBe("view layout of top has changed");
});

test("renaming leaves derived views current, and a copied cell's follow the copy", () => {
  const draft = draftWithFrame();
  draft.renameCell("leaf", "twig");
  draft.renameView(TOP, "masks");
  draft.copyCell("top", "copy");
  expect(whyStale(draft.library, FRAME)).toBeUndefined();
  draft.putView({ cell: "top", view: "masks" }, square(3));
  expect(whyStale(draft.library, { cell: "copy", view: "frame" })).toBeUndefined();
  expect(whyStale(draft.library, FRAME)).toBe("view masks of top has changed");
});
