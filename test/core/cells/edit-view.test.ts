import fc from "fast-check";
import { expect, test } from "vitest";
import * as edit from "../../../core/cells/edit-view.ts";
import { makeView } from "../../../core/cells/library.ts";
import { NO_SHAPES, type ShapeKind, type Shapes } from "../../../core/cells/shapes.ts";
import { unpackBoxes } from "../../../core/geometry/box.ts";
import { forEachPath } from "../../../core/geometry/paths.ts";
import { forEachPolygon } from "../../../core/geometry/polygons.ts";
import { placed, square } from "../../main/project/layouts.ts";
import { anyShapes } from "../../support/any-library.ts";

/** An object a shape, with its notes attached. */
function unpacked(shapes: Shapes): { address: edit.ShapeAddress; content: unknown }[] {
  const kinds: Record<ShapeKind, unknown[]> = {
    box: unpackBoxes(shapes.boxes),
    polygon: [],
    path: [],
    label: [...shapes.labels],
  };
  forEachPolygon(shapes.polygons, (points) => kinds.polygon.push([...points]));
  forEachPath(shapes.paths, (path) => kinds.path.push({ ...path, points: Array.from(path.points) }));
  return (Object.keys(kinds) as ShapeKind[]).flatMap((kind) =>
    kinds[kind].map((shape, index) => {
      const notes = shapes.notes.filter((note) => note.kind === kind && note.index === index);
      return { address: { kind, index }, content: [shape, notes.map((note) => ({ ...note, index: 0 }))] };
    }),
  );
}

test("removing shapes leaves the others, each with its own notes", () => {
  fc.assert(
    fc.property(anyShapes, fc.array(fc.boolean(), { minLength: 12 }), (shapes, doomed) => {
      const all = unpacked(shapes);
      const addresses = all.filter((_, index) => doomed[index]).map(({ address }) => address);
      const view = edit.removeShapes(makeView({ layers: new Map([["1/0", shapes]]) }), "1/0", addresses);
      const left = unpacked(view.layers.get("1/0") ?? NO_SHAPES).map(({ content }) => content);
      expect(left).toEqual(all.filter((_, index) => !doomed[index]).map(({ content }) => content));
    }),
  );
});

test("an added shape's note names it, and other layers are shared", () => {
  const before = edit.addShapes(square(1), "2/0", (shapes) => shapes.addBox(0, 0, 2, 2));
  const after = edit.addShapes(before, "1/0", (shapes) => {
    shapes.addNote({ kind: "box", index: shapes.addBox(5, 5, 6, 6), net: "a" });
  });
  expect(after.layers.get("1/0")?.notes).toEqual([{ kind: "box", index: 1, net: "a" }]);
  expect(after.layers.get("2/0")).toBe(before.layers.get("2/0"));
});

test("degenerate shapes, and shapes that are not there, are refused", () => {
  const view = square(1);
  const path = { width: 2, ends: 0, beginExtension: 0, endExtension: 0, points: [0, 0] };
  expect(() => edit.addShapes(view, "1/0", (shapes) => shapes.addBox(0, 0, 0, 5))).toThrow("a width and a height");
  expect(() => edit.addShapes(view, "1/0", (shapes) => shapes.addPolygon([0, 0, 0, 0, 1, 1, 3, 3]))).toThrow(
    "one line",
  );
  expect(() => edit.addShapes(view, "1/0", (shapes) => shapes.addPath(path))).toThrow("two points");
  expect(() => edit.removeShapes(view, "1/0", [{ kind: "box", index: 1 }])).toThrow("there is no box 1");
});

test("terminals and notes follow their instances and nets", () => {
  let view = edit.addInstances(makeView(), [placed("a"), placed("b")]);
  view = edit.addShapes(view, "1/0", (shapes) => {
    shapes.addNote({ kind: "box", index: shapes.addBox(0, 0, 1, 1), net: "n", terminal: "in" });
  });
  for (const instance of [undefined, 0, 1]) view = edit.putTerminal(view, { name: "in", instance, net: "n" });
  view = edit.renameNet(edit.removeInstances(view, [0]), "n", "m");
  expect(view.instances).toEqual([placed("b")]);
  expect(view.nets).toEqual([{ name: "m" }]);
  expect(view.terminals).toEqual([
    { name: "in", net: "m" },
    { name: "in", instance: 0, net: "m" },
  ]);
  expect(view.layers.get("1/0")?.notes[0].net).toBe("m");
  expect(() => edit.renameNet(edit.putNet(view, { name: "k" }), "m", "k")).toThrow('already a net "k"');
  view = edit.removeTerminal(edit.removeNet(view, "m"), "in");
  expect([view.nets, view.terminals]).toEqual([[], [{ name: "in", instance: 0 }]]);
  expect(view.layers.get("1/0")?.notes).toEqual([{ kind: "box", index: 0 }]);
});

test("setting a property keeps its place", () => {
  const [a, b] = ["a", "b"].map((name) => ({ name, value: 1 }));
  expect(edit.withProperty([a, b, a], "a", 2)).toEqual([{ name: "a", value: 2 }, b]);
  expect(edit.withProperty([a], "b", 1)).toEqual([a, b]);
  expect(edit.withProperty([a, b], "a")).toEqual([b]);
});
