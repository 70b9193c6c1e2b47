import fc from "fast-check";
import { expect, test } from "vitest";
import { BUILT_IN_STIPPLES } from "../../../core/drawing/stipples.ts";
import { signedArea } from "../../../core/geometry/polygons.ts";
import { hatchingOf } from "../../../native-workers/plot/hatching.ts";
import { decimal } from "../../../native-workers/plot/sheet.ts";
import { parsePaper, type Size, tile } from "../../../native-workers/plot/tiling.ts";
import { Band } from "../../../native-workers/plot/writers/band.ts";

const roomOn = ({ width, height }: Size): Size => ({ width: width - 30, height: height - 80 });

test("tiles fit their paper and cover the layout, and one fewer would not", () => {
  const length = fc.integer({ min: 1, max: 1500 }).map((micrometres) => micrometres / 1000);
  const request = fc.record({
    paper: fc.constantFrom("a4", "a0", "letter", "roll:610").map(parsePaper),
    orientation: fc.constantFrom("auto", "portrait", "landscape"),
    extent: fc.record({ width: length, height: length }),
    scale: fc.option(fc.integer({ min: 1, max: 2000 }), { nil: undefined }),
    overlap: fc.nat(40),
  });
  fc.assert(
    fc.property(request, (asked) => {
      const { paper, scale, columns, rows, tile: size } = tile({ ...asked, padding: 3, roomOn });
      expect(asked.scale === undefined ? columns * rows : scale).toBe(asked.scale ?? 1);
      for (const [side, count] of [
        ["width", columns],
        ["height", rows],
      ] as const) {
        const [needed, room] = [asked.extent[side] * scale, roomOn(paper)[side]];
        expect(size[side]).toBeLessThanOrEqual(room + 1e-6);
        expect(count * (size[side] - asked.overlap) + asked.overlap).toBeGreaterThanOrEqual(needed - 1e-6);
        if (count > 1) expect((count - 1) * (room - asked.overlap) + asked.overlap).toBeLessThan(needed);
      }
    }),
  );
});

test("the paper turns to suit the layout, and a roll is cut to length", () => {
  const asked = { orientation: "auto", extent: { width: 0.4, height: 0.1 }, overlap: 10, padding: 0, roomOn } as const;
  expect(tile({ ...asked, paper: parsePaper("A4") })).toMatchObject({ paper: { width: 297, height: 210 }, scale: 667 });
  expect(tile({ ...asked, paper: parsePaper("roll:630") })).toMatchObject({
    paper: { width: 630, height: 230 },
    scale: 1500,
  });
  expect(tile({ ...asked, paper: parsePaper("a4"), across: 3 })).toMatchObject({ columns: 3, rows: 1 });
  expect(parsePaper(' 10 X 20" ')).toEqual({ width: 254, height: 508 });
});

test.each([...BUILT_IN_STIPPLES])("the hatching of %s passes through its dots and no others", (_, stipple) => {
  const { width, height, segments } = hatchingOf(stipple);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const toEnds = ([x1, y1, x2, y2]: number[]) =>
        Math.hypot(x + 0.5 - x1, y + 0.5 - y1) + Math.hypot(x + 0.5 - x2, y + 0.5 - y2);
      const isCrossed = segments.some((ends) => toEnds(ends) < Math.hypot(ends[2] - ends[0], ends[3] - ends[1]) + 1e-9);
      expect(isCrossed).toBe(stipple[stipple.length - 1 - (y % stipple.length)][x % stipple[0].length] === "x");
    }
  }
});

test("a filled triangle darkens bands by its area", () => {
  const points = fc.array(
    fc.integer({ min: 0, max: 400 }).map((tenths) => tenths / 10),
    { minLength: 6, maxLength: 6 },
  );
  fc.assert(
    fc.property(points, (triangle) => {
      let darkness = 0;
      for (const band of [new Band(40, 0, 17), new Band(40, 17, 40)]) {
        band.fill([triangle], "#00ffff", 1, { x1: 0, y1: 0, x2: 40, y2: 40 });
        darkness += band.bytes.reduce((sum, byte) => sum + (255 - byte) / 255, 0) - (band.top - band.bottom);
      }
      expect(Math.abs(darkness - Math.abs(signedArea(triangle)))).toBeLessThan(0.5);
    }),
  );
});

test("numbers are written without exponents", () => {
  expect([decimal(1e-7, 9), decimal(1e-7), decimal(100.0001), decimal(-2.5), decimal(1200)]).toEqual([
    "0.0000001",
    "0",
    "100",
    "-2.5",
    "1200",
  ]);
});
