/** Footprints against the slow listing of every placed shape. */

import fc from "fast-check";
import { expect, test } from "vitest";
import type { Library } from "../../../core/cells/library.ts";
import { IN_PLACE } from "../../../core/geometry/affine.ts";
import { type Box, boxArea, unpackBoxes } from "../../../core/geometry/box.ts";
import { boxCorners } from "../../../core/geometry/polygons.ts";
import { IDENTITY } from "../../../core/geometry/transform.ts";
import { forEachSpan, sectionFaces } from "../../../core/stack/cuts.ts";
import { packExtrusion, unpackExtrusion } from "../../../core/stack/extrusion.ts";
import { countFootprints, FootprintBuilder, type Footprints, partsOf } from "../../../core/stack/footprints.ts";
import { packScene } from "../../../native-workers/draw/scene.ts";
import { inlineRuntime } from "../../../native-workers/runtime.ts";
import { type ExtrudeOrder, extrudeTask } from "../../../native-workers/stack/tasks.ts";
import {
  anyHierarchy,
  drawView,
  libraryOf,
  place,
  placedShapes,
  TOP,
  windsRound,
} from "../../support/random-hierarchies.ts";

function extrude(library: Library, window: Box, keys: string[], more: Partial<ExtrudeOrder> = {}) {
  const { scene, layers, figures } = packScene(library, TOP);
  const placed = { figure: figures.size - 1, transform: IDENTITY };
  const order = { scene, window, placed, skip: 0, depth: Infinity, omitted: [], budget: 1e6, ...more };
  return inlineRuntime().run(extrudeTask, { ...order, layers: keys.map((key) => layers.indexOf(key)) });
}

function outlinesOf({ boxes, quads }: Footprints): number[][] {
  const corners = (values: Float32Array, stride: number): number[][] =>
    Array.from({ length: values.length / stride }, (_, index) => [
      ...values.subarray(index * stride, (index + 1) * stride),
    ]);
  return [...corners(boxes, 4).map(([x1, y1, x2, y2]) => boxCorners({ x1, y1, x2, y2 })), ...corners(quads, 8)];
}

const covers = (outlines: readonly (readonly number[])[], x: number, y: number): boolean =>
  outlines.some((outline) => windsRound(outline, x, y));

test("footprints cover just what the placed shapes of the chosen levels do, within the window", async () => {
  const window = { x1: -14, y1: -9, x2: 10, y2: 15 };
  await fc.assert(
    fc.asyncProperty(anyHierarchy(false), fc.nat(1), fc.nat(3), async (library, skip, depth) => {
      const outlines = outlinesOf((await extrude(library, window, ["1/0"], { skip, depth }))[0]);
      const expected = placedShapes(library)
        .filter(({ layer, path }) => layer === "1/0" && path.length >= skip && path.length <= depth)
        .map(({ outline }) => outline);
      const wrong: number[][] = [];
      for (let x = -16.5; x < 12; x++) {
        for (let y = -11.5; y < 17; y++) {
          const isInside = x > window.x1 && x < window.x2 && y > window.y1 && y < window.y2;
          if (covers(outlines, x + 2, y - 3) !== (isInside && covers(expected, x, y))) wrong.push([x, y]);
        }
      }
      expect(wrong).toEqual([]);
    }),
  );
});

/** Signed, so that a clockwise quad counts against it. */
function areaOf(footprints: Footprints): number {
  const twice = (points: number[]): number =>
    points.reduce((sum, value, at) => sum + (at % 2 ? -value * points[(at + 1) % 8] : value * points[(at + 3) % 8]), 0);
  return outlinesOf(footprints).reduce((sum, points) => sum + twice(points) / 2, 0);
}

test.each([false, true])(
  "slanted shapes keep their area under any placement (mirrored: %s), and are cut by the window",
  async (mirror) => {
    const leaf = drawView({
      "1/0": (shapes) => {
        shapes.addBox(0, 0, 1000, 400);
        shapes.addPolygon([0, 1000, 500, 1500, 0, 2000, 2000, 1500]);
      },
    });
    const library = libraryOf({
      leaf,
      top: drawView({}, { instances: [place("leaf", { angle: 30, mirror, magnification: 2 })] }),
    });
    const areaIn = async (x1: number, x2: number): Promise<number> =>
      areaOf((await extrude(library, { x1, y1: -9000, x2, y2: 9000 }, ["1/0"]))[0]);
    const [whole, left, right] = [await areaIn(-9000, 9000), await areaIn(-9000, 1200), await areaIn(1200, 9000)];
    expect(whole / (4 * (400_000 + 750_000))).toBeCloseTo(1, 5);
    expect((left + right) / whole).toBeCloseTo(1, 5);
    expect(Math.min(left, right)).toBeGreaterThan(whole / 10);
  },
);

test("a layer past the budget is simplified to the same coverage, and the others stay exact", async () => {
  const repetition = { columns: 100_000, rows: 100_000, columnX: 100, columnY: 0, rowX: 0, rowY: 100 };
  const leaf = drawView({ "1/0": [[0, 0, 100, 33]] });
  const library = libraryOf({
    leaf,
    top: drawView({ "2/0": [[0, 0, 500, 500]] }, { instances: [place("leaf", {}, { repetition })] }),
  });
  const window = { x1: 0, y1: 0, x2: 1e7, y2: 1e7 };
  const [crowded, lone] = await extrude(library, window, ["1/0", "2/0"], { budget: 1000 });
  expect([crowded.isSimplified, lone.isSimplified, countFootprints(lone)]).toEqual([true, false, 1]);
  const area = unpackBoxes(Int32Array.from(crowded.boxes)).reduce((sum, box) => sum + boxArea(box), 0);
  expect(area / boxArea(window)).toBeCloseTo(0.33, 1);

  const [near] = await extrude(library, { x1: 5e6, y1: 5e6, x2: 5e6 + 1000, y2: 5e6 + 1000 }, ["1/0"], {
    budget: 1000,
  });
  expect([near.isSimplified, countFootprints(near)]).toEqual([false, 100]);
  expect(countFootprints((await extrude(library, window, ["1/0"], { omitted: [0] }))[0])).toBe(0);
});

function stripesAndDiamond(): Footprints {
  const builder = new FootprintBuilder({ x1: -100, y1: -100, x2: 100, y2: 100 });
  builder.addBox(-90, -5, -80, 5);
  builder.addBox(-85, -50, -40, 50);
  builder.addParts(partsOf([0, -20, 20, 0, 0, 20, -20, 0]), IN_PLACE);
  return builder.build();
}

test("a section bares the faces that its line crosses, and a ray meets solids where it enters them", () => {
  const footprints = stripesAndDiamond();
  expect([...footprints.boxes.subarray(0, 4)]).toEqual([-85, -50, -40, 50]);
  expect([...sectionFaces(footprints, "y", 4)]).toEqual([-90, 4, -40, 4, -16, 4, 16, 4]);
  expect([...sectionFaces(footprints, "x", -10)]).toEqual([-10, -10, -10, 10]);
  expect([...sectionFaces(footprints, "x", 30)]).toEqual([]);
  const starts: number[] = [];
  forEachSpan(footprints, { x: 50, y: 50, dx: -1, dy: -1, from: 0, to: 80 }, (from) => starts.push(from));
  expect(Math.min(...starts)).toBe(40);
});

test("an extrusion survives packing", () => {
  const layer = { key: "é", bottom: 1, thickness: 0.5, isSimplified: false, ...stripesAndDiamond() };
  const extrusion = {
    window: { x1: 0, y1: 0, x2: 1, y2: 2 },
    layers: [layer, { ...layer, key: "2/0" }],
    isGuessed: true,
  };
  expect(unpackExtrusion(packExtrusion(extrusion).buffer)).toEqual(extrusion);
});
