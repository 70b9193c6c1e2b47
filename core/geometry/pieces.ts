/** A region's loops, and its pieces: the connected polygons, each one hull with its holes. */
import { BOX_STRIDE, X1, X2, Y1, Y2 } from "./box.ts";
import { edgeIndexOf, xAtHeight } from "./edge-index.ts";
import { IntList } from "./int-list.ts";
import { areaBeside, EDGE_STRIDE, type Region } from "./region.ts";
import { type Corners, linkEdges } from "./sweep/boundary.ts";

export interface Loops {
  readonly count: number;
  readonly next: Int32Array;
  readonly ofEdge: Int32Array;
  /** One edge of each loop. */
  readonly firstEdges: Int32Array;
  readonly edgeCounts: Int32Array;
  /** Packed boxes. */
  readonly bounds: Int32Array;
  /** Negative for a hole. */
  readonly areas: Float64Array;
}

export interface Pieces {
  readonly count: number;
  readonly loops: Loops;
  readonly ofLoop: Int32Array;
  readonly ofEdge: Int32Array;
  /** The loop that is each piece's hull. */
  readonly hulls: Int32Array;
  readonly holeCounts: Int32Array;
  /** Packed boxes. */
  readonly bounds: Int32Array;
  /** Without the holes. */
  readonly areas: Float64Array;
}

function traceLoops(edges: Int32Array, next: Int32Array): Loops {
  const ofEdge = new Int32Array(next.length).fill(-1);
  const most = Math.floor(next.length / 3);
  const [firstEdges, edgeCounts, areas] = [new Int32Array(most), new Int32Array(most), new Float64Array(most)];
  const bounds = new IntList(next.length);
  let count = 0;
  for (let first = 0; first < next.length; first++) {
    if (ofEdge[first] >= 0) continue;
    let x1 = edges[first * EDGE_STRIDE + X1];
    let y1 = edges[first * EDGE_STRIDE + Y1];
    let x2 = x1;
    let y2 = y1;
    for (let edge = first; ofEdge[edge] < 0; edge = next[edge]) {
      const at = edge * EDGE_STRIDE;
      ofEdge[edge] = count;
      edgeCounts[count]++;
      areas[count] += areaBeside(edges, at, edges[first * EDGE_STRIDE + X1]);
      x1 = Math.min(x1, edges[at + X2]);
      x2 = Math.max(x2, edges[at + X2]);
      y1 = Math.min(y1, edges[at + Y2]);
      y2 = Math.max(y2, edges[at + Y2]);
    }
    bounds.push4(x1, y1, x2, y2);
    firstEdges[count++] = first;
  }
  return {
    count,
    next,
    ofEdge,
    firstEdges: firstEdges.subarray(0, count),
    edgeCounts: edgeCounts.subarray(0, count),
    bounds: bounds.view(),
    areas: areas.subarray(0, count),
  };
}

/** The loop met on going west through the material from a hole's leftmost vertex: the hull, or a hole further left. */
function loopWestOf(region: Region, loops: Loops, hole: number): number {
  const { edges } = region;
  const left = loops.bounds[hole * BOX_STRIDE + X1];
  for (let edge = loops.firstEdges[hole]; ; edge = loops.next[edge]) {
    const at = edge * EDGE_STRIDE;
    if (edges[at + Y2] <= edges[at + Y1] || Math.min(edges[at + X1], edges[at + X2]) !== left) continue;
    // A step along the edge too short to move one unit in x keeps the ray clear of this hole's other edges.
    const step = 0.25 / (1 + Math.abs(edges[at + X2] - edges[at + X1]));
    const y = edges[at + X1] === left ? edges[at + Y1] + step : edges[at + Y2] - step;
    const found = loops.ofEdge[edgeIndexOf(region).westOf(xAtHeight(edges, edge, y), y)];
    if (found !== hole) return found;
  }
}

function assemble(region: Region, loops: Loops): Pieces {
  const ofLoop = new Int32Array(loops.count).fill(-1);
  const hulls = new Int32Array(loops.count);
  let count = 0;
  for (let loop = 0; loop < loops.count; loop++) {
    if (loops.areas[loop] < 0) continue;
    ofLoop[loop] = count;
    hulls[count++] = loop;
  }
  const holeCounts = new Int32Array(count);
  if (count === loops.count) {
    return { count, loops, ofLoop, ofEdge: loops.ofEdge, hulls, holeCounts, bounds: loops.bounds, areas: loops.areas };
  }
  const [areas, bounds] = [new Float64Array(count), new Int32Array(count * BOX_STRIDE)];
  for (let loop = 0; loop < loops.count; loop++) {
    if (ofLoop[loop] < 0) {
      const chain = [loop];
      while (ofLoop[chain[chain.length - 1]] < 0) chain.push(loopWestOf(region, loops, chain[chain.length - 1]));
      for (const hole of chain) ofLoop[hole] = ofLoop[chain[chain.length - 1]];
    }
    const piece = ofLoop[loop];
    areas[piece] += loops.areas[loop];
    if (hulls[piece] !== loop) holeCounts[piece]++;
    else
      for (let field = 0; field < BOX_STRIDE; field++)
        bounds[piece * BOX_STRIDE + field] = loops.bounds[loop * BOX_STRIDE + field];
  }
  const ofEdge = new Int32Array(loops.ofEdge.length);
  for (let edge = 0; edge < ofEdge.length; edge++) ofEdge[edge] = ofLoop[loops.ofEdge[edge]];
  return { count, loops, ofLoop, ofEdge, hulls: hulls.subarray(0, count), holeCounts, bounds, areas };
}

const knownPieces = { joined: new WeakMap<Region, Pieces>(), parted: new WeakMap<Region, Pieces>() };

export function piecesOf(region: Region, corners: Corners = "joined"): Pieces {
  let pieces = knownPieces[corners].get(region);
  if (!pieces) {
    const next = corners === "joined" ? region.next : linkEdges(region.edges, corners).next;
    pieces = assemble(region, traceLoops(region.edges, next));
    knownPieces[corners].set(region, pieces);
  }
  return pieces;
}

/** True for an axis-parallel rectangle. */
export function isRectangle({ bounds, areas }: Pieces, piece: number): boolean {
  const at = piece * BOX_STRIDE;
  return areas[piece] === (bounds[at + X2] - bounds[at + X1]) * (bounds[at + Y2] - bounds[at + Y1]);
}

/** A loop's x y pairs. */
export function loopPoints({ edges }: Region, loops: Loops, loop: number): Int32Array {
  const points = new Int32Array(2 * loops.edgeCounts[loop]);
  for (let at = 0, edge = loops.firstEdges[loop]; at < points.length; at += 2, edge = loops.next[edge]) {
    points[at] = edges[edge * EDGE_STRIDE + X1];
    points[at + 1] = edges[edge * EDGE_STRIDE + Y1];
  }
  return points;
}
