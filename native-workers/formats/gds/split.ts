/** Cuts polygons and paths into pieces that fit one XY record. */
import { CUSTOM_ENDS, FLUSH_ENDS, type Path, ROUND_ENDS, SQUARE_ENDS } from "../../../core/geometry/paths.ts";
import { roundCoordinate } from "../../../core/geometry/units.ts";

/**
 * The part of a polygon on one side of a line across `axis`, after Sutherland and Hodgman. Separate parts stay joined
 * by edges along the line, so every point keeps its winding number.
 */
function clip(points: ArrayLike<number>, axis: number, line: number, side: number): number[] {
  const kept: number[] = [];
  const across = 1 - axis;
  const add = (along: number, other: number): void => {
    // Of three points in a row on the line, the middle one says nothing.
    if (along === line && kept.at(axis - 2) === line && kept.at(axis - 4) === line) kept.length -= 2;
    kept.push(axis === 0 ? along : other, axis === 0 ? other : along);
  };
  for (let at = 0, last = points.length - 2; at < points.length; last = at, at += 2) {
    const from = (points[last + axis] - line) * side;
    const to = (points[at + axis] - line) * side;
    if (from * to < 0) {
      add(line, roundCoordinate((points[last + across] * to - points[at + across] * from) / (to - from)));
    }
    if (to >= 0) add(points[at + axis], points[at + across]);
  }
  return kept;
}

function halves(points: ArrayLike<number>, axis: number): number[][] {
  const sorted = Int32Array.from({ length: points.length / 2 }, (_, index) => points[2 * index + axis]).sort();
  const [least, most] = [sorted[0], sorted[sorted.length - 1]];
  const median = sorted[sorted.length >> 1];
  const line = median > least && median < most ? median : Math.floor((least + most) / 2);
  return [clip(points, axis, line, -1), clip(points, axis, line, 1)];
}

/** Pieces of at most `most` points that cover the polygon, or nothing if it is too tangled for any cut to help. */
export function splitPolygon(points: ArrayLike<number>, most: number): ArrayLike<number>[] | undefined {
  const pieces: ArrayLike<number>[] = [];
  const waiting = [points];
  const larger = ([a, b]: number[][]): number => Math.max(a.length, b.length);
  let work = 0;
  for (let piece = waiting.pop(); piece; piece = waiting.pop()) {
    if (piece.length <= 2 * most) {
      if (piece.length >= 6) pieces.push(piece);
      continue;
    }
    const [byX, byY] = [halves(piece, 0), halves(piece, 1)];
    work += piece.length;
    if (work > 200 * points.length) return undefined;
    waiting.push(...(larger(byX) <= larger(byY) ? byX : byY));
  }
  return pieces;
}

/** Neighbouring pieces share a segment, so that every bend is inside some piece. */
export function splitPath(path: Path, most: number): Path[] {
  const points = Int32Array.from(path.points);
  const half = Math.floor(path.width / 2);
  const [begin, end] = path.ends === SQUARE_ENDS ? [half, half] : [path.beginExtension, path.endExtension];
  const ends = path.ends === FLUSH_ENDS || path.ends === ROUND_ENDS ? path.ends : CUSTOM_ENDS;
  const pieces: Path[] = [];
  for (let first = 0; first + 4 < points.length; first += 2 * (most - 2)) {
    const isLast = first + 2 * most >= points.length;
    const extensions = { beginExtension: first === 0 ? begin : 0, endExtension: isLast ? end : 0 };
    pieces.push({ width: path.width, ends, ...extensions, points: points.subarray(first, first + 2 * most) });
  }
  return pieces;
}
