/** Where two boundaries run together. */
import { X1, X2, Y1, Y2 } from "./box.ts";
import { edgeBounds, edgeIndexOf } from "./edge-index.ts";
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
  const found = new IntList();
  const ends = [part.verticalEnd, part.horizontalEnd, part.next.length].map((end, kind, all) => {
    for (let edge = kind === 0 ? 0 : all[kind - 1]; edge < end; edge++) {
      const tolerance = edge < part.horizontalEnd ? 0 : SLANTED_TOLERANCE;
      edgeIndexOf(whole).forEachNear(edgeBounds(part.edges, edge), (other) =>
        pushOverlap(found, part.edges, edge * EDGE_STRIDE, whole.edges, other * EDGE_STRIDE, tolerance),
      );
    }
    return found.length / EDGE_STRIDE;
  });
  return { edges: found.view(), next: new Int32Array(ends[2]), verticalEnd: ends[0], horizontalEnd: ends[1] };
}

function pushOverlap(found: IntList, e: Int32Array, atE: number, f: Int32Array, atF: number, tolerance: number): void {
  const [x, y, dx, dy] = [f[atF + X1], f[atF + Y1], f[atF + X2] - f[atF + X1], f[atF + Y2] - f[atF + Y1]];
  const length = Math.hypot(dx, dy);
  const along = (at: number): number => ((e[at] - x) * dx + (e[at + 1] - y) * dy) / length;
  const aside = (at: number): number => Math.abs((e[at] - x) * dy - (e[at + 1] - y) * dx) / length;
  if (aside(atE + X1) > tolerance || aside(atE + X2) > tolerance) return;
  const [from, to] = [Math.max(0, along(atE + X1)), Math.min(length, along(atE + X2))];
  if (to - from <= tolerance) return;
  const [start, end] = [from / length, to / length];
  found.push4(
    Math.round(x + start * dx),
    Math.round(y + start * dy),
    Math.round(x + end * dx),
    Math.round(y + end * dy),
  );
}
