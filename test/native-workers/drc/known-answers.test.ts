import { describe, expect, test } from "vitest";
import type { Library } from "../../../core/cells/library.ts";
import { drawView, libraryOf, place } from "../../support/random-hierarchies.ts";
import { boxesOf, check, deckOf, oneCell, placedMarkers } from "./checking.ts";

const onA = (...boxes: number[][]): Library => oneCell({ "1/0": boxes });

describe("the known answers of corner-based checking", () => {
  test("aligned boxes are too close at all four facing corners", async () => {
    const markers = await placedMarkers(onA([0, 0, 4, 4], [6, 0, 10, 4]), "space a >= 3");
    expect(markers).toMatchObject([{ box: [4, 0, 6, 4], measured: 2, required: 3 }]);
    expect(markers[0].edges).toEqual([
      [4, 0, 4, 4],
      [6, 0, 6, 4],
    ]);
  });

  test("a diagonal gap depends on the metric, and a distance equal to the rule passes", async () => {
    const library = onA([0, 0, 4, 4], [7, 8, 11, 12]);
    expect(await boxesOf(library, "space a >= 5")).toEqual([]);
    expect(await boxesOf(library, "space a >= 5 square")).toEqual([[4, 4, 7, 8]]);
    expect(await boxesOf(library, "space a >= 5 octagonal")).toEqual([[4, 4, 7, 8]]);
    expect(await boxesOf(library, "space a >= 4.9 octagonal")).toEqual([]);
    expect(await boxesOf(library, "space a >= 9 projected")).toEqual([]);
  });

  test("corners are measured against the middle of an edge", async () => {
    expect(await boxesOf(onA([0, 0, 20, 4], [8, 6, 12, 10]), "space a >= 3")).toEqual([[8, 4, 12, 6]]);
  });

  test("a diagonal neck is too narrow", async () => {
    const [marker, ...others] = await placedMarkers(onA([0, 0, 4, 4], [3, 3, 7, 7]), "width a >= 3");
    expect([marker.box, others]).toEqual([[3, 3, 4, 4], []]);
    expect(marker.measured).toBeCloseTo(Math.SQRT2, 1);
  });

  test("layers that cross are marked at the crossing alone", async () => {
    const library = oneCell({ "1/0": [[0, 10, 24, 14]], "2/0": [[10, 0, 14, 24]] });
    const { violations } = await check(library, deckOf(["space a, b >= 2", "forbidden a & b"]));
    expect(violations.map(({ box }) => box)).toEqual([[10, 10, 14, 14]]);
  });

  test("a small hole is too narrow both ways", async () => {
    const ring = onA([0, 0, 10, 4], [0, 6, 10, 10], [0, 4, 4, 6], [6, 4, 10, 6]);
    expect(await boxesOf(ring, "space a >= 3")).toEqual([
      [4, 4, 6, 6],
      [4, 4, 6, 6],
    ]);
  });

  test("a corner is measured square to a 45° edge", async () => {
    const withBoxAt = (y: number): Library =>
      oneCell({
        "1/0": (shapes) => {
          shapes.addPolygon([0, 0, 10, 0, 0, 10]);
          shapes.addBox(7, y, 11, y + 4);
        },
      });
    const markers = await placedMarkers(withBoxAt(7), "space a >= 3");
    expect(markers.map(({ box }) => box)).toEqual([[5, 5, 7, 7]]);
    expect(markers[0].measured).toBeCloseTo(2.83, 1);
    expect(await boxesOf(withBoxAt(8), "space a >= 3")).toEqual([]);
  });

  test("half wires that abut in the parent are clean", async () => {
    const half = drawView({ "1/0": [[0, 0, 2, 10]] });
    expect(await boxesOf(libraryOf({ top: half }), "width a >= 3")).toEqual([[0, 0, 2, 10]]);
    const top = drawView({}, { instances: [place("half"), place("half", { x: 2 })] });
    expect((await check(libraryOf({ half, top }), deckOf(["width a >= 3"]))).violations).toEqual([]);
  });

  test("an error among three cells is found, though every pair is clean", async () => {
    const parts = {
      poly: drawView({ "1/0": [[0, 0, 2, 10]] }),
      diffusion: drawView({ "2/0": [[-4, 4, 6, 6]] }),
      implant: drawView({ "3/0": [[3, 0, 9, 10]] }),
    };
    const placing = async (names: string[]): Promise<unknown[]> => {
      const top = drawView({}, { instances: names.map((name) => place(name)) });
      const { violations } = await check(libraryOf({ ...parts, top }), deckOf(["space a & b, c >= 2"]));
      return violations.map(({ cell, box }) => [cell, ...box]);
    };
    const names = Object.keys(parts);
    expect(await placing(names)).toEqual([["top", 2, 4, 3, 6]]);
    for (const absent of names) expect(await placing(names.filter((name) => name !== absent))).toEqual([]);
  });

  test("an array's 360 violating corners are 90 gaps, folded into one lattice", async () => {
    const repetition = { columns: 10, rows: 10, columnX: 6, columnY: 0, rowX: 0, rowY: 8 };
    const library = libraryOf({
      bit: drawView({ "1/0": [[0, 0, 4, 4]] }),
      top: drawView({}, { instances: [place("bit", {}, { repetition })] }),
    });
    const corners = (await placedMarkers(library, "space a >= 3")).flatMap(({ edges = [] }) =>
      edges.flatMap(([x1, y1, x2, y2]) => [`${x1} ${y1}`, `${x2} ${y2}`]),
    );
    expect(new Set(corners).size).toBe(360);
    expect((await check(library, deckOf(["space a >= 3"]))).violations).toMatchObject([
      { cell: "top", box: [4, 0, 6, 4], count: 90, lattice: { columns: 9, rows: 10, stepX: 6, stepY: 8 } },
    ]);
  });

  test("area is summed across cells", async () => {
    const split = (height: number): Library =>
      libraryOf({
        lower: drawView({ "1/0": [[0, 0, 140, 300]] }),
        top: drawView({ "1/0": [[0, 300, 140, height]] }, { instances: [place("lower")] }),
      });
    expect(await placedMarkers(split(590), "area a >= 83000")).toMatchObject([
      { box: [0, 0, 140, 590], measured: 82600 },
    ]);
    expect(await boxesOf(split(595), "area a >= 83000")).toEqual([]);
  });

  test("d without (a without b or c) holds for 7 of the 16 sets of masks", async () => {
    const sets = Array.from({ length: 16 }, (_, set) => set);
    const squaresOf = (bit: number): number[][] =>
      sets.filter((set) => set & bit).map((set) => [3 * set, 0, 3 * set + 1, 1]);
    const library = oneCell({ "1/0": squaresOf(1), "2/0": squaresOf(2), "3/0": squaresOf(4), "4/0": squaresOf(8) });
    const deck = deckOf(["forbidden d - (a - (b + c))"], { layers: { a: 1, b: 2, c: 3, d: 4 } });
    const { violations } = await check(library, deck, { expand: true });
    expect(violations.map(({ box }) => box[0] / 3)).toEqual([8, 10, 11, 12, 13, 14, 15]);
  });
});

describe("each kind of check marks its fault, and passes the shape that just meets it", () => {
  const ring = (hole: number): number[][] => [
    [0, 0, 20, 5],
    [0, 5 + hole, 20, 20],
    [0, 0, 5, 20],
    [5 + hole, 0, 20, 20],
  ];
  type Drawn = [a: number[][], b?: number[][]];
  test.each<[sentence: string, bad: Drawn, good: Drawn, marked: number[]]>([
    ["enclosure a, b >= 2", [[[0, 0, 7, 8]], [[2, 2, 6, 6]]], [[[0, 0, 8, 8]], [[2, 2, 6, 6]]], [6, 2, 7, 6]],
    ["extension a, b >= 3", [[[4, -3, 6, 6]], [[0, 0, 10, 4]]], [[[4, -3, 6, 7]], [[0, 0, 10, 4]]], [4, 4, 6, 6]],
    ["adjacent a, b >= 2", [[[1, 1, 8, 8]], [[2, 2, 6, 6]]], [[[1, 0, 7, 8]], [[2, 2, 6, 6]]], [2, 2, 6, 6]],
    ["overlap a, b >= 3", [[[0, 0, 6, 9]], [[4, 0, 12, 9]]], [[[0, 0, 7, 9]], [[4, 0, 12, 9]]], [4, 0, 6, 9]],
    ["area holes(a) >= 16", [ring(3)], [ring(4)], [5, 5, 8, 8]],
    ["size a = 2", [[[0, 0, 2, 3]]], [[[0, 0, 2, 2]]], [0, 0, 2, 3]],
    [
      "rectangle a",
      [
        [
          [0, 0, 2, 3],
          [0, 0, 3, 2],
        ],
      ],
      [
        [
          [0, 0, 2, 3],
          [2, 0, 3, 3],
        ],
      ],
      [0, 0, 3, 3],
    ],
    ["grid a = 5", [[[0, 0, 5, 7]]], [[[0, 0, 5, 10]]], [0, 7, 0, 7]],
    ["edge a <= 4", [[[0, 0, 4, 5]]], [[[0, 0, 4, 4]]], [0, 0, 0, 5]],
    ["width a < 4", [[[0, 0, 4, 4]]], [[[0, 0, 3, 3]]], [0, 0, 0, 4]],
    ["straddle a, b", [[[0, 0, 4, 4]], [[-1, -1, 5, 2]]], [[[0, 0, 4, 4]], [[-1, -1, 5, 4]]], [0, 0, 4, 0]],
    [
      "space a >= 4 wide 6",
      [
        [
          [0, 0, 7, 7],
          [10, 0, 11, 7],
        ],
      ],
      [
        [
          [1, 0, 7, 7],
          [10, 0, 11, 7],
        ],
      ],
      [7, 0, 10, 7],
    ],
    [
      "space a >= 3 isolated",
      [
        [
          [0, 0, 1, 9],
          [3, 0, 4, 9],
        ],
      ],
      [
        [
          [0, 0, 1, 9],
          [3, 0, 4, 9],
          [0, 9, 4, 10],
        ],
      ],
      [1, 0, 3, 9],
    ],
    ["space a, b >= 3 abutting", [[[0, 0, 4, 4]], [[5, 0, 9, 4]]], [[[0, 0, 4, 4]], [[4, 0, 9, 4]]], [4, 0, 5, 4]],
    [
      "space a >= 3 unfilled b",
      [
        [
          [0, 0, 4, 4],
          [6, 0, 9, 4],
        ],
      ],
      [
        [
          [0, 0, 4, 4],
          [6, 0, 9, 4],
        ],
        [[4, 0, 6, 4]],
      ],
      [4, 0, 6, 4],
    ],
    ["width a >= 3 border b", [[[0, 0, 2, 9]], [[-5, 4, 5, 20]]], [[[0, 0, 2, 9]], [[-5, -4, 5, 20]]], [0, 0, 2, 9]],
  ])("%s", async (sentence, bad, good, marked) => {
    const draw = ([a, b = []]: Drawn): Library => oneCell({ "1/0": a, "2/0": b });
    expect(await boxesOf(draw(bad), sentence)).toContainEqual(marked);
    expect(await boxesOf(draw(good), sentence)).toEqual([]);
  });

  test("angles and directions", async () => {
    const triangle = (height: number): Library =>
      oneCell({ "1/0": (shapes) => shapes.addPolygon([0, 0, 10, 0, 0, height]) });
    expect(await boxesOf(triangle(10), "angle a >= 45")).toEqual([]);
    expect(await placedMarkers(triangle(5), "angle a >= 45")).toMatchObject([
      { box: [10, 0, 10, 0], measured: 26.565 },
    ]);
    expect(await boxesOf(triangle(10), "direction a = 45")).toEqual([]);
    expect(await boxesOf(triangle(10), "direction a = 90")).toEqual([[0, 0, 10, 10]]);
    expect(await boxesOf(triangle(5), "direction a = 45")).toEqual([[0, 0, 10, 5]]);
  });
});

describe("cases in which a simpler reading of a rule differs from the sky130 precheck", () => {
  const square = (low: number, high: number): number[] => [low, low, high, high];
  const frame = (low: number, high: number, wall: number): number[][] => [
    [low, low, high, low + wall],
    [low, high - wall, high, high],
    [low, low, low + wall, high],
    [high - wall, low, high, high],
  ];

  test("converging walls are measured where they see each other, though a corner hides their nearest points", async () => {
    const notch = oneCell({
      "1/0": (shapes) => shapes.addPolygon([-99, -99, 228, -99, 228, 160, 68, 0, 16, 52, 0, 52, 0, 172, -99, 172]),
    });
    expect(await boxesOf(notch, "space a >= 100")).toContainEqual([0, 0, 68, 68]);
    expect(await boxesOf(notch, "space a >= 96")).not.toContainEqual([0, 0, 68, 68]);
  });

  test("a marker meets a border with the parts of its edges that run on past their shared stretch", async () => {
    const withBorderAt = (x: number): Library =>
      oneCell({
        "1/0": [
          [-50, -20, 50, 0],
          [0, 6, 50, 30],
        ],
        "2/0": [[-90, -90, x, 90]],
      });
    expect(await boxesOf(withBorderAt(-8), "space a >= 10 border b")).toEqual([[-8, 0, 50, 6]]);
    expect(await boxesOf(withBorderAt(-9), "space a >= 10 border b")).toEqual([]);
  });

  test("a slanted marker does not meet a border that only enters its box", async () => {
    const library = oneCell({
      "1/0": (shapes) => shapes.addPolygon([0, 0, 2, -2, 42, 38, 40, 40]),
      "2/0": [[30, -20, 60, 10]],
    });
    expect(await boxesOf(library, "width a >= 5 border b")).toEqual([]);
  });

  test("those parts of a gap need filling too", async () => {
    const filledFrom = (x: number): Library =>
      oneCell({
        "1/0": [
          [-50, -20, 50, 0],
          [0, 6, 50, 30],
        ],
        "2/0": [[x, 0, 50, 6]],
      });
    expect(await boxesOf(filledFrom(0), "space a >= 10 unfilled b")).toEqual([[-8, 0, 0, 6]]);
    expect(await boxesOf(filledFrom(-8), "space a >= 10 unfilled b")).toEqual([]);
  });

  test("a hole in an island within another hole is part of that one, unless the rule says nested", async () => {
    const library = onA(...frame(-900, 900, 5), ...frame(0, 12, 5), ...frame(1000, 1012, 5));
    expect(await boxesOf(library, "area holes(a) >= 9")).toEqual([square(1005, 1007)]);
    expect(await boxesOf(library, "area holes(a) >= 9 nested")).toEqual([square(5, 7), square(1005, 1007)]);
  });

  test("abutting straddles, and meeting at a corner does not", async () => {
    const beside = (box: number[]): Library => oneCell({ "1/0": [square(0, 9)], "2/0": [box] });
    expect(await boxesOf(beside([9, 4, 20, 20]), "straddle a, b")).toEqual([[9, 4, 9, 9]]);
    expect(await boxesOf(beside(square(9, 20)), "straddle a, b")).toEqual([]);
  });
});

test.each(["width a >= 1e9", "area a >= 1e30", "forbidden grow(a, 3e9)"])(
  "%s would overflow the kernel, so it is refused and does not pass",
  async (sentence) => {
    await expect(boxesOf(onA([0, 0, 4, 4]), sentence)).rejects.toThrow("too far to check");
  },
);
