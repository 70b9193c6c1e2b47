import fc from "fast-check";
import { expect, test } from "vitest";
import { packCell } from "../../../core/cells/packed-hierarchy.ts";
import { anyHierarchy, drawView, libraryOf, place, TOP } from "../../support/random-hierarchies.ts";
import { check, deckOf, memoryStore, oneCell, placedMarkers } from "./checking.ts";
import { rasterOf, squaresIn } from "./raster.ts";

test("the squares that are too full or too empty are those that counting a raster finds", async () => {
  const anyLayer = fc.constantFrom("a", "a + b", "touching(a, b)", "grow(a, 1)");
  const anyRule = fc.record({
    layer: anyLayer,
    isLeast: fc.boolean(),
    step: fc.integer({ min: 7, max: 20 }),
    size: fc.integer({ min: 1, max: 3 }),
  });
  await fc.assert(
    fc.asyncProperty(anyHierarchy(false), anyRule, async (library, { layer, isLeast, step, size }) => {
      const deck = deckOf([`density ${layer} ${isLeast ? ">=" : "<="} 30% window ${size * step} step ${step}`]);
      const [covered, { x1, y1, x2, y2 }] = [rasterOf(library, deck.rules[0].check.of), packCell(library, TOP).bounds];
      const startsOf = (low: number, high: number): number[] =>
        Array.from(
          { length: low < high ? Math.max(1, Math.ceil((high - low) / step) - size + 1) : 0 },
          (_, at) => low + at * step,
        );
      const expected = startsOf(x1, x2).flatMap((x) =>
        startsOf(y1, y2).flatMap((y) => {
          const box = [x, y, Math.min(x2, x + size * step), Math.min(y2, y + size * step)];
          const density = (100 * squaresIn(box).filter((square) => covered.has(square)).length) / squaresIn(box).length;
          return (isLeast ? density < 30 : density > 30) ? [`${box} ${Number(density.toFixed(3))}`] : [];
        }),
      );
      const options = { expand: true, tiling: { tile: 10, least: 2 }, store: memoryStore() };
      for (const _ of ["fresh", "recalled"]) {
        const { violations, incomplete } = await check(library, deck, options);
        if (incomplete.length > 0) expect(layer).toContain("touching");
        else expect(violations.map(({ box, measured }) => `${box} ${measured}`).sort()).toEqual(expected.sort());
      }
    }),
    { numRuns: 40 },
  );
});

test("a layer that is absent is too empty", async () => {
  expect(await placedMarkers(oneCell({ "2/0": [[0, 0, 10, 10]] }), "density a >= 20")).toMatchObject([
    { box: [0, 0, 10, 10], measured: 0, required: 20, quantity: "density" },
  ]);
});

test("a huge array is measured by its seams", async () => {
  const repetition = { columns: 20_000, rows: 20_000, columnX: 10, columnY: 0, rowX: 0, rowY: 10 };
  const library = libraryOf({
    bit: drawView({ "1/0": [[0, 0, 10, 7]], "2/0": [[0, 0, 10, 10]] }),
    top: drawView({}, { instances: [place("bit", {}, { repetition })] }),
  });
  const { violations, windows } = await check(library, deckOf(["density a <= 60"]));
  expect(violations).toMatchObject([{ measured: 70 }]);
  expect(windows.checked).toBeLessThan(200);
});
