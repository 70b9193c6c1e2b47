import fc from "fast-check";
import { expect, test } from "vitest";
import { countPlacements, type Library } from "../../../core/cells/library.ts";
import type { Shapes } from "../../../core/cells/shapes.ts";
import { combineRegions, mergeShapes } from "../../../core/geometry/booleans.ts";
import { pathOutline } from "../../../core/geometry/path-outline.ts";
import { forEachPath, ROUND_ENDS, SQUARE_ENDS } from "../../../core/geometry/paths.ts";
import { forEachPolygon } from "../../../core/geometry/polygons.ts";
import { isEmptyRegion, regionArea } from "../../../core/geometry/region.ts";
import { readCif } from "../../../native-workers/formats/cif/read.ts";
import { readGds } from "../../../native-workers/formats/gds/read.ts";
import { readOasis } from "../../../native-workers/formats/oasis/read.ts";
import { drawView, libraryOf, place } from "../../support/random-hierarchies.ts";
import { anyLayout, contentsOf, sampleLayout, shapesOf, viewOf, written } from "./layouts.ts";

const file = "in";
const READERS = { gds: readGds, oas: readOasis };
const through = (format: "gds" | "oas", library: Library, notes?: string[]): Library =>
  READERS[format](written(format, library, notes), { file });

test.each(["gds", "oas"] as const)("%s gives back every shape, label, instance and property", (format) => {
  fc.assert(
    fc.property(anyLayout(2 ** 31 - 2000), (library) => {
      const notes: string[] = [];
      const back = through(format, library, notes);
      expect(contentsOf(back)).toEqual(contentsOf(library));
      expect(back.dbu).toBe(library.dbu);
      expect(notes.filter((note) => !note.includes("characters that OASIS forbids"))).toEqual([]);
    }),
  );
});

test.each(["gds", "oas", "cif"] as const)("the same library gives the same %s bytes", (format) => {
  expect(written(format, sampleLayout())).toEqual(written(format, sampleLayout()));
});

/** Every outline, in units of `scale` to one of the shapes' own. */
function outlinesOf({ boxes, polygons, paths }: Shapes, scale: number): string[] {
  const outlines: Int32Array[] = [];
  for (let at = 0; at < boxes.length; at += 4) outlines.push(boxes.subarray(at, at + 4));
  forEachPolygon(polygons, (points) => outlines.push(points));
  forEachPath(paths, (path) => outlines.push(pathOutline(path)));
  const extent = (points: Int32Array, axis: number): number[] => {
    const values = points.filter((_, at) => at % 2 === axis);
    return [Math.min(...values), Math.max(...values)].map((value) => Math.round(value * scale) + 0);
  };
  return outlines.map((points) => `${extent(points, 0)} ${extent(points, 1)}`).sort();
}

test("CIF gives back each shape's extent, each label and each placement, whatever the unit", () => {
  fc.assert(
    fc.property(anyLayout(10_000), (library) => {
      const back = readCif(written("cif", library).toString(), { file });
      const scale = library.dbu / back.dbu;
      for (const cell of library.cells.keys()) {
        const view = viewOf(library, cell);
        for (const [layer, shapes] of view.layers) {
          if (outlinesOf(shapes, 1).length + shapes.labels.length === 0) continue;
          const found = shapesOf(back, layer, cell);
          expect(outlinesOf(found, 1)).toEqual(outlinesOf(shapes, scale));
          const labels = shapes.labels.map(({ text, x, y }) => [text, Math.round(x * scale), Math.round(y * scale)]);
          expect(found.labels.map(({ text, x, y }) => [text, x, y])).toEqual(labels);
        }
        const turns = view.instances.flatMap((it) => Array(countPlacements(it)).fill(it.transform));
        const turnOf = ({ angle, mirror }: { angle: number; mirror: boolean }): string => `${angle} ${mirror}`;
        expect(viewOf(back, cell).instances.map((it) => turnOf(it.transform))).toEqual(turns.map(turnOf));
      }
    }),
    { numRuns: 40 },
  );
});

test("OASIS keeps names of layers and of the library, typed properties, and cells that are only placed", () => {
  const properties = [
    { name: "list", value: [1, -2, 0.5, "text", 2 ** 60, ...Array(15).fill(3)] },
    { name: "list", value: "again" },
    { name: "other", value: "again" },
    { name: "other", value: "again" },
  ];
  const top = drawView({ "1/0": [[0, 0, 1, 1]], CMF: [[0, 0, 2, 2]] }, { properties, instances: [place("absent")] });
  const library = { ...libraryOf({ top }), name: "chip", properties, layerNames: new Map([["1/0", "metal"]]) };
  const back = through("oas", library);
  expect(back).toMatchObject({ name: "chip", properties });
  expect(Object.fromEntries(back.layerNames)).toEqual({ "1/0": "metal", "2/0": "CMF" });
  expect(viewOf(back)).toMatchObject({ properties, instances: [{ cell: "absent" }] });
  expect([...back.cells.keys()]).toEqual(["top"]);
});

test("OASIS writes a lattice of ten thousand boxes as one short record", () => {
  const boxes = Array.from({ length: 10_000 }, (_, index) => [(index % 100) * 7, Math.floor(index / 100) * 9]);
  const library = libraryOf({ top: drawView({ "1/0": boxes.toReversed().map(([x, y]) => [x, y, x + 3, y + 3]) }) });
  const empty = written("oas", libraryOf({ top: drawView({}) }));
  expect(written("oas", library).length - empty.length).toBeLessThan(16);
  expect(contentsOf(through("oas", library))).toEqual(contentsOf(library));
});

test("OASIS cuts a large cell into several compressed blocks", () => {
  const name = (index: number): string => `instance ${index} ${"x".repeat(200)}`;
  const instances = Array.from({ length: 12_000 }, (_, x) => place("leaf", { x }, { name: name(x) }));
  const library = libraryOf({ leaf: drawView({}), top: drawView({}, { instances }) });
  expect(viewOf(through("oas", library)).instances).toEqual(instances);
});

function areaOf({ boxes, polygons, paths }: Shapes): ReturnType<typeof mergeShapes> {
  const all = [...polygons];
  forEachPath(paths, (path) => all.push(pathOutline(path).length / 2, ...pathOutline(path)));
  return mergeShapes(boxes, Int32Array.from(all));
}

test.each([
  ["an odd width", { width: 7, ends: SQUARE_ENDS, points: [0, 0, 50, 0, 50, 40] }, "written as polygons"],
  ["one point", { width: 8, ends: SQUARE_ENDS, points: [5, 5] }, "written as polygons"],
  ["round ends", { width: 800, ends: ROUND_ENDS, points: [0, 0, 5000, 0] }, "written as circles"],
])("OASIS covers the same area for a path of %s, and says so", (_, path, remark) => {
  const top = drawView({ "1/0": (shapes) => shapes.addPath({ ...path, beginExtension: 0, endExtension: 0 }) });
  const notes: string[] = [];
  const [before, after] = [libraryOf({ top }), through("oas", libraryOf({ top }), notes)].map((library) =>
    areaOf(shapesOf(library, "1/0")),
  );
  expect(regionArea(combineRegions(before, after, "xor"))).toBeLessThanOrEqual(regionArea(before) / 1000);
  expect(notes).toEqual([expect.stringContaining(remark)]);
});

test("GDSII takes a polygon, a path and an array that are too long for one record in pieces", () => {
  const teeth = Array.from({ length: 2500 }, (_, at) => [
    4 * at,
    9,
    4 * at + 2,
    9,
    4 * at + 2,
    5,
    4 * at + 4,
    5,
  ]).flat();
  const repetition = { columns: 70_000, rows: 1, columnX: 2, columnY: 0, rowX: 0, rowY: 0 };
  const top = drawView(
    {
      "1/0": (shapes) => shapes.addPolygon([...teeth, 10_000, 0, 0, 0]),
      "2/0": (shapes) => {
        const points = teeth.map((value) => 10 * value);
        shapes.addPath({ width: 4, ends: SQUARE_ENDS, beginExtension: 0, endExtension: 0, points });
      },
    },
    { instances: [place("leaf", {}, { repetition })] },
  );
  const library = libraryOf({ leaf: drawView({}), top });
  const back = through("gds", library);
  for (const layer of top.layers.keys()) {
    const difference = combineRegions(areaOf(shapesOf(library, layer)), areaOf(shapesOf(back, layer)), "xor");
    expect(isEmptyRegion(difference)).toBe(true);
  }
  expect(viewOf(back).instances.map((it) => [it.transform.x, countPlacements(it)])).toEqual([
    [0, 32_767],
    [65_534, 32_767],
    [131_068, 4466],
  ]);
});
