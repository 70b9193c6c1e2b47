import fc from "fast-check";
import { expect, test } from "vitest";
import { checkView } from "../../../core/cells/check-view.ts";
import { flattenView } from "../../../core/cells/flatten.ts";
import { type Library, makeView, type View, withViews } from "../../../core/cells/library.ts";
import {
  anyHierarchy,
  drawView,
  libraryOf,
  type PlacedShape,
  place,
  placedShapes,
  TOP,
} from "../../support/random-hierarchies.ts";

/** Mirroring changes where an outline starts and which way it runs, and a turned box becomes a polygon. */
function describeAll(shapes: readonly PlacedShape[]): string[] {
  const corners = (outline: readonly number[]): string[] =>
    outline.flatMap((x, at) => (at % 2 ? [] : `${x},${outline[at + 1]}`)).sort();
  return shapes
    .map(
      ({ layer, kind, outline }) =>
        `${layer} ${kind === "box" ? "polygon" : kind} ${kind === "path" ? "" : corners(outline)}`,
    )
    .sort();
}

function flattened(library: Library, depth?: number): Library {
  const view = flattenView(library, TOP, { depth });
  checkView(view, TOP);
  return withViews(library, [{ address: TOP, view }]);
}

test("flattening to any depth places the same shapes, that many levels higher", () => {
  fc.assert(
    fc.property(anyHierarchy(false), fc.nat(3), (library, depth) => {
      const [before, after] = [placedShapes(library), placedShapes(flattened(library, depth))];
      expect(describeAll(after)).toEqual(describeAll(before));
      expect(after.map(({ path }) => path.length).sort()).toEqual(
        before.map(({ path }) => Math.max(path.length - depth, 0)).sort(),
      );
    }),
  );
});

test("under oblique and magnifying placements each point is rounded once", () => {
  fc.assert(
    fc.property(anyHierarchy(true), (library) => {
      expect(describeAll(placedShapes(flattened(library)))).toEqual(describeAll(placedShapes(library)));
    }),
  );
});

const properties = [{ name: 1, value: "kept" }];
const annotated = drawView({
  "1/0": (shapes) => {
    shapes.addPolygon([0, 0, 4, 0, 0, 4]);
    shapes.addNote({ kind: "box", index: shapes.addBox(0, 0, 10, 10), properties });
    shapes.addPath({ width: 4, ends: 4, beginExtension: 1, endExtension: 3, points: [0, 0, 10, 0] });
    shapes.addNote({
      kind: "label",
      index: shapes.addLabel({ text: "A", x: 1, y: 2, style: { angle: 90, size: 0.5, font: 1 } }),
      properties,
    });
  },
});

test("paths stay paths, and labels and properties follow their shapes", () => {
  const instances = [place("annotated", { x: 100, mirror: true, magnification: 2 }), place("annotated", { angle: 45 })];
  const library = libraryOf({ annotated, top: drawView({}, { instances, properties }) });
  const view = flattenView(library, TOP);
  const { paths = [], labels, notes } = view.layers.get("1/0") ?? {};
  expect([...paths].slice(0, 9)).toEqual([2, 8, 4, 2, 6, 100, 0, 120, 0]);
  expect(labels?.[0]).toEqual({ text: "A", x: 102, y: -4, style: { angle: 270, mirror: true, size: 1, font: 1 } });
  expect(notes).toEqual([
    { kind: "box", index: 0, properties },
    { kind: "label", index: 0, properties },
    { kind: "polygon", index: 2, properties },
    { kind: "label", index: 1, properties },
  ]);
  expect(view.properties).toEqual(properties);
  const bare = flattenView(library, TOP, { labels: "top" }).layers.get("1/0");
  expect([bare?.labels.length, bare?.notes.length]).toEqual([0, 2]);
});

test("nets on bound ports take the parent's names, and the others are named by their path", () => {
  const child = drawView(
    {
      "1/0": (shapes) => {
        shapes.addNote({ kind: "box", index: shapes.addBox(0, 0, 1, 1), net: "through", terminal: "A" });
        shapes.addNote({ kind: "box", index: shapes.addBox(2, 2, 3, 3), net: "inner" });
      },
    },
    {
      nets: [{ name: "through" }, { name: "inner" }],
      instances: [place("absent", {}, { name: "m1" })],
      terminals: [
        { name: "A", net: "through" },
        { name: "B", net: "through" },
        { name: "G", instance: 0, net: "inner" },
      ],
    },
  );
  const top = makeView({
    instances: [place("child", {}, { name: "u1" })],
    nets: [{ name: "in" }, { name: "out" }],
    terminals: [
      { name: "OUT", net: "out" },
      { name: "A", instance: 0, net: "in" },
      { name: "B", instance: 0, net: "out" },
    ],
  });
  const view = flattenView(libraryOf({ child, top }), TOP);
  expect(view.nets).toEqual([{ name: "in" }, { name: "u1/inner" }]);
  expect(view.terminals).toEqual([
    { name: "OUT", net: "in" },
    { name: "G", instance: 0, net: "u1/inner" },
  ]);
  expect(view.instances).toMatchObject([{ cell: "absent", name: "u1/m1" }]);
  expect(view.layers.get("1/0")?.notes).toEqual([
    { kind: "box", index: 0, net: "in" },
    { kind: "box", index: 1, net: "u1/inner" },
  ]);
});

test("too many shapes, coordinates out of range and symbolic masters are refused", () => {
  const dot = drawView({ "1/0": [[0, 0, 5, 5]] });
  const repetition = { columns: 30_000, rows: 30_000, columnX: 10, columnY: 0, rowX: 0, rowY: 10 };
  const flattenOf =
    (master: View, instance = place("master")) =>
    (): View =>
      flattenView(libraryOf({ master, top: makeView({ instances: [instance] }) }), TOP);
  expect(flattenOf(dot, place("master", {}, { repetition }))).toThrow(/too large to flatten/);
  expect(flattenOf(dot, place("master", { x: 2 ** 31 - 2 }))).toThrow(/32-bit/);
  expect(flattenOf(makeView({ kind: "symbolic", body: {} }))).toThrow(/symbolic; only masks/);
});

test("nesting 20,000 deep does not exhaust the stack", () => {
  const views: Record<string, View> = { c0: drawView({ "1/0": [[0, 0, 1, 1]] }) };
  for (let level = 1; level <= 20_000; level++)
    views[`c${level}`] = drawView({}, { instances: [place(`c${level - 1}`, { x: 1 })] });
  expect(flattenView(libraryOf(views), { ...TOP, cell: "c20000" }).layers.get("1/0")?.boxes).toEqual(
    Int32Array.of(20_000, 0, 20_001, 1),
  );
});
