import fc from "fast-check";
import { expect, test } from "vitest";
import { flattenView } from "../../../core/cells/flatten.ts";
import { findView, type Library, type View, withViews } from "../../../core/cells/library.ts";
import { type CompareOptions, compareLayouts, type LayoutDifference } from "../../../native-workers/diff/compare.ts";
import { commonUnit, drawDifferences } from "../../../native-workers/diff/sides.ts";
import { Cancelled, inlineRuntime } from "../../../native-workers/runtime.ts";
import {
  anyHierarchy,
  anyView,
  coveredSquares,
  drawView,
  libraryOf,
  place,
  TOP,
  TWO_LAYERS,
} from "../../support/random-hierarchies.ts";

function compare(
  first: Library,
  second: Library,
  options: Partial<CompareOptions> = {},
  runtime = inlineRuntime(2),
): Promise<LayoutDifference> {
  const [one, other] = [first, second].map((library) => ({ library, address: TOP }));
  return compareLayouts(one, other, { limit: 1000, keepsShapes: true, ...options }, runtime);
}

function replacing(library: Library, cell: string, view: View): Library {
  return withViews(library, [{ address: { ...TOP, cell }, view }]);
}

/** The sizes of the groups of squares that meet at a side or a corner, largest first. */
function groupSizes(squares: ReadonlySet<string>): number[] {
  const left = new Set(squares);
  const sizes: number[] = [];
  for (const start of left) {
    const group = [start];
    left.delete(start);
    for (const square of group) {
      const [x, y] = square.split(",").map(Number);
      for (let side = 0; side < 9; side++) {
        const neighbour = `${x - 1 + (side % 3)},${y - 1 + Math.floor(side / 3)}`;
        if (left.delete(neighbour)) group.push(neighbour);
      }
    }
    sizes.push(group.length);
  }
  return sizes.sort((a, b) => b - a);
}

const anyChange = fc.oneof(
  fc.tuple(fc.constant("leaf"), anyView([], false)),
  fc.tuple(fc.constant("middle"), anyView(["leaf"], false)),
  fc.tuple(fc.constant("top"), anyView(["middle"], false)),
);

test("the differences are the squares that only one layout covers, however it is tiled", async () => {
  await fc.assert(
    fc.asyncProperty(
      anyHierarchy(false),
      anyChange,
      fc.constantFrom(8, 1e5),
      async (first, [cell, view], shapesATile) => {
        const second = replacing(first, cell, view);
        const { layers } = await compare(first, second, { shapesATile });
        const drawn = libraryOf(Object.fromEntries(drawDifferences("top", layers)));
        for (const layer of TWO_LAYERS) {
          const covered = [first, second].map((library) => coveredSquares(library, layer));
          for (const [side, word] of ["first", "second"].entries()) {
            const expected = covered[side].difference(covered[1 - side]);
            const tally = layers.find((found) => found.layer === layer)?.only[side];
            expect(coveredSquares(drawn, layer, `top_only_${word}`).symmetricDifference(expected).size).toBe(0);
            expect(tally?.pieces.map(({ area }) => area) ?? []).toEqual(groupSizes(expected));
            expect([tally?.area ?? 0, tally?.count ?? 0]).toEqual([expected.size, groupSizes(expected).length]);
          }
        }
      },
    ),
    { numRuns: 60 },
  );
});

test("a layout equals its own flattening", async () => {
  await fc.assert(
    fc.asyncProperty(anyHierarchy(false), async (library) => {
      const flat = libraryOf({ top: flattenView(library, TOP) });
      expect(await compare(library, flat, { shapesATile: 16 })).toEqual({ layers: [], missing: [] });
    }),
    { numRuns: 60 },
  );
});

test("slanted shapes that both layouts have leave no slivers beside a real difference", async () => {
  const mark = { x1: -3, y1: -3, x2: 4, y2: 4 };
  await fc.assert(
    fc.asyncProperty(anyHierarchy(true), async (library) => {
      const top = findView(library, TOP) as View;
      const marked = replacing(library, "mark", drawView({ "3/0": [Object.values(mark)] }));
      const second = replacing(marked, "top", { ...top, instances: [place("mark"), ...top.instances.toReversed()] });
      const { layers } = await compare(library, second, { shapesATile: 16 });
      expect(layers.map(({ layer, only }) => [layer, only[0].count, only[1].pieces])).toEqual([
        ["3/0", 0, [{ box: mark, area: 49 }]],
      ]);
    }),
    { numRuns: 30 },
  );
});

const HUGE_ARRAY = { repetition: { columns: 1e6, rows: 1e6, columnX: 20, columnY: 0, rowX: 0, rowY: 20 } };

test("one box over a million million cells is found, less what the cells hide", async () => {
  const leaf = drawView({ "1/0": [[0, 0, 10, 10]] });
  const instances = [place("leaf", {}, HUGE_ARRAY)];
  const first = libraryOf({ leaf, top: drawView({}, { instances }) });
  const second = replacing(first, "top", drawView({ "1/0": [[2000, 2000, 2015, 2010]] }, { instances }));
  const [{ only }] = (await compare(first, second)).layers;
  expect(only[1].pieces).toEqual([{ box: { x1: 2010, y1: 2000, x2: 2015, y2: 2010 }, area: 50 }]);
  const changed = replacing(first, "leaf", drawView({ "1/0": [[0, 0, 11, 10]] }));
  await expect(compare(first, changed)).rejects.toThrow("over 2 billion placed shapes");
});

test("the limit shortens the list but not the count, and layers can be chosen", async () => {
  const boxes = [1, 3, 2].map((side) => [10 * side, 0, 11 * side, side]);
  const [first, second] = [
    libraryOf({ top: drawView({ "1/0": boxes, "2/0": boxes }) }),
    libraryOf({ top: drawView({}) }),
  ];
  const { layers } = await compare(first, second, { limit: 2, layers: ["2/0"] });
  expect(layers).toMatchObject([
    { layer: "2/0", only: [{ count: 3, area: 14, pieces: [{ area: 9 }, { area: 4 }] }, { count: 0 }] },
  ]);
});

test("an undefined cell is a difference only where it is placed differently", async () => {
  const placing = (x: number, cell = "macro"): Library =>
    libraryOf({ top: drawView({}, { instances: [place(cell, { x })] }) });
  expect((await compare(placing(0), placing(0))).missing).toEqual([]);
  expect((await compare(placing(0), placing(5))).missing).toEqual(["macro"]);
  expect((await compare(placing(0), placing(0, "other"))).missing).toEqual(["macro", "other"]);
});

test("a cancelled comparison gives no answer", async () => {
  const runtime = inlineRuntime();
  runtime.cancel[0] = 1;
  const [first, second] = [1, 2].map((side) => libraryOf({ top: drawView({ "1/0": [[0, 0, side, side]] }) }));
  await expect(compare(first, second, {}, runtime)).rejects.toBeInstanceOf(Cancelled);
});

test("the common unit holds both grids", () => {
  expect([
    commonUnit(0.001, 0.001),
    commonUnit(0.01, 0.001),
    commonUnit(0.001, 0.01),
    commonUnit(0.002, 0.005),
  ]).toEqual([0.001, 0.001, 0.001, 0.001]);
});
