import fc from "fast-check";
import { expect, test } from "vitest";
import type { Library } from "../../../core/cells/library.ts";
import type { Marker } from "../../../core/marker.ts";
import type { Check } from "../../../core/technology/check.ts";
import { anyHierarchy } from "../../support/random-hierarchies.ts";
import { check, deckOf } from "./checking.ts";
import {
  boundsOf,
  type Crossing,
  pointsOf,
  polygonsOf,
  rasterOf,
  type Squares,
  shortDiagonals,
  shortRuns,
  squaresIn,
  type Test,
} from "./raster.ts";

const anyLayer = fc.constantFrom(
  "a",
  "a & b",
  "a - b",
  "a + b",
  "a ^ b",
  "grow(a, 1) - b",
  "shrink(a, 1)",
  "touching(a, b)",
  "clear(a, b)",
  "overlapping(a, b)",
  "outside(a, b)",
  "inside(a, grow(b, 2))",
  "rects(a)",
  "smaller(a, 30)",
);

async function run(library: Library, sentence: string): Promise<{ rule: Check; markers: readonly Marker[] }> {
  const deck = deckOf([sentence]);
  const { violations } = await check(library, deck, { expand: true, tiling: { tile: 10, least: 2 } });
  return { rule: deck.rules[0].check, markers: violations };
}

const within =
  (squares: Squares): Test =>
  (x, y) =>
    squares.has(`${x},${y}`);
const not =
  (test: Test): Test =>
  (x, y) =>
    !test(x, y);

function crossingOf({ kind }: Check, a: Test, b: Test): Crossing {
  if (kind === "width") return { from: not(a), through: a, to: not(a) };
  if (kind === "space") return { from: a, through: (x, y) => !a(x, y) && !b(x, y), to: b };
  return { from: b, through: (x, y) => a(x, y) && !b(x, y), to: not(a) };
}

test("polygons are marked exactly where flooding a raster finds them", async () => {
  await fc.assert(
    fc.asyncProperty(anyHierarchy(false), anyLayer, fc.constantFrom(8, 40, 1e6), async (library, layer, least) => {
      const { rule, markers } = await run(library, `area ${layer} >= ${least}`);
      const small = polygonsOf(rasterOf(library, rule.of)).filter(({ size }) => size < least);
      expect(markers.map(({ box, measured }) => `${box} ${measured}`).sort()).toEqual(
        small.map((polygon) => `${boundsOf(polygon)} ${polygon.size}`).sort(),
      );
    }),
  );
});

test("every short distance on a raster is marked, and every marker spans a short distance", async () => {
  const anySentence = fc
    .tuple(
      fc.constantFrom("width %", "space %", "space %, b", "enclosure %, b"),
      anyLayer,
      fc.integer({ min: 2, max: 5 }),
    )
    .map(([form, layer, limit]) => `${form.replace("%", layer)} >= ${limit}`);
  await fc.assert(
    fc.asyncProperty(anyHierarchy(false), anySentence, async (library, sentence) => {
      const { rule, markers } = await run(library, sentence);
      const [first, second] = [rule.of, rule.other ?? rule.of].map((layer) => rasterOf(library, layer));
      const crossing = crossingOf(rule, within(first), within(second));
      const field = pointsOf(
        new Set(pointsOf(first.union(second)).flatMap(([x, y]) => squaresIn([x - 1, y - 1, x + 2, y + 2]))),
      );

      const isStretch = ({ edges: [edge] = [] }: Marker): boolean => edge[0] !== edge[2] || edge[1] !== edge[3];
      const marked = new Set(markers.filter(isStretch).flatMap(({ box }) => squaresIn(box)));
      const runs = shortRuns(field, crossing, rule.value);
      expect([...runs.difference(marked)]).toEqual([]);
      // Between two layers, a stretch may run on past a shape of the other.
      if (!rule.other)
        expect(pointsOf(marked.difference(runs)).filter((point) => crossing.through(...point))).toEqual([]);
      const boxes = new Set(markers.map(({ box }) => String(box)));
      expect([...shortDiagonals(field, crossing, rule.value).difference(boxes)]).toEqual([]);

      const touches = (side: Test, [x, y]: readonly number[]): boolean =>
        pointsOf(new Set(squaresIn([x - 1, y - 1, x + 1, y + 1]))).some((point) => side(...point));
      for (const { edges: [one, other] = [], measured = Number.NaN } of markers) {
        const { from, to } = crossing;
        expect((touches(from, one) && touches(to, other)) || (touches(to, one) && touches(from, other))).toBe(true);
        expect(Math.abs(Math.hypot(one[0] - other[0], one[1] - other[1]) - measured)).toBeLessThan(0.06);
        expect(Math.hypot(one[0] - other[0], one[1] - other[1])).toBeLessThan(rule.value);
      }
    }),
  );
});
