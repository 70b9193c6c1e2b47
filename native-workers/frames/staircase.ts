/**
 * Manhattan stand-ins for slanted shapes. Each slanted edge is covered by a few boxes, and rerouted inside them:
 *
 *        +--+
 *        | /|        with the boxes, the rerouted polygon holds the whole shape;
 *     +--+/-+        without them, it lies wholly within it
 *     | /|
 *     +--+
 */
import { combineRegions, mergeShapes } from "../../core/geometry/booleans.ts";
import { IntList, NO_INTS } from "../../core/geometry/int-list.ts";
import { forEachPolygon, pushPolygon } from "../../core/geometry/polygons.ts";
import type { Region } from "../../core/geometry/region.ts";

const MOST_STEPS = 16;

function reroute(polygons: Int32Array, leastStep: number): { rerouted: Int32Array; covers: IntList } {
  const [rerouted, covers, corners] = [new IntList(), new IntList(), new IntList()];
  forEachPolygon(polygons, (points) => {
    corners.clear();
    for (let at = 0, last = points.length - 2; at < points.length; last = at, at += 2) {
      const [x, y, dx, dy] = [
        points[last],
        points[last + 1],
        points[at] - points[last],
        points[at + 1] - points[last + 1],
      ];
      const shorter = Math.min(Math.abs(dx), Math.abs(dy));
      const steps = Math.min(MOST_STEPS, Math.ceil(shorter / Math.max(leastStep, 1)));
      if (steps === 0) corners.push2(x, y);
      for (let step = 0; step < steps; step++) {
        const [x1, x2] = [x + (dx * step) / steps, x + (dx * (step + 1)) / steps];
        const [y1, y2] = [y + (dy * step) / steps, y + (dy * (step + 1)) / steps];
        corners.push4(Math.floor(x1), Math.floor(y1), Math.floor(x2), Math.floor(y1));
        covers.push4(
          Math.floor(Math.min(x1, x2)),
          Math.floor(Math.min(y1, y2)),
          Math.ceil(Math.max(x1, x2)),
          Math.ceil(Math.max(y1, y2)),
        );
      }
    }
    pushPolygon(rerouted, corners.view());
  });
  return { rerouted: rerouted.view(), covers };
}

/** A Manhattan region that holds all the shapes. Its steps are about `leastStep`, or a sixteenth of an edge if more. */
export function outerStaircase(boxes: Int32Array, polygons: Int32Array, leastStep: number): Region {
  if (polygons.length === 0) return mergeShapes(boxes);
  const { rerouted, covers } = reroute(polygons, leastStep);
  covers.append(boxes);
  return mergeShapes(covers.view(), rerouted);
}

/** A Manhattan region within the polygons; all of them, where they are Manhattan. */
export function innerStaircase(polygons: Int32Array): Region {
  const { rerouted, covers } = reroute(polygons, 1);
  return combineRegions(mergeShapes(NO_INTS, rerouted), mergeShapes(covers.view()), "not");
}
