/** Choosing whole polygons of a region. Each test gives a flag, 1 or 0, for each of the region's pieces. */
import { combineRegions, mergeEdges } from "./booleans.ts";
import { X1, X2, Y1, Y2 } from "./box.ts";
import { edgeIndexOf, xAtHeight } from "./edge-index.ts";
import { IntList } from "./int-list.ts";
import { type Pieces, piecesOf } from "./pieces.ts";
import { EDGE_STRIDE, isEmptyRegion, keepEdges, type Region } from "./region.ts";
import { growRegion } from "./sizing.ts";

/** The pieces of `region` that hold some of `part`, which lies within it. */
export function piecesHolding(region: Region, part: Region, pieces: Pieces = piecesOf(region)): Uint8Array {
  const flags = new Uint8Array(pieces.count);
  if (isEmptyRegion(part)) return flags;
  const { edges } = part;
  const located = new Set<number>();
  const { ofEdge } = piecesOf(part).loops;
  for (let edge = 0; edge < part.next.length; edge++) {
    const at = edge * EDGE_STRIDE;
    if (edges[at + Y1] <= edges[at + Y2] || (pieces === piecesOf(region) && located.has(ofEdge[edge]))) continue;
    const y = Math.floor((edges[at + Y1] + edges[at + Y2]) / 2) + 0.5;
    // Rounding may have moved a slanted edge of the part just outside the region, so look from further in.
    const inset = edges[at + X1] === edges[at + X2] ? 0 : 0.75;
    const found = edgeIndexOf(region).westOf(xAtHeight(edges, edge, y) + inset, y);
    if (found >= 0) flags[pieces.ofEdge[found]] = 1;
    located.add(ofEdge[edge]);
  }
  return flags;
}

/** The pieces that share area with `other`. */
export function piecesOverlapping(region: Region, other: Region, pieces?: Pieces): Uint8Array {
  return piecesHolding(region, combineRegions(region, other, "and"), pieces);
}

/** The pieces that have a point in common with `other`. Beside a slanted edge, one unit away counts too. */
export function piecesTouching(region: Region, other: Region, pieces?: Pieces): Uint8Array {
  return piecesOverlapping(region, isEmptyRegion(region) ? region : growRegion(other, 1), pieces);
}

/** The pieces that `other` covers. */
export function piecesInside(region: Region, other: Region, pieces?: Pieces): Uint8Array {
  return invertFlags(piecesHolding(region, combineRegions(region, other, "not"), pieces));
}

export function invertFlags(flags: Uint8Array): Uint8Array {
  return flags.map((flag) => flag ^ 1);
}

/** The flagged pieces, with corners joined. */
export function keepPieces(region: Region, flags: Uint8Array): Region {
  return keepEdges(region, piecesOf(region).ofEdge, flags);
}

/** The holes as polygons. Islands in them are not subtracted. */
export function holesOf(region: Region): Region {
  const { edges } = region;
  const { ofEdge, areas } = piecesOf(region).loops;
  const reversed = new IntList();
  for (let edge = 0, at = 0; at < edges.length; edge++, at += EDGE_STRIDE) {
    if (areas[ofEdge[edge]] < 0) reversed.push4(edges[at + X2], edges[at + Y2], edges[at + X1], edges[at + Y1]);
  }
  return mergeEdges(reversed.view());
}
