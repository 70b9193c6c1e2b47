/** From the loose directed edges of a boundary, which meet only at their ends, to a region in canonical order. */
import { X1, X2, Y1, Y2 } from "../box.ts";
import { IntList } from "../int-list.ts";
import { orderByFields } from "../radix-sort.ts";
import { EDGE_STRIDE, type Region } from "../region.ts";
import { sideOfEdge, turn } from "../turn.ts";

/** Whether corners that meet in a point are one polygon. They are to a rule check, and are not to a current. */
export type Corners = "joined" | "parted";

interface Links {
  readonly next: Int32Array;
  /** 1 where other edges meet at the edge's end. */
  readonly branches: Uint8Array;
}

/** Whether going on from `edge` along `a` turns further right than along `b`. */
function turnsFurtherRight(edges: Int32Array, edge: number, a: number, b: number): boolean {
  const [endA, endB] = [a * EDGE_STRIDE + X2, b * EDGE_STRIDE + X2];
  const sideA = sideOfEdge(edges, edge * EDGE_STRIDE, edges[endA], edges[endA + 1]);
  const sideB = sideOfEdge(edges, edge * EDGE_STRIDE, edges[endB], edges[endB + 1]);
  return sideA === sideB ? sideOfEdge(edges, a * EDGE_STRIDE, edges[endB], edges[endB + 1]) > 0 : sideA < sideB;
}

export function linkEdges(edges: Int32Array, corners: Corners): Links {
  const count = edges.length / EDGE_STRIDE;
  const sortedBy = (x: number, y: number): Int32Array => orderByFields(edges, EDGE_STRIDE, [x, y]);
  // As many edges arrive at a vertex as leave it, so the two orders keep in step.
  const [leaving, arriving] = [sortedBy(X1, Y1), sortedBy(X2, Y2)];
  const startsAlike = (a: number, b: number): boolean =>
    edges[a * EDGE_STRIDE + X1] === edges[b * EDGE_STRIDE + X1] &&
    edges[a * EDGE_STRIDE + Y1] === edges[b * EDGE_STRIDE + Y1];
  const links = { next: new Int32Array(count), branches: new Uint8Array(count) };
  for (let first = 0, last = 0; first < count; first = last) {
    while (last < count && startsAlike(leaving[first], leaving[last])) last++;
    for (let slot = first; slot < last; slot++) {
      const edge = arriving[slot];
      let best = leaving[first];
      for (let choice = first + 1; choice < last; choice++) {
        if (turnsFurtherRight(edges, edge, leaving[choice], best) === (corners === "joined")) best = leaving[choice];
      }
      links.next[edge] = best;
      links.branches[edge] = Number(last - first > 1);
    }
  }
  return links;
}

function joinStraightRuns(edges: Int32Array): Int32Array {
  const { next, branches } = linkEdges(edges, "joined");
  const continues = (edge: number): boolean => {
    const [a, b] = [edge * EDGE_STRIDE, next[edge] * EDGE_STRIDE];
    const bend = turn(
      edges[a + X2] - edges[a + X1],
      edges[a + Y2] - edges[a + Y1],
      edges[b + X2] - edges[b + X1],
      edges[b + Y2] - edges[b + Y1],
    );
    return bend === 0 && !branches[edge];
  };
  const absorbed = new Uint8Array(next.length);
  for (let edge = 0; edge < next.length; edge++) if (continues(edge)) absorbed[next[edge]] = 1;
  const joined = new IntList(edges.length);
  for (let edge = 0; edge < next.length; edge++) {
    if (absorbed[edge]) continue;
    let last = edge;
    while (absorbed[next[last]]) last = next[last];
    joined.push4(
      edges[edge * EDGE_STRIDE + X1],
      edges[edge * EDGE_STRIDE + Y1],
      edges[last * EDGE_STRIDE + X2],
      edges[last * EDGE_STRIDE + Y2],
    );
  }
  return joined.view();
}

export function regionFromBoundary(boundary: Int32Array): Region {
  const loose = joinStraightRuns(boundary);
  const [vertical, horizontal, slanted]: number[][] = [[], [], []];
  for (let at = 0; at < loose.length; at += EDGE_STRIDE) {
    (loose[at + X1] === loose[at + X2] ? vertical : loose[at + Y1] === loose[at + Y2] ? horizontal : slanted).push(at);
  }
  const by = (first: number, second: number) => (a: number, b: number) =>
    loose[a + first] + loose[a + first + X2] - (loose[b + first] + loose[b + first + X2]) ||
    loose[a + second] + loose[a + second + X2] - (loose[b + second] + loose[b + second + X2]);
  const sorted = new IntList(loose.length);
  for (const at of [...vertical.sort(by(X1, Y1)), ...horizontal.sort(by(Y1, X1)), ...slanted.sort(by(X1, Y1))]) {
    sorted.push4(loose[at + X1], loose[at + Y1], loose[at + X2], loose[at + Y2]);
  }
  const edges = sorted.view();
  const { next } = linkEdges(edges, "joined");
  return { edges, next, verticalEnd: vertical.length, horizontalEnd: vertical.length + horizontal.length };
}
