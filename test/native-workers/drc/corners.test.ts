import fc from "fast-check";
import { expect, test } from "vitest";
import type { Library } from "../../../core/cells/library.ts";
import { anyHierarchy, coveredSquares } from "../../support/random-hierarchies.ts";
import { boxesOf, deckOf, oneCell } from "./checking.ts";
import { pointsOf, squaresIn } from "./raster.ts";

const onA = (...boxes: number[][]): Library => oneCell({ "1/0": boxes });
const cornersOf = async (library: Library, sentence: string): Promise<string[]> =>
  (await boxesOf(library, `corners ${sentence}`)).map(([x, y]) => `${x},${y}`).sort();

const SPACING = (depth: number): string =>
  `a require if convex then empty(a, out, ${depth}) else empty(a, e1 .. e0, ${depth})`;
const WIDTH = "a require if convex then fills(a, e1-90 .. e0+90, 3) else fills(a, in, 3)";

test("Arnold's expansions of spacing and width find the known corners", async () => {
  const aligned = onA([0, 0, 4, 4], [6, 0, 10, 4]);
  expect(await cornersOf(aligned, SPACING(3))).toEqual(["4,0", "4,4", "6,0", "6,4"]);
  expect(await cornersOf(aligned, "a require empty(a, e1+90 .. e0-90, 3)")).toEqual([]);
  expect(await cornersOf(onA([0, 0, 4, 4], [7, 8, 11, 12]), SPACING(5))).toEqual([]);
  expect(await cornersOf(onA([0, 0, 20, 4], [8, 6, 12, 10]), SPACING(3))).toEqual(["12,6", "8,6"]);
  expect(await cornersOf(onA([0, 0, 4, 4], [3, 3, 7, 7]), WIDTH)).toEqual(["3,4", "4,3"]);
  const ring = onA([0, 0, 10, 4], [0, 6, 10, 10], [0, 4, 4, 6], [6, 4, 10, 6]);
  expect(await cornersOf(ring, SPACING(3))).toEqual(["4,4", "4,6", "6,4", "6,6"]);
});

test("sectors and angles follow 45° edges", async () => {
  const withBoxAt = (y: number): Library =>
    oneCell({
      "1/0": (shapes) => {
        shapes.addPolygon([0, 0, 10, 0, 0, 10]);
        shapes.addBox(7, y, 11, y + 4);
      },
    });
  expect(await cornersOf(withBoxAt(7), SPACING(3))).toEqual(["7,7"]);
  expect(await cornersOf(withBoxAt(8), SPACING(3))).toEqual([]);
  expect(await cornersOf(withBoxAt(8), "a require not angle < 90")).toEqual(["0,10", "10,0"]);
  expect(await cornersOf(withBoxAt(8), "a require if angle = 45 then never")).toEqual(["0,10", "10,0"]);
});

test("a feeler looks at one side of its ray, and a layer that is absent fills nothing", async () => {
  const library = oneCell({ "1/0": [[0, 0, 4, 4]], "2/0": [[5, 4, 6, 5]] });
  expect(await cornersOf(library, "a require empty(b, e0-90* .. e0-90, 2)")).toEqual(["4,4"]);
  expect(await cornersOf(library, "a require empty(b, e0-90 .. e0-90*, 2)")).toEqual([]);
  expect(await cornersOf(library, "a require fills(c, out, 0)")).toHaveLength(4);
});

test("a quadrant is empty exactly where a raster says so", async () => {
  await fc.assert(
    fc.asyncProperty(anyHierarchy(false), fc.nat(4), async (library, depth) => {
      const [a, b] = ["1/0", "2/0"].map((layer) => coveredSquares(library, layer));
      const expected = new Set<string>();
      const kissing = new Set<string>();
      for (const [left, bottom] of pointsOf(a)) {
        for (const [dx, dy] of [
          [1, 1],
          [1, -1],
          [-1, 1],
          [-1, -1],
        ]) {
          if (a.has(`${left + dx},${bottom}`) || a.has(`${left},${bottom + dy}`)) continue;
          const isNear = ([i, j]: readonly number[]): boolean => i + j === 0 || Math.hypot(i, j) < depth;
          const quadrant = pointsOf(new Set(squaresIn([0, 0, 5, 5]))).filter(isNear);
          const corner = `${left + (dx + 1) / 2},${bottom + (dy + 1) / 2}`;
          if (a.has(`${left + dx},${bottom + dy}`)) kissing.add(corner);
          if (quadrant.some(([i, j]) => b.has(`${left + dx * (i + 1)},${bottom + dy * (j + 1)}`))) expected.add(corner);
        }
      }
      const found = await cornersOf(library, `a require concave or empty(b, e1+90 .. e0-90, ${depth})`);
      expect(found).toEqual([...expected.difference(kissing)].sort());
    }),
  );
});

test.each([
  ["a convex", '"corners A require CONDITION"'],
  ["a require convx", /no condition "convx".*convex/],
  ["a require if convex never", 'expected "then"'],
  ["a require empty(a, 3)", '"empty(layer, sector, depth)"'],
  ["a require empty(a, e2 .. e0, 3)", '"e2" is no ray'],
  ["a require empty(a, e0 .. e0, 3)", "has no width"],
  ["a require (convex or concave", 'expected ")"'],
])("corners %s is refused", (sentence, message) => {
  expect(() => deckOf([`corners ${sentence}`])).toThrow(message);
});
