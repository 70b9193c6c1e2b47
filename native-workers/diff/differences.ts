/** The XOR of one tile, and the joining of differences that tiles have cut. */
import type { Mask } from "../../core/cells/masks.ts";
import { clipRegion, combineRegions, mergeEdges, mergeShapes } from "../../core/geometry/booleans.ts";
import { BOX_STRIDE, type Box, boxAt, X1, X2, Y1, Y2 } from "../../core/geometry/box.ts";
import { NO_INTS } from "../../core/geometry/int-list.ts";
import { piecesOf } from "../../core/geometry/pieces.ts";
import { isEmptyRegion, type Region, regionArea } from "../../core/geometry/region.ts";
import { regionShapes } from "../../core/geometry/region-shapes.ts";
import { invertFlags, keepPieces } from "../../core/geometry/selection.ts";

/** One connected area that only one layout covers. Parts that meet at a corner are connected. */
export interface Piece {
  readonly box: Box;
  readonly area: number;
}

/** What only one of the two layouts covers, or some of it. */
export interface Tally {
  readonly area: number;
  readonly count: number;
  /** The largest pieces, largest first. */
  readonly pieces: readonly Piece[];
  /** Disjoint; empty unless asked for. */
  readonly shapes: readonly Mask[];
}

export interface Wanted {
  /** How many pieces to list. */
  readonly limit: number;
  readonly keepsShapes: boolean;
}

export interface TileInput extends Wanted {
  readonly window: Box;
  /** Each has at least all that lies in the window, and its polygons whole. */
  readonly sides: readonly [Mask, Mask];
}

export interface TileOutput {
  readonly inner: Tally;
  /** The edges of the pieces that touch the window's border, and so may go on in another tile. */
  readonly cut: Int32Array;
}

export interface JoinInput extends Wanted {
  readonly cut: Int32Array;
}

/** Ties are broken by place, so that the list does not depend on the tiling. */
export function comparePieces(a: Piece, b: Piece): number {
  return b.area - a.area || a.box.x1 - b.box.x1 || a.box.y1 - b.box.y1 || a.box.x2 - b.box.x2 || a.box.y2 - b.box.y2;
}

export const EMPTY_TALLY: Tally = { area: 0, count: 0, pieces: [], shapes: [] };

export function addTallies(a: Tally, b: Tally, limit: number): Tally {
  return {
    area: a.area + b.area,
    count: a.count + b.count,
    pieces: [...a.pieces, ...b.pieces].sort(comparePieces).slice(0, limit),
    shapes: [...a.shapes, ...b.shapes],
  };
}

function tally(region: Region, { limit, keepsShapes }: Wanted): Tally {
  if (isEmptyRegion(region)) return EMPTY_TALLY;
  const { count, areas, bounds } = piecesOf(region);
  const smallest = count > limit ? (areas.toSorted()[count - limit] ?? Infinity) : 0;
  const pieces: Piece[] = [];
  for (let piece = 0; piece < count; piece++) {
    if (areas[piece] >= smallest) pieces.push({ box: boxAt(bounds, piece * BOX_STRIDE), area: areas[piece] });
  }
  const shapes = keepsShapes ? [regionShapes(region)] : [];
  return {
    area: regionArea(region),
    count,
    pieces: pieces.sort(comparePieces).slice(0, limit),
    shapes: shapes.map(({ boxes, polygons }) => ({ boxes: boxes.slice(), polygons: polygons.slice() })),
  };
}

function divide(region: Region, input: TileInput): TileOutput {
  if (isEmptyRegion(region)) return { inner: EMPTY_TALLY, cut: NO_INTS };
  const { x1, y1, x2, y2 } = input.window;
  const { count, bounds } = piecesOf(region);
  const isCut = new Uint8Array(count);
  for (let piece = 0, at = 0; piece < count; piece++, at += BOX_STRIDE) {
    isCut[piece] = Number(
      bounds[at + X1] <= x1 || bounds[at + Y1] <= y1 || bounds[at + X2] >= x2 || bounds[at + Y2] >= y2,
    );
  }
  return { inner: tally(keepPieces(region, invertFlags(isCut)), input), cut: keepPieces(region, isCut).edges.slice() };
}

function sameWords(a: Int32Array, b: Int32Array): boolean {
  if (a.length !== b.length) return false;
  for (let at = 0; at < a.length; at++) if (a[at] !== b[at]) return false;
  return true;
}

/** What only the first covers, then what only the second does. Clipping comes last, so it bends no equal edges apart. */
export function compareTile(input: TileInput): TileOutput[] {
  const [first, second] = input.sides.map(({ boxes, polygons }) => mergeShapes(boxes, polygons));
  if (sameWords(first.edges, second.edges)) return [];
  const only = [combineRegions(first, second, "not"), combineRegions(second, first, "not")];
  return only.map((region) => divide(clipRegion(region, input.window), input));
}

export function joinCutPieces(input: JoinInput): Tally {
  return tally(mergeEdges(input.cut), input);
}
