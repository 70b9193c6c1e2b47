/** Where a section plane or a ray meets solids. Both work on footprints, which a line cuts in one span each. */
import { BOX_STRIDE, X1, X2, Y1, Y2 } from "../geometry/box.ts";
import { type Footprints, QUAD_STRIDE } from "./footprints.ts";

/** The points `(x, y) + t (dx, dy)`, for t from `from` to `to`. */
export interface Run {
  readonly x: number;
  readonly y: number;
  readonly dx: number;
  readonly dy: number;
  readonly from: number;
  readonly to: number;
}

/** Visits the span of t in each footprint that the run passes through. */
export function forEachSpan({ boxes, quads }: Footprints, run: Run, visit: (from: number, to: number) => void): void {
  const { x, y, dx, dy } = run;
  let from = 0;
  let to = 0;
  /** Keeps the part where `inside + t * rate` is not negative. */
  const keep = (inside: number, rate: number): void => {
    if (rate > 0) from = Math.max(from, -inside / rate);
    else if (rate < 0) to = Math.min(to, -inside / rate);
    else if (inside < 0) to = -Infinity;
  };
  for (let at = 0; at < boxes.length; at += BOX_STRIDE) {
    from = run.from;
    to = run.to;
    keep(x - boxes[at + X1], dx);
    keep(boxes[at + X2] - x, -dx);
    if (from >= to) continue;
    keep(y - boxes[at + Y1], dy);
    keep(boxes[at + Y2] - y, -dy);
    if (from < to) visit(from, to);
  }
  for (let at = 0; at < quads.length; at += QUAD_STRIDE) {
    from = run.from;
    to = run.to;
    for (let corner = at, last = at + QUAD_STRIDE - 2; corner < at + QUAD_STRIDE; last = corner, corner += 2) {
      const alongX = quads[corner] - quads[last];
      const alongY = quads[corner + 1] - quads[last + 1];
      keep(alongX * (y - quads[last + 1]) - alongY * (x - quads[last]), alongX * dy - alongY * dx);
    }
    if (from < to) visit(from, to);
  }
}

/** The faces that the plane at `position` on an axis lays bare, as boxes of no thickness. Those that touch are joined. */
export function sectionFaces(footprints: Footprints, axis: "x" | "y", position: number): Float32Array {
  const line = axis === "x" ? { x: position, y: 0, dx: 0, dy: 1 } : { x: 0, y: position, dx: 1, dy: 0 };
  const spans: [number, number][] = [];
  forEachSpan(footprints, { ...line, from: -Infinity, to: Infinity }, (from, to) => spans.push([from, to]));
  const joined: [number, number][] = [];
  for (const span of spans.sort(([a], [b]) => a - b)) {
    const last = joined.at(-1);
    if (last && span[0] <= last[1]) last[1] = Math.max(last[1], span[1]);
    else joined.push(span);
  }
  return Float32Array.from(
    joined.flatMap(([from, to]) => (axis === "x" ? [position, from, position, to] : [from, position, to, position])),
  );
}
