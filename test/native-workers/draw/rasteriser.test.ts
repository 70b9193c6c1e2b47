import fc from "fast-check";
import { expect, test } from "vitest";
import type { Library } from "../../../core/cells/library.ts";
import { CELL_BOXES, FRAME, FULL_COVERAGE, INTERIOR, stateOfCoverage, TILE_SIDE } from "../../../core/drawing/tile.ts";
import { Rasteriser } from "../../../native-workers/draw/rasteriser.ts";
import { packScene } from "../../../native-workers/draw/scene.ts";
import { Cancelled } from "../../../native-workers/runtime.ts";
import { statesOf } from "../../support/masks.ts";
import {
  anyHierarchy,
  drawView,
  libraryOf,
  place,
  placedShapes,
  TOP,
  TWO_LAYERS,
  windsRound,
} from "../../support/random-hierarchies.ts";

const LAYER = "1/0";
const GO_ON = new Int32Array(1);

/** The state of any pixel of any layer. */
function draw(library: Library, unitsPerPixel: number, depth?: number) {
  const { scene, layers } = packScene(library, TOP);
  const rasteriser = new Rasteriser(scene);
  const tiles = new Map<string, Map<string, number[]>>();
  return (x: number, y: number, layer = LAYER): number => {
    const [column, row] = [x, y].map((at) => Math.floor(at / TILE_SIDE));
    let tile = tiles.get(`${column} ${row}`);
    if (!tile) {
      const masks = rasteriser.drawMasks({ unitsPerPixel, column, row, depth }, GO_ON);
      tile = new Map(masks.map((mask) => [layers[mask.layer], statesOf(mask.spans)]));
      tiles.set(`${column} ${row}`, tile);
    }
    return tile.get(layer)?.[(y - row * TILE_SIDE) * TILE_SIDE + x - column * TILE_SIDE] ?? 0;
  };
}

function distanceToOutline(outline: readonly number[], x: number, y: number): number {
  let least = Infinity;
  for (let at = 0; at < outline.length; at += 2) {
    const [ax, ay, bx, by] = [0, 1, 2, 3].map((word) => outline[(at + word) % outline.length]);
    const share = ((x - ax) * (bx - ax) + (y - ay) * (by - ay)) / ((bx - ax) ** 2 + (by - ay) ** 2 || 1);
    const along = Math.max(0, Math.min(1, share));
    least = Math.min(least, Math.hypot(ax + along * (bx - ax) - x, ay + along * (by - ay) - y));
  }
  return least;
}

function arrayOf(side: number, pitch: number): ReturnType<typeof place> {
  return place(
    "leaf",
    {},
    { repetition: { columns: side, rows: side, columnX: pitch, columnY: 0, rowX: 0, rowY: pitch } },
  );
}

test.each([false, true])("away from outlines, a pixel is inked just if a shape covers it (slanted: %s)", (slanted) => {
  const PIXEL = 1 / 4;
  // The reference rounds each vertex to the grid, and a path's outline before it is magnified.
  const doubt = slanted ? 3 : 2 * PIXEL;
  const seen = { inside: 0, outside: 0 };
  const property = fc.property(anyHierarchy(slanted), (library) => {
    const stateAt = draw(library, PIXEL);
    const placed = placedShapes(library).filter(({ kind }) => kind !== "label");
    for (const layer of TWO_LAYERS) {
      const outlines = placed.filter((shape) => shape.layer === layer).map(({ outline }) => outline);
      for (let row = -150; row < 150; row += 13) {
        for (let column = -150; column < 150; column += 11) {
          const [x, y] = [(column + 0.5) * PIXEL, (row + 0.5) * PIXEL];
          if (outlines.some((outline) => distanceToOutline(outline, x, y) < doubt)) continue;
          const isCovered = outlines.some((outline) => windsRound(outline, x, y));
          seen[isCovered ? "inside" : "outside"]++;
          if (stateAt(column, row, layer) > 0 !== isCovered) throw new Error(`${layer} is wrong at ${x}, ${y}`);
        }
      }
    }
  });
  fc.assert(property, { numRuns: 40 });
  expect(Math.min(seen.inside, seen.outside)).toBeGreaterThan(100);
});

test("a box that spans four tiles has one frame, and none along the seams", () => {
  const stateAt = draw(libraryOf({ top: drawView({ [LAYER]: [[-40, -30, 50, 20]] }) }), 10);
  const row = Array.from({ length: 12 }, (_, x) => stateAt(x - 5, 0));
  expect(row).toEqual([0, FRAME, ...Array(8).fill(INTERIOR), FRAME, 0]);
  const column = Array.from({ length: 8 }, (_, y) => stateAt(-1, y - 4));
  expect(column).toEqual([0, FRAME, ...Array(4).fill(INTERIOR), FRAME, 0]);
});

test("a shape thinner than a pixel gives its share of coverage, and never vanishes", () => {
  const wires = [
    [0, 1000, 9000, 1250],
    [0, 3000, 9000, 4000],
    [5500, 7500, 5501, 7501],
  ];
  const stateAt = draw(libraryOf({ top: drawView({ [LAYER]: wires }) }), 1000);
  expect([1, 2, 3, 7].map((y) => stateAt(5, y))).toEqual([stateOfCoverage(0.25), 0, FULL_COVERAGE, 1]);
});

test("an array of a thousand million elements draws as its density, without moiré", () => {
  const library = libraryOf({
    leaf: drawView({ [LAYER]: [[0, 0, 6, 6]] }),
    top: drawView({}, { instances: [arrayOf(32_000, 10)] }),
  });
  const stateAt = draw(library, 1733);
  const states = new Set(Array.from({ length: 170 }, (_, at) => [stateAt(at + 5, 90), stateAt(at + 5, at + 5)]).flat());
  for (const state of states) expect(Math.abs(state - stateOfCoverage(0.36))).toBeLessThanOrEqual(1);
  expect(stateAt(190, 90)).toBe(0);
});

test("cells beyond the depth limit become boxes", () => {
  const library = libraryOf({
    leaf: drawView({ [LAYER]: [[0, 0, 20, 20]] }),
    top: drawView({ "2/0": [[0, 0, 10, 10]] }, { instances: [place("leaf", { x: 30, y: 30 })] }),
  });
  const [all, top, box] = [undefined, 0, -1].map((depth) => draw(library, 1, depth));
  expect([all(40, 40), all(30, 40, CELL_BOXES)]).toEqual([INTERIOR, 0]);
  expect([top(40, 40), top(30, 40, CELL_BOXES), top(5, 5, "2/0")]).toEqual([0, FRAME, INTERIOR]);
  expect([box(5, 5, "2/0"), box(0, 40, CELL_BOXES)]).toEqual([0, FRAME]);
});

test("upper levels can be left out, and one placed cell drawn alone where it lies", () => {
  const turned = place("leaf", { x: 100, y: 30, angle: 90 });
  const leaf = drawView({ [LAYER]: [[0, 0, 40, 20]] });
  const [own, parts] = [{ [LAYER]: [[0, 0, 10, 10]] }, { instances: [turned] }];
  const masksOf = (top: typeof leaf, rest: object = {}): unknown => {
    const { scene } = packScene(libraryOf({ leaf, top }), TOP);
    return new Rasteriser(scene).drawMasks({ unitsPerPixel: 1, column: 0, row: 0, ...rest }, GO_ON);
  };
  const alone = masksOf(drawView({ [LAYER]: [[80, 30, 100, 70]] }));
  expect(masksOf(drawView(own, parts))).not.toEqual(alone);
  expect(masksOf(drawView(own, parts), { skip: 1 })).toEqual(alone);
  expect(masksOf(drawView(own, parts), { placed: { figure: 0, transform: turned.transform } })).toEqual(alone);
});

test("a cancelled tile leaves nothing behind in the next", () => {
  const leaf = drawView({ [LAYER]: [[0, 0, 6, 6]] });
  const { scene } = packScene(libraryOf({ leaf, top: drawView({}, { instances: [arrayOf(200, 10)] }) }), TOP);
  const where = { unitsPerPixel: 7, column: 0, row: 0 };
  const rasteriser = new Rasteriser(scene);
  expect(() => rasteriser.drawMasks(where, Int32Array.of(1))).toThrow(Cancelled);
  expect(rasteriser.drawMasks(where, GO_ON)).toEqual(new Rasteriser(scene).drawMasks(where, GO_ON));
});
