/** Where two boundaries run together. */
import { X1, X2, Y1, Y2 } from "./box.ts";
import { type Axis, edgeBounds, edgeIndexOf } from "./edge-index.ts";
import { IntList } from "./int-list.ts";
import { EDGE_STRIDE, EMPTY_REGION, isEmptyRegion, type Region } from "./region.ts";

/** Sizing rounds slanted edges, so they count as lying on a line within this distance of them. */
const SLANTED_TOLERANCE = 1.5;

/**
 * The stretches of `part`'s boundary that lie on `whole`'s, with the material on the same side.
 * They are in a region's order, for an edge index, but form no loops: `next` means nothing.
 */
export function edgesAlong(part: Region, whole: Region): Region {
  if (isEmptyRegion(part) || isEmptyRegion(whole)) return EMPTY_REGION;
  const found = new IntList(part.edges.length);
  pushAligned(
    found,
    part.edges.subarray(0, part.verticalEnd * EDGE_STRIDE),
    whole.edges.subarray(0, whole.verticalEnd * EDGE_STRIDE),
    X1,
  );
  const verticalEnd = found.length / EDGE_STRIDE;
  const horizontals = ({ edges, verticalEnd, horizontalEnd }: Region): Int32Array =>
    edges.subarray(verticalEnd * EDGE_STRIDE, horizontalEnd * EDGE_STRIDE);
  pushAligned(found, horizontals(part), horizontals(whole), Y1);
  const horizontalEnd = found.length / EDGE_STRIDE;
  for (let edge = part.horizontalEnd; edge < part.next.length; edge++) {
    edgeIndexOf(whole).forEachNear(edgeBounds(part.edges, edge), (other) =>
      pushOverlap(found, part.edges, edge * EDGE_STRIDE, whole.edges, other * EDGE_STRIDE),
    );
  }
  return { edges: found.view(), next: new Int32Array(found.length / EDGE_STRIDE), verticalEnd, horizontalEnd };
}

/** Both lists are constant in the coordinate `across`, and ascend by it and then along, so they merge in one pass. */
function pushAligned(found: IntList, e: Int32Array, f: Int32Array, across: Axis): void {
  const [from, to] = [Y1 - across, Y2 - across];
  for (let atE = 0, atF = 0; atE < e.length && atF < f.length; ) {
    const position = e[atE + across];
    if (position !== f[atF + across]) {
      if (position < f[atF + across]) atE += EDGE_STRIDE;
      else atF += EDGE_STRIDE;
      continue;
    }
    const ascends = e[atE + from] < e[atE + to];
    const [endE, endF] = [Math.max(e[atE + from], e[atE + to]), Math.max(f[atF + from], f[atF + to])];
    const low = Math.max(Math.min(e[atE + from], e[atE + to]), Math.min(f[atF + from], f[atF + to]));
    const high = Math.min(endE, endF);
    if (low < high && ascends === f[atF + from] < f[atF + to]) {
      const start = ascends ? low : high;
      const end = ascends ? high : low;
      if (across === X1) found.push4(position, start, position, end);
      else found.push4(start, position, end, position);
    }
    if (endE < endF) atE += EDGE_STRIDE;
    else atF += EDGE_STRIDE;
  }
}

function pushOverlap(found: IntList, e: Int32Array, atE: number, f: Int32Array, atF: number): void {
  const [x, y, dx, dy] = [f[atF + X1], f[atF + Y1], f[atF + X2] - f[atF + X1], f[atF + Y2] - f[atF + Y1]];
  const length = Math.hypot(dx, dy);
  const along = (at: number): number => ((e[at] - x) * dx + (e[at + 1] - y) * dy) / length;
  const aside = (at: number): number => Math.abs((e[at] - x) * dy - (e[at + 1] - y) * dx) / length;
  if (aside(atE + X1) > SLANTED_TOLERANCE || aside(atE + X2) > SLANTED_TOLERANCE) return;
  const [from, to] = [Math.max(0, along(atE + X1)), Math.min(length, along(atE + X2))];
  if (to - from <= SLANTED_TOLERANCE) return;
  const [start, end] = [from / length, to / length];
  found.push4(
    Math.round(x + start * dx),
    Math.round(y + start * dy),
    Math.round(x + end * dx),
    Math.round(y + end * dy),
  );
}
