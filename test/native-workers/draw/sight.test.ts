/** Picking, snapping, measuring and captions. */
import fc from "fast-check";
import { expect, test } from "vitest";
import type { Library } from "../../../core/cells/library.ts";
import { type Hit, LayoutSearch } from "../../../core/cells/search.ts";
import { boxContains, growBox, pointBounds } from "../../../core/geometry/box.ts";
import { captionsIn } from "../../../native-workers/draw/sight/captions.ts";
import { MOST_SELECTED, pickAt, pickWithin } from "../../../native-workers/draw/sight/picking.ts";
import { descend, type Sight, type WantedStep } from "../../../native-workers/draw/sight/sight.ts";
import { measureGap, snap } from "../../../native-workers/draw/sight/snapping.ts";
import {
  anyHierarchy,
  anyWindow,
  coveredSquares,
  drawView,
  libraryOf,
  place,
  placedShapes,
  TOP,
} from "../../support/random-hierarchies.ts";

const [LAYER, OTHER] = ["1/0", "2/0"];
const EVERYWHERE = { x1: -1e6, y1: -1e6, x2: 1e6, y2: 1e6 };

function sightOf(library: Library, rest: Partial<Sight> = {}, steps: WantedStep[] = []): Sight {
  const search = new LayoutSearch();
  return { library, search, place: descend(library, TOP, steps), skip: 0, depth: Infinity, pixel: 1, ...rest };
}

function stepsOf(hit: Hit): string[] {
  const steps = hit.kind === "instance" ? [...hit.path, hit.placement] : hit.path;
  return steps.map(({ index, column, row }) => `${index}[${column},${row}]`);
}

function array(cell: string, side: number, pitch: number): ReturnType<typeof place> {
  return place(
    cell,
    {},
    { repetition: { columns: side, rows: side, columnX: pitch, columnY: 0, rowX: 0, rowY: pitch } },
  );
}

test("a box selects each shape that is wholly in it exactly once, itself or by an instance, and no other", () => {
  let selected = 0;
  const property = fc.property(anyHierarchy(false), anyWindow(12), (library, core) => {
    const window = growBox(core, 10);
    const { hits } = pickWithin(sightOf(library), window);
    for (const shape of placedShapes(library).filter(({ kind, outline }) => kind !== "label" && outline.length > 0)) {
      const takers = hits.filter((hit) =>
        hit.kind === "instance"
          ? stepsOf(hit).every((step, level) => step === shape.path[level])
          : [hit.kind, hit.layer, hit.index, ...stepsOf(hit)].join() ===
            [shape.kind, shape.layer, shape.index, ...shape.path].join(),
      );
      expect(takers.length).toBe(Number(boxContains(window, pointBounds(shape.outline))));
      selected += takers.length;
    }
  });
  fc.assert(property, { numRuns: 150 });
  expect(selected).toBeGreaterThan(20);
});

test("a box that holds too much says so", () => {
  const library = libraryOf({
    leaf: drawView({ [LAYER]: [[0, 0, 5, 5]] }),
    top: drawView({}, { instances: [array("leaf", 30_000, 10)] }),
  });
  const { hits, complete } = pickWithin(sightOf(library), EVERYWHERE);
  expect([hits.length, complete]).toEqual([MOST_SELECTED, false]);
});

test("a click takes the smallest shape first and the instance last, of what is drawn", () => {
  const library = libraryOf({
    leaf: drawView({ [OTHER]: [[0, 0, 40, 20]] }),
    top: drawView({ [LAYER]: [[0, 0, 500, 500]] }, { instances: [place("leaf", { x: 100, y: 100, angle: 90 })] }),
  });
  const picked = (rest: Partial<Sight>, steps?: WantedStep[]): string[] =>
    pickAt(sightOf(library, rest, steps), { x: 90, y: 130 }).hits.map(
      (hit) => `${"layer" in hit ? hit.layer : "cell"} ${Object.values(hit.box)}`,
    );
  const [inner, outer, cell] = [`${OTHER} 80,100,100,140`, `${LAYER} 0,0,500,500`, "cell 80,100,100,140"];
  expect(picked({})).toEqual([inner, outer, cell]);
  expect(picked({ layers: [LAYER] })).toEqual([outer, cell]);
  expect(picked({ depth: 0 })).toEqual([cell, outer]);
  expect(picked({ skip: 1 })).toEqual([inner, cell]);
  expect(picked({ depth: -1 })).toEqual([]);
  expect(picked({}, [{ cell: "leaf", index: 0, column: 0, row: 0 }])).toEqual([inner]);
});

test("a descent stops where the layout no longer has its next step", () => {
  const library = libraryOf({
    leaf: drawView({ [LAYER]: [[0, 0, 5, 5]] }),
    top: drawView({}, { instances: [array("leaf", 3, 10)] }),
  });
  const step = { cell: "leaf", index: 0, column: 2, row: 1 };
  expect(descend(library, TOP, [step, step])).toMatchObject({ path: [{}], transform: { x: 20, y: 10 } });
  for (const gone of [{ column: 3 }, { index: 1 }, { cell: "renamed" }])
    expect(descend(library, TOP, [{ ...step, ...gone }]).path).toEqual([]);
});

test("a point snaps to a vertex, else an edge, else the grid, and can be held to a direction", () => {
  const sight = sightOf(libraryOf({ top: drawView({ [LAYER]: [[3, 3, 103, 203]] }) }));
  const snapped = (x: number, y: number, rest = {}): unknown[] => {
    const found = snap(sight, { at: { x, y }, grid: 5, ...rest });
    return [found.to, found.x, found.y];
  };
  expect(snapped(99, 199)).toEqual(["vertex", 103, 203]);
  expect(snapped(106.2, 51.3)).toEqual(["edge", 103, 50]);
  expect(snapped(151, 58)).toEqual(["grid", 150, 60]);
  expect(snapped(106, 47, { from: { x: 3, y: 52 } })).toEqual(["edge", 103, 52]);
  expect(snapped(100, 90, { from: { x: 50, y: 50 }, direction: { x: 1, y: 0 } })).toEqual(["edge", 103, 50]);
  expect(snapped(100, 200, { from: { x: 50, y: 400 }, direction: { x: 1, y: 0 } })).toEqual(["vertex", 103, 400]);
  expect(snapped(333, 330, { from: { x: 300, y: 300 }, direction: { x: 1, y: 1 } })).toEqual(["grid", 330, 330]);
});

test("a measured gap or width is one whole run of a raster, across the point", () => {
  let measured = 0;
  const at = fc.integer({ min: -15, max: 15 });
  const property = fc.property(anyHierarchy(false), at, at, (library, column, row) => {
    const pointer = { x: column + 0.3, y: row + 0.4 };
    const ends = measureGap(sightOf(library, { layers: [LAYER], pixel: 0.1 }), { at: pointer, grid: 0.1 });
    if (!ends) return;
    measured++;
    const squares = coveredSquares(library, LAYER);
    const axis = Math.abs(ends[0].y - ends[1].y) < 1e-9 ? "x" : "y";
    const isCovered = (along: number): boolean => squares.has(axis === "x" ? `${along},${row}` : `${column},${along}`);
    let [low, high] = [Math.floor(pointer[axis]), Math.floor(pointer[axis]) + 1];
    while (isCovered(low - 1) === isCovered(low) && low > -500) low--;
    while (isCovered(high) === isCovered(low) && high < 500) high++;
    expect(ends.map((end) => end[axis]).sort((a, b) => a - b)).toEqual([expect.closeTo(low), expect.closeTo(high)]);
  });
  fc.assert(property, { numRuns: 100 });
  expect(measured).toBeGreaterThan(15);
});

test("a slanted wire is measured squarely", () => {
  const top = drawView({ [LAYER]: (shapes) => shapes.addPolygon([0, 0, 100, 0, 1100, 1000, 1000, 1000]) });
  const [from, to] = measureGap(sightOf(libraryOf({ top })), { at: { x: 540, y: 500 }, grid: 1 }) ?? [];
  expect(from && to && Math.hypot(to.x - from.x, to.y - from.y)).toBeCloseTo(100 / Math.SQRT2);
});

test("labels, cell names and wire names appear as their cells grow on the screen, and never in endless numbers", () => {
  const leaf = drawView({
    [LAYER]: (shapes) => {
      shapes.addBox(0, 0, 900, 100);
      shapes.addNote({ kind: "box", index: shapes.addBox(0, 400, 900, 500), net: "noted" });
      shapes.addLabel({ text: "labelled", x: 10, y: 10 });
    },
  });
  const library = libraryOf({ leaf, top: drawView({}, { instances: [array("leaf", 30_000, 1000)] }) });
  const texts = (rest: Partial<Sight>, side = 950): string[][] =>
    Object.values(captionsIn(sightOf(library, rest), { x1: 1000, y1: 0, x2: 1000 + side, y2: side })).map((list) =>
      list.map(({ text }: { text: string }) => text),
    );
  expect(texts({ pixel: 2 })).toEqual([["labelled"], [], ["noted", "labelled"]]);
  expect(texts({ pixel: 2, layers: [OTHER] })).toEqual([[], [], []]);
  expect(texts({ pixel: 2, depth: 0 })).toEqual([[], ["leaf"], []]);
  expect(texts({ pixel: 2, depth: -1 })).toEqual([[], ["top"], []]);
  expect(texts({ pixel: 3e4 }, 3e7)).toEqual([[], [], []]);
  expect(texts({ pixel: 2 }, 3e7).flat().length).toBeLessThan(10_000);
});
