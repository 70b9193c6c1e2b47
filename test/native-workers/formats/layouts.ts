/** Random and sample libraries that layout files can hold, and each format's way there and back. */
import fc from "fast-check";
import { type Instance, LAYOUT_VIEW, type Library, makeLibrary, type View } from "../../../core/cells/library.ts";
import type { Property } from "../../../core/cells/properties.ts";
import { type Shapes, ShapesBuilder, type TextStyle } from "../../../core/cells/shapes.ts";
import { CUSTOM_ENDS, FLUSH_ENDS, ROUND_ENDS, SQUARE_ENDS } from "../../../core/geometry/paths.ts";
import { InputError } from "../../../core/input-error.ts";
import { writeCif } from "../../../native-workers/formats/cif/write.ts";
import { writeGds } from "../../../native-workers/formats/gds/write.ts";
import { writeOasis } from "../../../native-workers/formats/oasis/write.ts";
import { isRectangle } from "../../../native-workers/formats/reading.ts";
import { describeView } from "../../../native-workers/formats/same-view.ts";
import { drawView, libraryOf, place } from "../../support/random-hierarchies.ts";

const WRITERS = { gds: writeGds, oas: writeOasis, cif: writeCif };

export function written(format: keyof typeof WRITERS, library: Library, notes: string[] = []): Buffer {
  return Buffer.concat([...WRITERS[format](library, { file: `out.${format}`, note: (it) => notes.push(it) })]);
}

export function viewOf(library: Library, cell = "top"): View {
  const view = library.cells.get(cell)?.views.get(LAYOUT_VIEW);
  if (!view) throw new Error(`no cell ${cell} among ${[...library.cells.keys()]}`);
  return view;
}

export function shapesOf(library: Library, layer: string, cell = "top"): Shapes {
  const { layers } = viewOf(library, cell);
  const shapes = layers.get(layer);
  if (!shapes) throw new Error(`no layer ${layer} among ${[...layers.keys()]}`);
  return shapes;
}

export function boxesOf(library: Library, layer: string, cell = "top"): number[][] {
  const { boxes } = shapesOf(library, layer, cell);
  return Array.from({ length: boxes.length / 4 }, (_, index) => [...boxes.subarray(4 * index, 4 * index + 4)]);
}

/** Each cell's contents, whatever their order. */
export function contentsOf(library: Library): Record<string, string[]> {
  return Object.fromEntries(library.cells.keys().map((name) => [name, describeView(viewOf(library, name))]));
}

export function refusalOf(action: () => unknown): string {
  try {
    action();
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
  throw new Error("it was not refused");
}

const plain = { noNullPrototype: true } as const;

const anyProperties: fc.Arbitrary<Property[]> = fc.array(
  fc.record({ name: fc.constantFrom(1, 2, 127), value: fc.constantFrom("", "a", "odd", "µ €") }, plain),
  { minLength: 1, maxLength: 2 },
);

const anyStyle: fc.Arbitrary<TextStyle> = fc.constantFrom<TextStyle[]>(
  { angle: 90 },
  { mirror: true, size: 0.17 },
  { angle: 12.5, font: 2, horizontal: "right", vertical: "middle" },
);

function anyShapes(coordinate: fc.Arbitrary<number>): fc.Arbitrary<Shapes> {
  const few = { maxLength: 4 };
  const points = (minLength: number): fc.Arbitrary<number[]> =>
    fc.array(fc.tuple(coordinate, coordinate), { minLength, maxLength: 6 }).map((pairs) => pairs.flat());
  const stairs = points(3).map(([a, b, c, d, e, f]) => [a, b, c, b, c, d, e, d, e, f, a, f]);
  const polygon = fc
    .oneof(points(3), stairs)
    .filter((it) => !isRectangle(it) && (it[0] !== it.at(-2) || it[1] !== it.at(-1)));
  const path = fc.record({
    points: fc.oneof(points(2), stairs),
    width: fc.constantFrom(2, 140),
    ends: fc.constantFrom(FLUSH_ENDS, SQUARE_ENDS, CUSTOM_ENDS),
    beginExtension: fc.constantFrom(-3, 5),
    endExtension: fc.constantFrom(0, 1, 70),
  });
  const label = fc.record(
    { text: fc.constantFrom("A", "bus[3]", "two words", "Größe"), x: coordinate, y: coordinate, style: anyStyle },
    { ...plain, requiredKeys: ["text", "x", "y"] },
  );
  const noted = <Shape>(shape: fc.Arbitrary<Shape>, limit = few): fc.Arbitrary<[Shape, Property[] | null][]> =>
    fc.array(fc.tuple(shape, fc.option(anyProperties, { freq: 2 })), limit);
  const box = fc.tuple(coordinate, coordinate, coordinate, coordinate);
  return fc
    .tuple(noted(box, { maxLength: 12 }), noted(polygon), noted(path), noted(label), fc.nat(2))
    .map(([boxes, polygons, paths, labels, copies]) => {
      const builder = new ShapesBuilder();
      const note = (kind: "box" | "polygon" | "path" | "label", index: number, properties: Property[] | null): void => {
        if (properties) builder.addNote({ kind, index, properties });
      };
      for (let copy = 0; copy <= copies; copy++) {
        const moved = (values: number[]): number[] => values.map((value, at) => value + copy * (at & 1 ? 7 : -5));
        for (const [corners, properties] of boxes) {
          const [x1, y1, x2, y2] = moved(corners);
          note("box", builder.addBox(x1, y1, x2, y2), properties);
        }
        for (const [it, properties] of polygons) note("polygon", builder.addPolygon(moved(it)), properties);
        for (const [it, properties] of paths)
          note("path", builder.addPath({ ...it, points: moved(it.points) }), properties);
      }
      for (const [it, properties] of labels) note("label", builder.addLabel(it), properties);
      return builder.build();
    });
}

function anyInstance(masters: readonly string[], coordinate: fc.Arbitrary<number>): fc.Arbitrary<Instance> {
  const [count, step] = [fc.integer({ min: 1, max: 3 }), fc.constantFrom(0, 0, 10, -7, 300)];
  const transform = {
    x: coordinate,
    y: coordinate,
    angle: fc.constantFrom(0, 90, 180, 270, 33.25),
    mirror: fc.boolean(),
    magnification: fc.constantFrom(1, 1, 1, 2.5),
  };
  const fields = {
    cell: fc.constantFrom(...masters),
    view: fc.constant(LAYOUT_VIEW),
    transform: fc.record(transform, plain),
    repetition: fc.record({ columns: count, rows: count, columnX: step, columnY: step, rowX: step, rowY: step }, plain),
    name: fc.constantFrom("u1", "core/alu[0]"),
    properties: anyProperties,
  };
  return fc.record(fields, { ...plain, requiredKeys: ["cell", "view", "transform"] });
}

/** All that both GDSII and OASIS hold exactly. A cramped grid makes repeats, and a far one tests the range. */
export function anyLayout(reach: number): fc.Arbitrary<Library> {
  const coordinate = fc.oneof(fc.integer({ min: -3, max: 3 }), fc.integer({ min: -reach, max: reach }));
  const layers = fc.array(fc.tuple(fc.constantFrom("0/0", "68/20", "65535/255"), anyShapes(coordinate)), {
    maxLength: 2,
  });
  const view = (masters: string[]): fc.Arbitrary<View> =>
    fc
      .tuple(
        layers,
        masters.length > 0 ? fc.array(anyInstance(masters, coordinate), { maxLength: 5 }) : fc.constant([]),
      )
      .map(([entries, instances]) => drawView({}, { layers: new Map(entries), instances }));
  return fc
    .tuple(fc.constantFrom(0.001, 0.00025, 0.0254), view([]), view(["leaf"]), view(["leaf", "mid$1"]))
    .map(([dbu, ...views]) =>
      makeLibrary(
        dbu,
        ["leaf", "mid$1", "top"].map((name, index) => [name, views[index]] as const),
      ),
    );
}

/** One of everything, in a few hundred bytes. */
export function sampleLayout(): Library {
  const leaf = drawView({
    "1/0": [0, 30, 60, 200].map((x) => [x, 0, x + 10, 20]),
    "2/5": (shapes) => {
      shapes.addNote({ kind: "box", index: shapes.addBox(-5, -5, 5, 5), properties: [{ name: 7, value: "net" }] });
      shapes.addPolygon([0, 0, 40, 0, 40, 10, 10, 10, 10, 40, 0, 40]);
      shapes.addPolygon([0, 0, 50, 7, 20, 33]);
      for (const ends of [ROUND_ENDS, SQUARE_ENDS, CUSTOM_ENDS]) {
        shapes.addPath({ width: 8, ends, beginExtension: 1, endExtension: 9, points: [0, 0, 90, 0, 90, 70] });
      }
      shapes.addLabel({ text: "out", x: 3, y: 4, style: { angle: 90, size: 0.5 } });
    },
  });
  const repetition = { columns: 3, rows: 2, columnX: 300, columnY: 0, rowX: 0, rowY: 100 };
  const instances = [
    place("leaf", { x: 10, angle: 90, mirror: true }, { name: "u1" }),
    place("leaf", { y: 500 }, { repetition }),
    place("leaf", { angle: 30, magnification: 2 }),
  ];
  return libraryOf({ leaf, top: drawView({ "1/0": [[0, 0, 900, 9]] }, { instances }) });
}

export const SAMPLE_MAGIC = `magic
tech scmos
magscale 1 2
timestamp 7
<< checkpaint >>
rect -9 -9 99 99
<< ndiffusion >>
rect 0 0 20 8
<< psubstratepdiff >>
rect 20 0 28 8
<< m2contact >>
rect 0 20 18 28
<< metal1 >>
tri 40 0 50 20 se
use bit b0
array 0 2 8 0 1 15
timestamp 7
transform 0 -1 6 1 0 0
box 0 0 6 10
<< labels >>
rlabel metal1 s 0 20 4 24 7 A
port 1 nsew signal input
flabel metal2 36 0 40 4 0 FreeSans 16 90 0 0 two words
<< properties >>
string FIXED_BBOX 0 0 40 4
<< end >>
`;
