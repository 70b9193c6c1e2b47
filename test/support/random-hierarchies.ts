/** Small random hierarchies on a cramped grid, and the slow way to list what they place. */
import fc from "fast-check";
import {
  type Instance,
  LAYOUT_VIEW,
  type Library,
  makeLibrary,
  makeView,
  type View,
} from "../../core/cells/library.ts";
import { type LayerKey, type ShapeKind, ShapesBuilder } from "../../core/cells/shapes.ts";
import { type Box, unpackBoxes } from "../../core/geometry/box.ts";
import { pathOutline } from "../../core/geometry/path-outline.ts";
import { forEachPath } from "../../core/geometry/paths.ts";
import { boxCorners, forEachPolygon } from "../../core/geometry/polygons.ts";
import { composeTransforms, IDENTITY, type Transform, transformPoints } from "../../core/geometry/transform.ts";

export const TOP = { cell: "top", view: LAYOUT_VIEW };
export const TWO_LAYERS = ["1/0", "2/0"];

export type Drawing = (shapes: ShapesBuilder) => void;

export function drawView(layers: Record<LayerKey, Drawing | number[][]>, parts: Partial<View> = {}): View {
  const built = Object.entries(layers).map(([layer, drawing]) => {
    const builder = new ShapesBuilder();
    if (typeof drawing === "function") drawing(builder);
    else for (const [x1, y1, x2, y2] of drawing) builder.addBox(x1, y1, x2, y2);
    return [layer, builder.build()] as const;
  });
  return makeView({ layers: new Map(built), ...parts });
}

export function place(cell: string, transform: Partial<Transform> = {}, parts: Partial<Instance> = {}): Instance {
  return { cell, view: LAYOUT_VIEW, transform: { ...IDENTITY, ...transform }, ...parts };
}

export function libraryOf(views: Record<string, View>, dbu = 0.001): Library {
  return makeLibrary(dbu, Object.entries(views));
}

const near = fc.integer({ min: -12, max: 12 });

export function anyWindow(reach: number): fc.Arbitrary<Box> {
  const [at, size] = [fc.integer({ min: -reach, max: reach }), fc.oneof(fc.constant(0), fc.nat(reach))];
  return fc.tuple(at, at, size, size).map(([x, y, width, height]) => ({ x1: x, y1: y, x2: x + width, y2: y + height }));
}

type Shape =
  { box: number[] } | { polygon: number[] } | { path: number[]; width: number; ends: number } | { label: number[] };

function anyShape(slanted: boolean): fc.Arbitrary<Shape> {
  const numbers = (length: number): fc.Arbitrary<number[]> => fc.array(near, { minLength: length, maxLength: length });
  const steps = numbers(6).map(([a, b, c, d, e, f]) => [a, b, c, b, c, d, e, d, e, f, a, f]);
  const bend = numbers(4).map(([a, b, c, d]) => [a, b, c, b, c, d]);
  return fc.oneof(
    fc.record({ box: numbers(4) }),
    fc.record({ polygon: slanted ? numbers(8) : steps }),
    fc.record({
      path: slanted ? numbers(6) : bend,
      width: fc.constantFrom(2, 4),
      ends: fc.constantFrom(0, 2, slanted ? 1 : 0),
    }),
    fc.record({ label: numbers(2) }),
  );
}

function draw(shapes: readonly Shape[]): Drawing {
  return (builder) => {
    for (const shape of shapes) {
      if ("box" in shape) builder.addBox(shape.box[0], shape.box[1], shape.box[2], shape.box[3]);
      else if ("polygon" in shape) builder.addPolygon(shape.polygon);
      else if ("label" in shape) builder.addLabel({ text: "a", x: shape.label[0], y: shape.label[1] });
      else builder.addPath({ ...shape, points: shape.path, beginExtension: 0, endExtension: 0 });
    }
  };
}

export function anyView(masters: readonly string[], slanted: boolean): fc.Arbitrary<View> {
  const count = fc.integer({ min: 1, max: 3 });
  const instance = fc.record({
    cell: fc.constantFrom(...masters, "leaf"),
    view: fc.constant(LAYOUT_VIEW),
    transform: fc.record({
      x: near,
      y: near,
      mirror: fc.boolean(),
      angle: fc.constantFrom(0, 90, 180, 270, ...(slanted ? [45, 17.5] : [])),
      magnification: fc.constantFrom(1, ...(slanted ? [1, 0.3, 2.5] : [])),
    }),
    repetition: fc.option(
      fc.record({ columns: count, rows: count, columnX: near, columnY: near, rowX: near, rowY: near }),
      { nil: undefined, freq: 2 },
    ),
  });
  const layer = fc.array(anyShape(slanted), { maxLength: 3 }).map(draw);
  return fc
    .tuple(layer, layer, fc.array(instance, { maxLength: masters.length > 0 ? 3 : 0 }))
    .map(([first, second, instances]) => drawView({ "1/0": first, "2/0": second }, { instances }));
}

/** Three levels. With `slanted`, shapes and placements take any angle and placements may magnify. */
export function anyHierarchy(slanted: boolean): fc.Arbitrary<Library> {
  return fc
    .record({
      leaf: anyView([], slanted),
      middle: anyView(["leaf"], slanted),
      top: anyView(["middle", "middle"], slanted),
    })
    .map((views) => libraryOf(views));
}

export interface PlacedShape {
  readonly layer: LayerKey;
  readonly kind: ShapeKind;
  readonly index: number;
  /** Each step as `index[column,row]`. */
  readonly path: readonly string[];
  readonly outline: readonly number[];
}

export function placedShapes(
  library: Library,
  cell = TOP.cell,
  transform = IDENTITY,
  path: string[] = [],
): PlacedShape[] {
  const view = library.cells.get(cell)?.views.get(LAYOUT_VIEW) ?? makeView();
  const placed: PlacedShape[] = [];
  for (const [layer, { boxes, polygons, paths, labels }] of view.layers) {
    const add = (kind: ShapeKind, points: ArrayLike<number>, index: number): void => {
      placed.push({ layer, kind, index, path, outline: [...transformPoints(transform, points)] });
    };
    for (const [index, box] of unpackBoxes(boxes).entries()) add("box", boxCorners(box), index);
    forEachPolygon(polygons, (points, index) => add("polygon", points, index));
    forEachPath(paths, (each, index) => add("path", pathOutline(each), index));
    for (const [index, { x, y }] of labels.entries()) add("label", [x, y], index);
  }
  for (const [index, { cell: master, transform: own, repetition }] of view.instances.entries()) {
    const { columns = 1, rows = 1, columnX = 0, columnY = 0, rowX = 0, rowY = 0 } = repetition ?? {};
    for (let row = 0; row < rows; row++) {
      for (let column = 0; column < columns; column++) {
        const moved = { ...own, x: own.x + column * columnX + row * rowX, y: own.y + column * columnY + row * rowY };
        placed.push(
          ...placedShapes(library, master, composeTransforms(transform, moved), [
            ...path,
            `${index}[${column},${row}]`,
          ]),
        );
      }
    }
  }
  return placed;
}

/** Counts the crossings of a ray to the right. The point must not be on the outline. */
export function windsRound(outline: readonly number[], x: number, y: number): boolean {
  let winding = 0;
  for (let at = 0; at < outline.length; at += 2) {
    const [ax, ay, bx, by] = [at, at + 1, at + 2, at + 3].map((word) => outline[word % outline.length]);
    if (ay < y !== by < y && ax + ((y - ay) / (by - ay)) * (bx - ax) > x) winding += Math.sign(by - ay);
  }
  return winding !== 0;
}

/** The unit squares, as `x,y`, whose centres a layer of a Manhattan layout covers. */
export function coveredSquares(library: Library, layer: LayerKey, cell = TOP.cell): Set<string> {
  const squares = new Set<string>();
  for (const { outline } of placedShapes(library, cell).filter((shape) => shape.layer === layer)) {
    const [xs, ys] = [0, 1].map((axis) => outline.filter((_, at) => at % 2 === axis));
    for (let x = Math.min(...xs), right = Math.max(...xs); x < right; x++) {
      for (let y = Math.min(...ys), top = Math.max(...ys); y < top; y++) {
        if (!squares.has(`${x},${y}`) && windsRound(outline, x + 0.5, y + 0.5)) squares.add(`${x},${y}`);
      }
    }
  }
  return squares;
}
