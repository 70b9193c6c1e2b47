/** Random libraries that use every field of the cell model, with names that are awkward to store. */
import fc from "fast-check";
import { countByKind } from "../../core/cells/edit-view.ts";
import { type Instance, type Library, VIEW_KINDS, type View, type ViewAddress } from "../../core/cells/library.ts";
import type { Property } from "../../core/cells/properties.ts";
import { type Shapes, ShapesBuilder } from "../../core/cells/shapes.ts";

const plain = { noNullPrototype: true } as const;
const few = { maxLength: 3 };

const anyName = fc.constantFrom("a", "A", "007", "1e3", "it's; DROP--", "µ€😀", "nul\0in", "half\ud800", '{"$":', "$");
const anyCoordinate = fc.oneof(fc.integer({ min: -9, max: 9 }), fc.integer());
const anyScalar = fc.oneof(anyName, fc.boolean(), fc.constantFrom(0, -7, 0.1, 2 ** 53, 1e-300, Infinity, Number.NaN));

const anyProperties: fc.Arbitrary<Property[]> = fc.array(
  fc.record({ name: fc.oneof(anyName, fc.nat(127)), value: fc.oneof(anyScalar, fc.array(anyScalar, few)) }, plain),
  { maxLength: 2 },
);

const anyPoints = fc.array(fc.tuple(anyCoordinate, anyCoordinate), { minLength: 3, maxLength: 5 }).map((p) => p.flat());

const anyStyle = fc.record(
  { angle: fc.constantFrom(90, 12.5), mirror: fc.boolean(), size: fc.constant(0.17), vertical: fc.constant("top") },
  { ...plain, requiredKeys: [] },
);

export const anyShapes: fc.Arbitrary<Shapes> = fc
  .record({
    boxes: fc.array(fc.tuple(anyCoordinate, anyCoordinate, anyCoordinate, anyCoordinate), few),
    polygons: fc.array(anyPoints, few),
    paths: fc.array(fc.record({ points: anyPoints, width: fc.nat(9), ends: fc.constantFrom(0, 2, 4) }), few),
    labels: fc.array(
      fc.record(
        { text: anyName, x: anyCoordinate, y: anyCoordinate, style: anyStyle },
        { ...plain, requiredKeys: ["text", "x", "y"] },
      ),
      few,
    ),
    notes: fc.array(
      fc.record(
        {
          kind: fc.constantFrom("box", "polygon", "path", "label"),
          index: fc.nat(2),
          net: anyName,
          terminal: anyName,
          properties: anyProperties,
        },
        { ...plain, requiredKeys: ["kind", "index"] },
      ),
    ),
  })
  .map(({ boxes, polygons, paths, labels, notes }) => {
    const builder = new ShapesBuilder();
    for (const box of boxes) builder.addBox(...box);
    for (const points of polygons) builder.addPolygon(points);
    for (const path of paths) builder.addPath({ ...path, beginExtension: 1, endExtension: 2 });
    for (const label of labels) builder.addLabel(label);
    const shapes = builder.build();
    return { ...shapes, notes: notes.filter(({ kind, index }) => index < countByKind(shapes)[kind]) };
  });

function anyInstance(masters: readonly ViewAddress[]): fc.Arbitrary<Instance> {
  const [count, step] = [fc.integer({ min: 1, max: 30_000 }), anyCoordinate];
  const transform = {
    x: anyCoordinate,
    y: anyCoordinate,
    angle: fc.constantFrom(0, 90, 270, 33.3),
    mirror: fc.boolean(),
    magnification: fc.constantFrom(1, 1, 1 / 3),
  };
  const fields = {
    transform: fc.record(transform, plain),
    repetition: fc.record({ columns: count, rows: count, columnX: step, columnY: step, rowX: step, rowY: step }, plain),
    name: anyName,
    properties: anyProperties,
    parameters: anyProperties,
  };
  return fc
    .tuple(fc.constantFrom(...masters), fc.record(fields, { ...plain, requiredKeys: ["transform"] }))
    .map(([master, rest]) => ({ ...master, ...rest }));
}

export function anyView(masters: readonly ViewAddress[]): fc.Arbitrary<View> {
  const terminal = { name: anyName, instance: fc.nat(2), net: anyName, properties: anyProperties };
  const layer = fc.oneof(fc.constantFrom("68/20", "1/0"), anyName);
  const fields = {
    kind: fc.constantFrom(...VIEW_KINDS),
    layers: fc.array(fc.tuple(layer, anyShapes), { maxLength: 2 }).map((entries) => new Map(entries)),
    instances: fc.array(anyInstance([...masters, { cell: "missing", view: "layout" }]), few),
    nets: fc.uniqueArray(
      fc.record({ name: anyName, properties: anyProperties }, { ...plain, requiredKeys: ["name"] }),
      {
        ...few,
        selector: ({ name }) => name,
      },
    ),
    terminals: fc.array(fc.record(terminal, { ...plain, requiredKeys: ["name"] }), few),
    properties: anyProperties,
    parameters: anyProperties,
    body: fc.constantFrom(undefined, null, { wires: [1, 2.5, "half\ud800"], $: Int32Array.of(-1, 2) }),
    derivation: fc.constantFrom(undefined, { job: "test", sources: [{ cell: "c0", view: "layout", hash: "0" }] }),
  };
  return fc.record(fields, plain).map((view) => ({
    ...view,
    terminals: view.terminals.filter(
      ({ instance = -1, net }) =>
        instance < view.instances.length && (net === undefined || view.nets.some(({ name }) => name === net)),
    ),
  }));
}

/** Each may place those before it. */
export const ADDRESSES: readonly ViewAddress[] = [
  { cell: "c0", view: "layout" },
  { cell: "c0", view: "1" },
  { cell: "half\ud800", view: "layout" },
  { cell: "12", view: "layout" },
];

export const anyLibrary: fc.Arbitrary<Library> = fc
  .tuple(
    fc.tuple(...ADDRESSES.map((_, index) => anyView(ADDRESSES.slice(0, index)))),
    fc.record({ name: anyName, dbu: fc.constantFrom(0.001, 0.00025), properties: anyProperties }, plain),
  )
  .map(([views, settings]) => {
    const cells = new Map<string, { name: string; views: Map<string, View> }>();
    for (const [index, { cell, view }] of ADDRESSES.entries()) {
      cells.set(cell, { name: cell, views: new Map(cells.get(cell)?.views).set(view, views[index]) });
    }
    return { ...settings, cells, layerNames: new Map([["1/0", settings.name]]) };
  });

/** A copy that shares no object with the library, and so has nothing remembered about it, with its order made plain. */
export function inOrder(library: Library): unknown {
  const cells = [...library.cells.values()].map(({ name, views }) => [
    name,
    [...views].map(([viewName, view]) => [viewName, { ...view, layers: [...view.layers] }]),
  ]);
  return structuredClone({ ...library, cells });
}
