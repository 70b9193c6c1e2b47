import fc from "fast-check";
import { expect, test } from "vitest";
import { atOrigin, collectMask, collectRegion } from "../../../core/cells/collect.ts";
import type { Library, View } from "../../../core/cells/library.ts";
import { packCell } from "../../../core/cells/packed-hierarchy.ts";
import { unpackBoxes } from "../../../core/geometry/box.ts";
import { boxCorners, forEachPolygon } from "../../../core/geometry/polygons.ts";
import { isManhattan } from "../../../core/geometry/region.ts";
import { type Framed, type FrameOptions, frameView } from "../../../native-workers/frames/frame-view.ts";
import { inlineRuntime } from "../../../native-workers/runtime.ts";
import {
  anyHierarchy,
  coveredSquares,
  drawView,
  libraryOf,
  place,
  TOP,
  TWO_LAYERS,
} from "../../support/random-hierarchies.ts";

const EVERYWHERE = { x1: -1e6, y1: -1e6, x2: 1e6, y2: 1e6 };

function frame(library: Library, options: Partial<FrameOptions> = {}): Promise<Framed> {
  return frameView(library, TOP, { gap: 0, clearance: 0, ...options }, inlineRuntime(2));
}

/** A square is filled unless it lies in some empty square of side `gap + 1`. */
function closed(squares: ReadonlySet<string>, gap: number): Set<string> {
  const offsets = Array.from({ length: (gap + 1) ** 2 }, (_, at) => [at % (gap + 1), Math.floor(at / (gap + 1))]);
  const around = (square: string, sign: number): string[] => {
    const [x, y] = square.split(",").map(Number);
    return offsets.map(([dx, dy]) => `${x + sign * dx},${y + sign * dy}`);
  };
  const blocked = new Set([...squares].flatMap((square) => around(square, -1)));
  return new Set([...blocked].filter((square) => around(square, -1).every((corner) => blocked.has(corner))));
}

test("two boxes six apart get one frame once the gap is six", async () => {
  const library = libraryOf({
    top: drawView({
      "1/0": [
        [0, 0, 10, 10],
        [16, 0, 26, 10],
      ],
    }),
  });
  expect((await frame(library, { gap: 5 })).layers.get("1/0")).toMatchObject({ count: 2, area: 200 });
  const { view } = await frame(library, { gap: 6 });
  expect(unpackBoxes(view.layers.get("1/0")?.boxes as Int32Array)).toEqual([{ x1: 0, y1: 0, x2: 26, y2: 10 }]);
  expect(view.kind).toBe("frame");
});

test("frames are the geometry with its narrow gaps filled, however it is tiled", async () => {
  await fc.assert(
    fc.asyncProperty(anyHierarchy(false), fc.nat(3), fc.constantFrom(8, 1e5), async (library, gap, shapesATile) => {
      const unlabelled = libraryOf({ ...viewsOf(library), top: drawView({}, { instances: [place("middle")] }) });
      const framed = libraryOf({ top: (await frame(unlabelled, { gap, shapesATile })).view });
      for (const layer of TWO_LAYERS) {
        const expected = closed(coveredSquares(unlabelled, layer), gap);
        expect(coveredSquares(framed, layer).symmetricDifference(expected).size).toBe(0);
      }
    }),
    { numRuns: 50 },
  );
});

function viewsOf(library: Library): Record<string, View> {
  return Object.fromEntries([...library.cells].map(([name, { views }]) => [name, views.get(TOP.view) as View]));
}

test("with terminals and slanted shapes, frames are Manhattan, hold everything, and do not depend on the tiling", async () => {
  await fc.assert(
    fc.asyncProperty(anyHierarchy(true), fc.nat(6), fc.nat(3), async (library, gap, clearance) => {
      const { view, layers } = await frame(library, { gap, clearance });
      expect((await frame(library, { gap, clearance, shapesATile: 16 })).layers).toEqual(layers);
      for (const layer of TWO_LAYERS) {
        const frames = collectRegion(packCell(libraryOf({ top: view }), TOP), layer);
        expect(isManhattan(frames)).toBe(true);
        const squares = coveredSquares(libraryOf({ top: view }), layer);
        const { boxes, polygons } = collectMask(atOrigin(packCell(library, TOP)), layer, EVERYWHERE).view();
        const outlines = unpackBoxes(boxes).map((box) => boxCorners(box) as ArrayLike<number>);
        forEachPolygon(polygons, (points) => outlines.push(points));
        const drawn = drawView({ [layer]: (shapes) => outlines.map((points) => shapes.addPolygon(points)) });
        expect(coveredSquares(libraryOf({ top: drawn }), layer).difference(squares).size).toBe(0);
      }
    }),
    { numRuns: 20 },
  );
});

const METAL = { name: "metal", key: "1/0", cif: [], labels: ["1/5", "1/16", "1/0"], pins: ["1/16"] };

test("a label's pin shape becomes a terminal frame, from which the filling keeps clear", async () => {
  const top = drawView({
    "1/0": [
      [0, 0, 10, 40],
      [14, 0, 24, 40],
    ],
    "1/16": [[-5, 30, 10, 40]],
    "1/5": (shapes) => {
      shapes.addLabel({ text: "A", x: 5, y: 35 });
      shapes.addLabel({ text: "lost", x: 99, y: 99 });
    },
  });
  const technology = { layers: new Map([["metal", METAL]]) };
  const { view, layers, terminals, astray } = await frame(libraryOf({ top }), { gap: 4, clearance: 2, technology });
  expect(terminals).toMatchObject([{ name: "A", layer: "1/0", boxes: [{ x1: 0, y1: 30, x2: 10, y2: 40 }] }]);
  expect(astray).toEqual(["lost"]);
  expect([...layers.keys()]).toEqual(["1/0"]);
  // Both bars less the terminal, and the channel between them up to the clearance.
  expect(layers.get("1/0")?.area).toBe(800 - 100 + 4 * 28 + 2 * 2);
  expect(view.terminals).toEqual([{ name: "A", net: "A" }]);
  expect(view.layers.get("1/0")?.notes).toMatchObject([{ kind: "box", terminal: "A", net: "A" }]);
  expect(view.layers.get("1/5")?.labels).toEqual([{ text: "A", x: 5, y: 35 }]);
});

test("a declared terminal keeps its own area and net, and a subcell's labels make none", async () => {
  const leaf = drawView({
    "1/0": (shapes) => [shapes.addBox(0, 0, 4, 4), shapes.addLabel({ text: "inner", x: 1, y: 1 })],
  });
  const top = drawView(
    { "1/0": (shapes) => shapes.addNote({ kind: "box", index: shapes.addBox(10, 0, 14, 4), terminal: "Y" }) },
    { instances: [place("leaf")], nets: [{ name: "out" }], terminals: [{ name: "Y", net: "out" }] },
  );
  const { view, terminals } = await frame(libraryOf({ leaf, top }));
  expect(terminals).toEqual([{ name: "Y", layer: "1/0", boxes: [{ x1: 10, y1: 0, x2: 14, y2: 4 }] }]);
  expect([view.terminals, view.nets, view.instances]).toEqual([top.terminals, top.nets, []]);
});

test("too many shapes, too wide a gap and a symbolic view are refused", async () => {
  const leaf = drawView({ "1/0": [[0, 0, 1, 1]] });
  const repetition = { columns: 1e5, rows: 1e5, columnX: 2, columnY: 0, rowX: 0, rowY: 2 };
  const top = drawView({}, { instances: [place("leaf", {}, { repetition })] });
  await expect(frame(libraryOf({ leaf, top }))).rejects.toThrow("too many to frame");
  await expect(frame(libraryOf({ top: leaf }), { gap: 2e9 })).rejects.toThrow("32-bit");
  await expect(frame(libraryOf({ top: { ...leaf, kind: "symbolic", body: {} } }))).rejects.toThrow("holds no masks");
});
