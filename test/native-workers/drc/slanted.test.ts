import fc from "fast-check";
import { expect, test } from "vitest";
import type { DrcOptions } from "../../../native-workers/drc/check.ts";
import { drawView, libraryOf, place } from "../../support/random-hierarchies.ts";
import { check, deckOf } from "./checking.ts";

const DECK = deckOf([
  "width a < 8",
  "width a >= 7 border b",
  "space a >= 9",
  "space a >= 7 border b",
  "space a >= 7 unfilled b",
  "space a, b >= 8",
  "enclosure a, b >= 7",
  "straddle a, b",
  "area holes(a) >= 90",
]);

const anyPolygon = fc
  .tuple(fc.nat(70), fc.nat(70), fc.integer({ min: 1, max: 120 }), fc.integer({ min: 1, max: 20 }), fc.nat(3))
  .map(
    ([x, y, long, short, kind]) =>
      [
        [x, y, x + long, y, x + long, y + short, x, y + short],
        [x, y, x + long, y + long, x + long + short, y + long, x + short, y],
        [x, y, x + long, y + long, x + long - short, y + long + short, x - short, y + short],
        [x, y, x + short, y, x, y + short],
      ][kind],
  );
const anyPolygons = fc.array(anyPolygon, { minLength: 1, maxLength: 6 });
const anyPlace = fc.record({ x: fc.nat(200), y: fc.nat(200), angle: fc.constantFrom(0, 90, 180, 270) });

test("slanted edges that run through many windows give the markers of one flat window", async () => {
  await fc.assert(
    fc.asyncProperty(
      anyPolygons,
      anyPolygons,
      fc.array(anyPlace, { minLength: 1, maxLength: 3 }),
      async (a, b, places) => {
        const drawn =
          (polygons: number[][]): Parameters<typeof drawView>[0][string] =>
          (shapes) => {
            for (const points of polygons) shapes.addPolygon(points);
          };
        const library = libraryOf({
          leaf: drawView({ "1/0": drawn(a), "2/0": drawn(b) }),
          top: drawView({}, { instances: places.map((each) => place("leaf", each)) }),
        });
        const markers = async (options: DrcOptions): Promise<string[]> => {
          const { violations } = await check(library, DECK, { expand: true, ...options });
          return violations.map(({ rule, box, measured }) => `${rule} ${box} ${measured}`).sort();
        };
        const whole = await markers({ flat: true, tiling: { tile: 1e9, least: 1e9 } });
        expect(await markers({ tiling: { tile: 4, least: 1 } })).toEqual(whole);
      },
    ),
  );
});
