/** A brute-force checker on unit squares. It shares nothing with the kernel but the compiled form of an expression. */
import type { Library } from "../../../core/cells/library.ts";
import type { LayerExpression, Selection } from "../../../core/technology/expression.ts";
import { coveredSquares } from "../../support/random-hierarchies.ts";

/** Each as `x,y` of its lower left corner. */
export type Squares = ReadonlySet<string>;
export type Point = readonly [x: number, y: number];

export const pointsOf = (squares: Squares): Point[] =>
  [...squares].map((key) => key.split(",").map(Number) as [number, number]);

export function squaresIn([x1, y1, x2, y2]: readonly number[]): string[] {
  const squares: string[] = [];
  for (let x = x1; x < x2; x++) for (let y = y1; y < y2; y++) squares.push(`${x},${y}`);
  return squares;
}

const around = ([x, y]: Point, by: number): string[] => squaresIn([x - by, y - by, x + by + 1, y + by + 1]);

export function boundsOf(squares: Squares): number[] {
  const [xs, ys] = [0, 1].map((axis) => pointsOf(squares).map((point) => point[axis]));
  return [Math.min(...xs), Math.min(...ys), Math.max(...xs) + 1, Math.max(...ys) + 1];
}

/** Squares that meet at a corner are one polygon. */
export function polygonsOf(squares: Squares): Squares[] {
  const left = new Set(squares);
  const polygons: Squares[] = [];
  for (const seed of left) {
    const polygon = new Set([seed]);
    for (const square of polygon) {
      left.delete(square);
      for (const next of around(pointsOf(new Set([square]))[0], 1)) if (left.has(next)) polygon.add(next);
    }
    polygons.push(polygon);
  }
  return polygons;
}

function passes(selection: Selection, polygon: Squares, other: Squares): boolean {
  if (selection.op === "touching")
    return pointsOf(polygon).some((point) => around(point, 1).some((square) => other.has(square)));
  if (selection.op === "overlapping") return !polygon.isDisjointFrom(other);
  if (selection.op === "inside") return polygon.isSubsetOf(other);
  if (selection.op === "rects") return squaresIn(boundsOf(polygon)).length === polygon.size;
  if (selection.op === "smaller") return polygon.size < selection.limit;
  throw new Error(`the raster cannot select by ${selection.op}`);
}

export function rasterOf(library: Library, expression: LayerExpression): Squares {
  if (expression.op === "drawn") return coveredSquares(library, expression.layer);
  const of = rasterOf(library, expression.of);
  if (expression.op === "holes") throw new Error("the raster cannot find holes");
  if (expression.op === "grow") {
    const { by } = expression;
    if (by > 0) return new Set(pointsOf(of).flatMap((point) => around(point, by)));
    return new Set(
      pointsOf(of)
        .filter((point) => around(point, -by).every((square) => of.has(square)))
        .map(String),
    );
  }
  const other = "other" in expression ? rasterOf(library, expression.other) : of;
  if ("negated" in expression) {
    return new Set(
      polygonsOf(of).flatMap((polygon) =>
        passes(expression, polygon, other) === expression.negated ? [] : [...polygon],
      ),
    );
  }
  const method = { and: "intersection", or: "union", not: "difference", xor: "symmetricDifference" } as const;
  return of[method[expression.op]](other);
}

export type Test = (x: number, y: number) => boolean;

/** What a distance is measured from, through and to. */
export interface Crossing {
  readonly from: Test;
  readonly through: Test;
  readonly to: Test;
}

const SIDES: readonly Point[] = [
  [1, 0],
  [-1, 0],
  [0, 1],
  [0, -1],
];
const DIAGONALS: readonly Point[] = [
  [1, 1],
  [-1, 1],
  [1, -1],
  [-1, -1],
];

/** The squares of every straight run from one side to the other that is shorter than `limit`. */
export function shortRuns(field: readonly Point[], { from, through, to }: Crossing, limit: number): Squares {
  const found = new Set<string>();
  for (const [x, y] of field.filter((point) => from(...point))) {
    for (const [dx, dy] of SIDES) {
      const run: string[] = [];
      for (let step = 1; step < limit && through(x + step * dx, y + step * dy); step++) {
        run.push(`${x + step * dx},${y + step * dy}`);
        if (to(x + (step + 1) * dx, y + (step + 1) * dy)) for (const square of run) found.add(square);
      }
    }
  }
  return found;
}

/** The box between each two corners that are closer than `limit`, with nothing in or beside that box. */
export function shortDiagonals(field: readonly Point[], { from, through, to }: Crossing, limit: number): Set<string> {
  const found = new Set<string>();
  for (const [x, y] of field.filter((point) => from(...point))) {
    for (const [dx, dy] of DIAGONALS) {
      for (const [width, height] of pointsOf(new Set(squaresIn([1, 1, limit, limit])))) {
        const [farX, farY] = [x + (width + 1) * dx, y + (height + 1) * dy];
        if (Math.hypot(width, height) >= limit || !to(farX, farY)) continue;
        const box = [Math.min(x, farX), Math.min(y, farY), Math.max(x, farX) + 1, Math.max(y, farY) + 1];
        const between = pointsOf(new Set(squaresIn(box)).difference(new Set([`${x},${y}`, `${farX},${farY}`])));
        if (between.every((point) => through(...point)))
          found.add(String([box[0] + 1, box[1] + 1, box[2] - 1, box[3] - 1]));
      }
    }
  }
  return found;
}
