/**
 * Finds a region's edges by place. Built on first use and kept as long as the region.
 *
 * Edges of one direction are dealt into strips that lie across them, and stay sorted within each strip:
 *
 *     strip 1   |    |  |      |        an edge is listed in every strip that it reaches,
 *     strip 0   |  |    |   |           as [ position low high edge ]
 */
import Flatbush from "flatbush";
import { type Box, X1, X2, Y1, Y2 } from "./box.ts";
import { countsToStarts } from "./radix-sort.ts";
import { EDGE_STRIDE, isManhattan, type Region } from "./region.ts";

export const ENTRY_STRIDE = 4;
export const [POSITION, LOW, HIGH, EDGE] = [0, 1, 2, 3];

/** The coordinate that is constant along an edge: `X1` for vertical edges, `Y1` for horizontal ones. */
export type Axis = typeof X1 | typeof Y1;
export const AXES: readonly Axis[] = [X1, Y1];

/** Whether the material lies towards greater (1) or lesser (-1) positions. */
export type Side = 1 | -1;
export const SIDES: readonly Side[] = [1, -1];

export interface Strips {
  /** Every edge once, by position. */
  readonly all: Int32Array;
  readonly entries: Int32Array;
  /** Offsets into `entries`: one for each strip, and the end. */
  readonly starts: Int32Array;
  readonly origin: number;
  /** Strips are 2 to this power wide. */
  readonly shift: number;
}

function listEdges({ edges, verticalEnd, horizontalEnd }: Region, axis: Axis, side: Side): Int32Array {
  const [first, last] = axis === X1 ? [0, verticalEnd] : [verticalEnd, horizontalEnd];
  const ascending = (axis === Y1) === (side === 1);
  const list = new Int32Array((last - first) * ENTRY_STRIDE);
  let length = 0;
  for (let edge = first; edge < last; edge++) {
    const from = edges[edge * EDGE_STRIDE + 1 - axis];
    const to = edges[edge * EDGE_STRIDE + 3 - axis];
    if (from < to !== ascending) continue;
    list[length + POSITION] = edges[edge * EDGE_STRIDE + axis];
    list[length + LOW] = ascending ? from : to;
    list[length + HIGH] = ascending ? to : from;
    list[length + EDGE] = edge;
    length += ENTRY_STRIDE;
  }
  return list.subarray(0, length);
}

function dealIntoStrips(all: Int32Array): Strips {
  let origin = all.length > 0 ? all[LOW] : 0;
  let top = origin;
  let totalLength = 0;
  for (let at = 0; at < all.length; at += ENTRY_STRIDE) {
    origin = Math.min(origin, all[at + LOW]);
    top = Math.max(top, all[at + HIGH]);
    totalLength += all[at + HIGH] - all[at + LOW];
  }
  // Strips wider than the mean edge keep the copies few; no more strips than edges keeps the table small.
  const shift = Math.min(
    31,
    32 - Math.clz32(Math.max(2 * totalLength, top - origin) / (all.length / ENTRY_STRIDE + 1)),
  );
  const starts = new Int32Array(((top - origin) >>> shift) + 2);
  for (let at = 0; at < all.length; at += ENTRY_STRIDE) {
    const last = (all[at + HIGH] - origin) >>> shift;
    for (let strip = (all[at + LOW] - origin) >>> shift; strip <= last; strip++) starts[strip] += ENTRY_STRIDE;
  }
  const entries = new Int32Array(countsToStarts(starts));
  const cursors = starts.slice();
  for (let at = 0; at < all.length; at += ENTRY_STRIDE) {
    const last = (all[at + HIGH] - origin) >>> shift;
    for (let strip = (all[at + LOW] - origin) >>> shift; strip <= last; strip++) {
      const slot = cursors[strip];
      entries[slot + POSITION] = all[at + POSITION];
      entries[slot + LOW] = all[at + LOW];
      entries[slot + HIGH] = all[at + HIGH];
      entries[slot + EDGE] = all[at + EDGE];
      cursors[strip] = slot + ENTRY_STRIDE;
    }
  }
  return { all, entries, starts, origin, shift };
}

/** The strip that holds a coordinate, or the nearest. */
export function stripAt({ starts, origin, shift }: Strips, coordinate: number): number {
  return coordinate <= origin ? 0 : Math.min(Math.min(coordinate - origin, 0xffffffff) >>> shift, starts.length - 2);
}

/** The offset of the strip's first entry at or beyond `position`. */
function firstFrom({ entries, starts }: Strips, strip: number, position: number): number {
  let [low, high] = [starts[strip] / ENTRY_STRIDE, starts[strip + 1] / ENTRY_STRIDE];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (entries[middle * ENTRY_STRIDE + POSITION] < position) low = middle + 1;
    else high = middle;
  }
  return low * ENTRY_STRIDE;
}

class EdgeIndex {
  readonly #region: Region;
  readonly #strips: (Strips | undefined)[] = [];
  #slanted: Flatbush | undefined;

  constructor(region: Region) {
    this.#region = region;
  }

  strips(axis: Axis, side: Side): Strips {
    const slot = 2 * axis + (side > 0 ? 1 : 0);
    this.#strips[slot] ??= dealIntoStrips(listEdges(this.#region, axis, side));
    return this.#strips[slot];
  }

  /** Visits once each edge whose bounds touch the box. */
  forEachNear(box: Box, visit: (edge: number) => void): void {
    for (const axis of AXES) {
      const [from, to, low, high] = axis === X1 ? [box.x1, box.x2, box.y1, box.y2] : [box.y1, box.y2, box.x1, box.x2];
      for (const side of SIDES) {
        const strips = this.strips(axis, side);
        const { entries, starts } = strips;
        for (let strip = stripAt(strips, low), last = stripAt(strips, high); strip <= last; strip++) {
          for (let at = firstFrom(strips, strip, from); at < starts[strip + 1]; at += ENTRY_STRIDE) {
            if (entries[at + POSITION] > to) break;
            if (entries[at + LOW] > high || entries[at + HIGH] < low) continue;
            if (stripAt(strips, Math.max(low, entries[at + LOW])) === strip) visit(entries[at + EDGE]);
          }
        }
      }
    }
    for (const edge of this.slantedNear(box)) visit(edge);
  }

  slantedNear({ x1, y1, x2, y2 }: Box): number[] {
    const { edges, next, horizontalEnd } = this.#region;
    if (isManhattan(this.#region)) return [];
    if (!this.#slanted) {
      this.#slanted = new Flatbush(next.length - horizontalEnd, 16, Int32Array);
      for (let edge = horizontalEnd; edge < next.length; edge++) {
        const box = edgeBounds(edges, edge);
        this.#slanted.add(box.x1, box.y1, box.x2, box.y2);
      }
      this.#slanted.finish();
    }
    return this.#slanted.search(x1, y1, x2, y2).map((index) => index + horizontalEnd);
  }

  /** The nearest edge at or west of (x, y) that has material on the given side, or -1. Keep y off the vertices. */
  westOf(x: number, y: number, side: Side = 1): number {
    const { edges } = this.#region;
    const strips = this.strips(X1, side);
    const strip = stripAt(strips, y);
    let [nearest, nearestX] = [-1, -Infinity];
    for (
      let at = firstFrom(strips, strip, Math.floor(x) + 1) - ENTRY_STRIDE;
      at >= strips.starts[strip];
      at -= ENTRY_STRIDE
    ) {
      if (strips.entries[at + LOW] > y || strips.entries[at + HIGH] <= y) continue;
      [nearest, nearestX] = [strips.entries[at + EDGE], strips.entries[at + POSITION]];
      break;
    }
    for (const edge of this.slantedNear({ x1: nearestX, y1: y, x2: x, y2: y })) {
      const at = edge * EDGE_STRIDE;
      const crossing = xAtHeight(edges, edge, y);
      if (edges[at + Y1] > edges[at + Y2] !== side > 0 || crossing > x || crossing <= nearestX) continue;
      [nearest, nearestX] = [edge, crossing];
    }
    return nearest;
  }

  /** For a point off the boundary. Keep y off the vertices. */
  contains(x: number, y: number): boolean {
    const [opening, closing] = [this.westOf(x, y, 1), this.westOf(x, y, -1)];
    const { edges } = this.#region;
    return opening >= 0 && (closing < 0 || xAtHeight(edges, opening, y) > xAtHeight(edges, closing, y));
  }
}

export function edgeBounds(edges: Int32Array, edge: number): Box {
  const at = edge * EDGE_STRIDE;
  const [x1, y1, x2, y2] = [edges[at + X1], edges[at + Y1], edges[at + X2], edges[at + Y2]];
  return { x1: Math.min(x1, x2), y1: Math.min(y1, y2), x2: Math.max(x1, x2), y2: Math.max(y1, y2) };
}

/** Where an edge that is not horizontal has the height `y`. */
export function xAtHeight(edges: Int32Array, edge: number, y: number): number {
  const at = edge * EDGE_STRIDE;
  return (
    edges[at + X1] + ((y - edges[at + Y1]) * (edges[at + X2] - edges[at + X1])) / (edges[at + Y2] - edges[at + Y1])
  );
}

const indexes = new WeakMap<Region, EdgeIndex>();

export function edgeIndexOf(region: Region): EdgeIndex {
  let index = indexes.get(region);
  if (!index) {
    index = new EdgeIndex(region);
    indexes.set(region, index);
  }
  return index;
}
