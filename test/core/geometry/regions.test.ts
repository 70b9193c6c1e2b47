import fc from "fast-check";
import { expect, test } from "vitest";
import { combineRegions, mergeShapes, polygonRegion } from "../../../core/geometry/booleans.ts";
import { type Box, boxArea, growBox, unpackBoxes } from "../../../core/geometry/box.ts";
import { discOutline, pathOutline } from "../../../core/geometry/path-outline.ts";
import { FLUSH_ENDS, SQUARE_ENDS } from "../../../core/geometry/paths.ts";
import { piecesOf } from "../../../core/geometry/pieces.ts";
import { sortedOrder } from "../../../core/geometry/radix-sort.ts";
import { type Region, regionArea, regionBounds, regionPerimeter } from "../../../core/geometry/region.ts";
import { regionBoxes, regionPolygons, regionShapes } from "../../../core/geometry/region-shapes.ts";
import {
  holesOf,
  keepPieces,
  piecesInside,
  piecesOverlapping,
  piecesTouching,
} from "../../../core/geometry/selection.ts";
import { growRegion } from "../../../core/geometry/sizing.ts";
import { regionFromBoundary } from "../../../core/geometry/sweep/boundary.ts";
import { turn } from "../../../core/geometry/turn.ts";
import {
  anyBoxes,
  anyDiagonalShape,
  boxesCover,
  polygonCovers,
  regionOf,
  samplePoints,
  windingOfEdges,
} from "../../support/shapes.ts";

type Covers = (x: number, y: number) => boolean;

const TRUTH = {
  and: (a: boolean, b: boolean) => a && b,
  or: (a: boolean, b: boolean) => a || b,
  not: (a: boolean, b: boolean) => a && !b,
  xor: (a: boolean, b: boolean) => a !== b,
};
const anyOperation = fc.constantFrom("and", "or", "not", "xor" as const);
const POINTS = samplePoints(-8, 26);

function expectToCover(region: Region, covers: Covers, points = POINTS): void {
  expect(points.filter(([x, y]) => windingOfEdges(region.edges, x, y) !== Number(covers(x, y)))).toEqual([]);
}

/** Floods unit squares. Each group is a list of sample points. */
function floodGroups(covers: Covers, diagonals: boolean): [number, number][][] {
  const left = new Map(POINTS.filter(([x, y]) => covers(x, y)).map((point) => [point.map(Math.floor).join(), point]));
  const groups: [number, number][][] = [];
  for (const [key, start] of left) {
    left.delete(key);
    const group = [start];
    for (const [x, y] of group) {
      for (const [dx, dy] of [-1, 0, 1].flatMap((dx) => [-1, 0, 1].map((dy) => [dx, dy]))) {
        const beside = [Math.floor(x + dx), Math.floor(y + dy)].join();
        const point = diagonals || dx * dy === 0 ? left.get(beside) : undefined;
        if (point && left.delete(beside)) group.push(point);
      }
    }
    groups.push(group);
  }
  return groups;
}

test("the radix sort is stable over the whole range of keys", () => {
  const anyKeys = fc.oneof(
    fc.int32Array({ maxLength: 300, size: "max" }),
    fc.int32Array({ min: -4, max: 4, maxLength: 300, size: "max" }),
  );
  fc.assert(
    fc.property(anyKeys, (keys) => {
      expect([...sortedOrder(keys)]).toEqual([...keys.keys()].sort((a, b) => keys[a] - keys[b]));
    }),
  );
});

test("turns are exact where doubles round", () => {
  const large = 2 ** 31;
  expect(turn(large, large - 1, large + 1, large)).toBe(1);
  expect(turn(large, large - 1, 2 * large, 2 * large - 2)).toBe(0);
});

test("Manhattan Booleans cover what their operands say, in canonical form", () => {
  fc.assert(
    fc.property(anyBoxes(12), anyBoxes(12), anyOperation, (a, b, operation) => {
      const result = combineRegions(regionOf(a), regionOf(b), operation);
      expectToCover(result, (x, y) => TRUTH[operation](boxesCover(a, x, y), boxesCover(b, x, y)));
      expect(result).toEqual(regionFromBoundary(result.edges));
    }),
  );
});

test("a sweep over thousands of heights agrees with one over each box", () => {
  const boxes = Array.from({ length: 3000 }, (_, n) => ({
    x1: (n * 37) % 100,
    y1: 3 * n,
    x2: 150 + (n % 7),
    y2: 3 * n + 2,
  }));
  expect(regionArea(regionOf(boxes))).toBe(boxes.reduce((sum, box) => sum + boxArea(box), 0));
  expect(regionArea(regionOf([...boxes, { x1: -1, y1: 0, x2: 200, y2: 9000 }]))).toBe(201 * 9000);
});

test("45° Booleans are exact", () => {
  const anyShapes = fc.tuple(anyBoxes(12, 4), fc.array(anyDiagonalShape(16), { maxLength: 5, size: "max" }));
  fc.assert(
    fc.property(anyShapes, anyShapes, anyOperation, (a, b, operation) => {
      const covers = ([boxes, polygons]: typeof a, x: number, y: number): boolean =>
        boxesCover(boxes, x, y) || polygons.some((points) => polygonCovers(points, x, y));
      const result = combineRegions(regionOf(...a), regionOf(...b), operation);
      expectToCover(result, (x, y) => TRUTH[operation](covers(a, x, y), covers(b, x, y)));
      const { boxes, polygons } = regionShapes(result);
      expect(mergeShapes(boxes, polygons)).toEqual(result);
      for (const corners of ["joined", "parted"] as const)
        expect(Math.min(1, ...piecesOf(result, corners).areas)).toBeGreaterThan(0);
    }),
  );
});

test("polygons at any angle, even crossing themselves, merge to within rounding", () => {
  const anyPolygon = fc
    .array(fc.tuple(fc.nat(2000), fc.nat(2000)), { minLength: 3, maxLength: 7 })
    .map((points) => points.flat());
  const points = samplePoints(0, 20).map(([x, y]): [number, number] => [100 * x + 0.3, 100 * y + 0.1]);
  fc.assert(
    fc.property(fc.array(anyPolygon, { maxLength: 4 }), (polygons) => {
      const covers: Covers = (x, y) => polygons.some((outline) => polygonCovers(outline, x, y));
      const isFarFromEdges = ([x, y]: [number, number]): boolean =>
        polygons.every((outline) =>
          outline.every((_, at) => {
            if (at % 2 === 1) return true;
            const [x1, y1, x2, y2] = [0, 1, 2, 3].map((field) => outline[(at + field) % outline.length]);
            return Math.abs((x2 - x1) * (y - y1) - (y2 - y1) * (x - x1)) >= 5 * Math.hypot(x2 - x1, y2 - y1);
          }),
        );
      const region = regionOf([], polygons);
      expectToCover(region, covers, points.filter(isFarFromEdges));
      expect(piecesOf(region).areas.reduce((sum, area) => sum + area, 0)).toBe(regionArea(region));
    }),
  );
});

test("a tangle of edges on a tiny grid still settles into loops that wind once", () => {
  const anyPolygon = fc.array(fc.nat(9), { minLength: 12, maxLength: 12 });
  fc.assert(
    fc.property(fc.array(anyPolygon, { maxLength: 4 }), (polygons) => {
      const region = regionOf([], polygons);
      const windings = samplePoints(0, 9).map(([x, y]) => windingOfEdges(region.edges, x + 0.0137, y));
      expect(windings.filter((winding) => winding !== 0 && winding !== 1)).toEqual([]);
      expect(piecesOf(region).areas.reduce((sum, area) => sum + area, 0)).toBe(regionArea(region));
    }),
  );
});

test("pieces are what flooding finds, with corners joined or parted", () => {
  fc.assert(
    fc.property(anyBoxes(14, 30, 5), fc.boolean(), (boxes, joined) => {
      const expected = floodGroups((x, y) => boxesCover(boxes, x, y), joined).map((group) => group.length);
      expect([...piecesOf(regionOf(boxes), joined ? "joined" : "parted").areas].sort()).toEqual(expected.sort());
    }),
  );
});

test("selection keeps the flooded pieces that touch, overlap or lie inside", () => {
  fc.assert(
    fc.property(anyBoxes(14, 16, 4), anyBoxes(14, 5), (a, b) => {
      const groups = floodGroups((x, y) => boxesCover(a, x, y), true);
      const grown = b.map((box) => growBox(box, 1));
      const [region, other] = [regionOf(a), regionOf(b)];
      for (const [flags, kept] of [
        [piecesTouching(region, other), groups.filter((group) => group.some(([x, y]) => boxesCover(grown, x, y)))],
        [piecesOverlapping(region, other), groups.filter((group) => group.some(([x, y]) => boxesCover(b, x, y)))],
        [piecesInside(region, other), groups.filter((group) => group.every(([x, y]) => boxesCover(b, x, y)))],
      ] as const) {
        const points = new Set(kept.flat().map(String));
        expectToCover(keepPieces(region, flags), (x, y) => points.has(`${x},${y}`));
      }
    }),
  );
});

test("growing and shrinking equal a square brush", () => {
  fc.assert(
    fc.property(anyBoxes(12, 20, 9), fc.integer({ min: -3, max: 3 }), (boxes, by) => {
      const brush = samplePoints(-Math.abs(by), Math.abs(by) + 1).map((point) => point.map(Math.floor));
      const under =
        (x: number, y: number) =>
        ([dx, dy]: number[]) =>
          boxesCover(boxes, x + dx, y + dy);
      expectToCover(growRegion(regionOf(boxes), by), (x, y) =>
        by > 0 ? brush.some(under(x, y)) : brush.every(under(x, y)),
      );
    }),
    { numRuns: 60 },
  );
});

test("a diamond grows and shrinks by its distance, with sharp corners", () => {
  const diamond = (reach: number): Region => polygonRegion([reach, 0, 0, reach, -reach, 0, 0, -reach]);
  expect(growRegion(diamond(1000), 99)).toEqual(diamond(1140));
  expect(growRegion(diamond(1000), -99)).toEqual(diamond(860));
});

test("a region survives being cut into boxes, or into polygons with holes", () => {
  fc.assert(
    fc.property(anyBoxes(14, 30, 5), (boxes) => {
      const region = regionOf(boxes);
      const cut = unpackBoxes(regionBoxes(region));
      expect(regionOf(cut)).toEqual(region);
      expect(cut.reduce((sum, box) => sum + boxArea(box), 0)).toBe(regionArea(region));
      expect(mergeShapes(new Int32Array(), regionPolygons(region))).toEqual(region);
    }),
  );
});

test("holes are filled, islands and all", () => {
  const square = (low: number, high: number): Box => ({ x1: low, y1: low, x2: high, y2: high });
  const ring = combineRegions(regionOf([square(0, 10)]), regionOf([square(2, 8)]), "not");
  expect(holesOf(combineRegions(ring, regionOf([square(4, 6)]), "or"))).toEqual(regionOf([square(2, 8)]));
  expect([regionArea(ring), regionPerimeter(ring)]).toEqual([64, 64]);
});

test("paths cover their boxes, and discs their circles", () => {
  const bent = { width: 4, beginExtension: 0, endExtension: 0, points: [0, 0, 10, 0, 10, 10] };
  expect(polygonRegion(pathOutline({ ...bent, ends: FLUSH_ENDS }))).toEqual(
    regionOf([
      { x1: 0, y1: -2, x2: 12, y2: 2 },
      { x1: 8, y1: 0, x2: 12, y2: 10 },
    ]),
  );
  expect(regionBounds(polygonRegion(pathOutline({ ...bent, ends: SQUARE_ENDS })))).toEqual({
    x1: -2,
    y1: -2,
    x2: 12,
    y2: 12,
  });
  expect(regionArea(polygonRegion(discOutline(0, 0, 2000))) / (Math.PI * 1e6)).toBeCloseTo(1, 2);
});
