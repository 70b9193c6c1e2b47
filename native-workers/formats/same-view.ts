/** Whether two views hold the same things, in whatever order. Each format orders a cell's contents its own way. */
import type { Instance, View } from "../../core/cells/library.ts";
import { countShapes, type Label, NO_SHAPES, type ShapeKind, type Shapes } from "../../core/cells/shapes.ts";
import { BOX_STRIDE } from "../../core/geometry/box.ts";
import { CUSTOM_ENDS, forEachPath } from "../../core/geometry/paths.ts";
import { forEachPolygon } from "../../core/geometry/polygons.ts";

/** The same text from whichever corner, and whichever way round, the polygon is given. */
function describePolygon(points: Int32Array): string {
  const corners = Array.from(
    { length: points.length / 2 },
    (_, index) => `${points[2 * index]},${points[2 * index + 1]}`,
  );
  const start = corners.indexOf(corners.toSorted()[0]);
  const forward = [...corners.slice(start + 1), ...corners.slice(0, start)];
  return `${corners[start]} ${[forward.join(" "), forward.toReversed().join(" ")].sort()[0]}`;
}

function describeLabel({ text, x, y, style = {} }: Label): string {
  const { angle = 0, mirror = false, size, font = 0, horizontal, vertical } = style;
  return JSON.stringify([text, x, y, angle, mirror, size, font, horizontal, vertical]);
}

function describeShapes({ boxes, polygons, paths, labels, notes }: Shapes): string[] {
  const lines: Record<ShapeKind, string[]> = { box: [], polygon: [], path: [], label: labels.map(describeLabel) };
  for (let at = 0; at < boxes.length; at += BOX_STRIDE) lines.box.push(boxes.subarray(at, at + BOX_STRIDE).join());
  forEachPolygon(polygons, (points) => lines.polygon.push(describePolygon(points)));
  forEachPath(paths, ({ width, ends, beginExtension, endExtension, points }) => {
    const extensions = ends === CUSTOM_ENDS ? [beginExtension, endExtension] : [];
    lines.path.push(`${width} ${ends} ${extensions} ${Array.from(points)}`);
  });
  for (const { kind, index, properties, net, terminal } of notes) {
    lines[kind][index] += JSON.stringify([properties, net, terminal]);
  }
  return Object.entries(lines).flatMap(([kind, texts]) => texts.map((text) => `${kind} ${text}`));
}

function describeInstance({ cell, view, transform, repetition, name, properties, parameters }: Instance): string {
  const { x, y, angle, mirror, magnification } = transform;
  const axes = repetition
    ? [
        [repetition.columns, repetition.columnX, repetition.columnY],
        [repetition.rows, repetition.rowX, repetition.rowY],
      ]
    : [];
  const steps = axes.filter(([count]) => count > 1).map(String);
  const extras = [name, properties ?? [], parameters ?? []];
  return JSON.stringify([cell, view, x, y, angle, mirror, magnification, steps.sort(), extras]);
}

/** A line for each thing in the view, sorted. */
export function describeView(view: View): string[] {
  const { kind, nets, terminals, properties, parameters, body, instances } = view;
  const shapes = [...view.layers].flatMap(([key, onLayer]) => describeShapes(onLayer).map((line) => `${key} ${line}`));
  // Terminals name instances by their position, so then the order matters.
  const placed = instances.map((it, index) => `${terminals.length > 0 ? index : ""}${describeInstance(it)}`);
  return [JSON.stringify([kind, nets, terminals, properties, parameters, body]), ...shapes, ...placed].sort();
}

/** Masters count by their names. */
export function isSameView(a: View, b: View): boolean {
  if (a === b) return true;
  if (a.instances.length !== b.instances.length) return false;
  for (const key of [...a.layers.keys(), ...b.layers.keys()]) {
    if (countShapes(a.layers.get(key) ?? NO_SHAPES) !== countShapes(b.layers.get(key) ?? NO_SHAPES)) return false;
  }
  const lines = describeView(b);
  return describeView(a).every((line, index) => line === lines[index]);
}
