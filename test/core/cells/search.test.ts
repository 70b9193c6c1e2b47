import fc from "fast-check";
import { expect, test } from "vitest";
import { elementsTouching } from "../../../core/cells/array-elements.ts";
import { addInstances, addShapes, removeShapes } from "../../../core/cells/edit-view.ts";
import { type View, withViews } from "../../../core/cells/library.ts";
import { type Hit, LayoutSearch, searchLayout } from "../../../core/cells/search.ts";
import { type Box, boxesTouch, moveBox } from "../../../core/geometry/box.ts";
import { polygonTouchesBox } from "../../../core/geometry/polygon-touch.ts";
import { boxCorners } from "../../../core/geometry/polygons.ts";
import {
  anyHierarchy,
  anyWindow,
  drawView,
  libraryOf,
  place,
  placedShapes,
  TOP,
  TWO_LAYERS,
  windsRound,
} from "../../support/random-hierarchies.ts";

const point = (x: number, y: number): Box => ({ x1: x, y1: y, x2: x, y2: y });
const EVERYWHERE = { x1: -Infinity, y1: -Infinity, x2: Infinity, y2: Infinity };
const stepsOf = ({ path }: Hit): string[] => path.map(({ index, column, row }) => `${index}[${column},${row}]`);

function edgesOf(outline: readonly number[]): number[][] {
  return outline.flatMap((x, at) =>
    at % 2 ? [] : [[x, ...[1, 2, 3].map((word) => outline[(at + word) % outline.length])]],
  );
}

function segmentsMeet([ax, ay, bx, by]: number[], [cx, cy, dx, dy]: number[]): boolean {
  const apart = (a: number, b: number, c: number, d: number): boolean =>
    Math.max(a, b) < Math.min(c, d) || Math.max(c, d) < Math.min(a, b);
  if (apart(ax, bx, cx, dx) || apart(ay, by, cy, dy)) return false;
  const first = ((bx - ax) * (cy - ay) - (by - ay) * (cx - ax)) * ((bx - ax) * (dy - ay) - (by - ay) * (dx - ax));
  const second = ((dx - cx) * (ay - cy) - (dy - cy) * (ax - cx)) * ((dx - cx) * (by - cy) - (dy - cy) * (bx - cx));
  return first <= 0 && second <= 0;
}

function slowlyTouches(outline: readonly number[], window: Box): boolean {
  if (edgesOf(outline).some((edge) => edgesOf(boxCorners(window)).some((side) => segmentsMeet(edge, side))))
    return true;
  return boxesTouch(point(outline[0], outline[1]), window) || windsRound(outline, window.x1, window.y1);
}

test("a search finds exactly what testing every placed shape finds, in the same order", () => {
  const query = fc.record({
    window: anyWindow(25),
    layers: fc.subarray(TWO_LAYERS, { minLength: 1 }),
    depth: fc.constantFrom(0, 1, 2, Infinity),
  });
  fc.assert(
    fc.property(anyHierarchy(true), fc.array(query, { minLength: 4 }), (library, queries) => {
      const all = placedShapes(library);
      for (const { window, layers, depth } of queries) {
        const expected = all.filter(
          ({ layer, path, outline }) =>
            layers.includes(layer) && path.length <= depth && slowlyTouches(outline, window),
        );
        const { hits, complete } = searchLayout(library, TOP, { window, layers, depth });
        expect(
          hits.map(
            (hit) =>
              hit.kind !== "instance" && {
                layer: hit.layer,
                kind: hit.kind,
                index: hit.index,
                path: stepsOf(hit),
                outline: hit.outline,
              },
          ),
        ).toEqual(expected);
        expect(complete).toBe(true);
      }
    }),
  );
});

test("array elements are those that testing each finds", () => {
  const [count, step] = [fc.integer({ min: 1, max: 12 }), fc.integer({ min: -6, max: 6 })];
  const array = fc.record({ columns: count, rows: count, columnX: step, columnY: step, rowX: step, rowY: step });
  fc.assert(
    fc.property(array, anyWindow(4), anyWindow(30), (repetition, first, window) => {
      const { columns, rows, columnX, columnY, rowX, rowY } = repetition;
      const expected = Array.from({ length: columns * rows }, (_, n) => [n % columns, Math.floor(n / columns)]).filter(
        ([column, row]) =>
          boxesTouch(moveBox(first, column * columnX + row * rowX, column * columnY + row * rowY), window),
      );
      expect([...elementsTouching(repetition, first, window)]).toEqual(expected);
    }),
    { numRuns: 1000 },
  );
});

test("a turned child's shape comes with its place, its owner, its note and its path", () => {
  const note = { kind: "box", index: 0, net: "a" } as const;
  const child = drawView({
    "1/0": (shapes) => {
      shapes.addBox(1, 0, 3, 1);
      shapes.addNote(note);
    },
  });
  const instance = place("child", { x: 10, angle: 90 });
  const library = libraryOf({ child, top: drawView({}, { instances: [instance] }) });
  expect(searchLayout(library, TOP, { window: EVERYWHERE }).hits).toMatchObject([
    { box: { x1: 9, y1: 1, x2: 10, y2: 3 }, owner: { cell: "child" }, note, path: [{ instance, index: 0 }] },
  ]);
});

test("a skewed array of a million million cells is picked, and listed up to the limit", () => {
  const repetition = { columns: 1e6, rows: 1e6, columnX: 100, columnY: 10, rowX: -10, rowY: 100 };
  const library = libraryOf({
    dot: drawView({ "1/0": [[0, 0, 5, 5]] }),
    top: drawView({}, { instances: [place("dot", {}, { repetition })] }),
  });
  const picked = searchLayout(library, TOP, {
    window: point(765_432 * 100 - 123_456 * 10 + 1, 765_432 * 10 + 123_456 * 100 + 1),
  });
  expect(picked.hits.map(stepsOf)).toEqual([["0[765432,123456]"]]);
  const { hits, complete } = searchLayout(library, TOP, { window: EVERYWHERE, limit: 7 });
  expect([hits.length, complete]).toEqual([7, false]);
});

test("instances are found where the depth leaves them closed, or their master is missing", () => {
  const leaf = drawView({
    "1/0": [
      [0, 0, 2, 2],
      [8, 8, 10, 10],
    ],
  });
  const library = libraryOf({
    leaf,
    top: drawView({}, { instances: [place("leaf"), place("absent", { x: 5, y: 5 })] }),
  });
  const cellsAt = (depth: number): unknown[] =>
    searchLayout(library, TOP, { window: point(5, 5), depth, kinds: ["box", "instance"] }).hits.map(
      (hit) => hit.kind === "instance" && hit.placement.instance.cell,
    );
  expect([cellsAt(0), cellsAt(1)]).toEqual([["leaf", "absent"], ["absent"]]);
});

test("nesting 20,000 deep does not exhaust the stack", () => {
  const views: Record<string, View> = { c0: drawView({ "1/0": [[0, 0, 1, 1]] }) };
  for (let level = 1; level <= 20_000; level++)
    views[`c${level}`] = drawView({}, { instances: [place(`c${level - 1}`, { x: 1 })] });
  const { hits } = searchLayout(libraryOf(views), { ...TOP, cell: "c20000" }, { window: point(20_000, 0) });
  expect(hits.map(({ path }) => path.length)).toEqual([20_000]);
});

test("a point one unit of area off an edge across the whole coordinate range is told apart", () => {
  const most = 2 ** 31 - 1;
  const below = [-most, -most, most, -most, most, most - 1];
  expect(polygonTouchesBox(below, point(most - 1, most - 2))).toBe(true);
  expect(polygonTouchesBox(below, point(-most + 1, -most + 1))).toBe(false);
  expect(polygonTouchesBox([-most, -most, most, most - 1, -most, most], point(most - 1, most - 2))).toBe(false);
});

test("edits revise a large view's indexes, and earlier libraries still answer", () => {
  const boxes = Array.from({ length: 3000 }, (_, n) => [10 * n, 0, 10 * n + 5, 5]);
  const instances = boxes.map(([x]) => place("leaf", { x }));
  const top = drawView({ "1/0": boxes }, { instances });
  const before = libraryOf({ leaf: drawView({ "2/0": [[0, 0, 5, 5]] }), top });
  const moved = addShapes(removeShapes(top, "1/0", [{ kind: "box", index: 2 }]), "1/0", (shapes) =>
    shapes.addBox(26, 0, 28, 5),
  );
  const after = withViews(before, [{ address: TOP, view: addInstances(moved, [place("leaf", { x: 26 })]) }]);
  const search = new LayoutSearch();
  const found = [before, after, before].map((library) =>
    search
      .find(library, TOP, { window: { x1: 21, y1: 1, x2: 31, y2: 1 } })
      .hits.map((hit) => `${stepsOf(hit)}${hit.kind === "box" && hit.index}`),
  );
  expect(found[0]).toEqual(["2", "3", "2[0,0]0", "3[0,0]0"]);
  expect(found[1]).toEqual(["2", "2999", "2[0,0]0", "3[0,0]0", "3000[0,0]0"]);
  expect(found[2]).toEqual(found[0]);
  expect(search.indexCounts).toEqual({ packed: 2, revised: 2 });
});
