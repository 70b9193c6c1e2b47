import { createHash } from "node:crypto";
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { LibraryDraft } from "../../../core/cells/draft.ts";
import { addShapes } from "../../../core/cells/edit-view.ts";
import { contentHash, valueHash, viewHash } from "../../../core/cells/hash.ts";
import { makeLibrary, makeView, type View, withViews } from "../../../core/cells/library.ts";
import { NO_SHAPES, type Shapes } from "../../../core/cells/shapes.ts";
import { IDENTITY } from "../../../core/geometry/transform.ts";
import { LEAF, layout, placed, smallLibrary, square, TOP } from "../../main/project/layouts.ts";
import { ADDRESSES, anyLibrary } from "../../support/any-library.ts";

test("a hash is the first half of SHA-256", () => {
  expect(valueHash(["µ", 1])).toBe(createHash("sha256").update('["µ",1]').digest("hex").slice(0, 32));
});

test("a browser, which lacks Node's SHA-256, gets the same hashes", async () => {
  vi.resetModules();
  const builtins = vi.spyOn(process, "getBuiltinModule").mockReturnValue(undefined);
  const inBrowser = await import("../../../core/cells/hash.ts").finally(() => {
    expect(builtins).toHaveBeenCalledWith("node:crypto");
    builtins.mockRestore();
  });
  expect(inBrowser.viewHash(smallLibrary(), TOP)).toBe(viewHash(smallLibrary(), TOP));
});

test("a hash depends on content alone, and not on the names of cells", () => {
  fc.assert(
    fc.property(anyLibrary, (library) => {
      const draft = new LibraryDraft(structuredClone(library));
      for (const name of library.cells.keys()) draft.renameCell(name, `${name}'`);
      for (const { cell, view } of ADDRESSES) {
        expect(viewHash(draft.library, { cell: `${cell}'`, view })).toBe(viewHash(library, { cell, view }));
      }
    }),
    { numRuns: 30 },
  );
});

test("every field of a view counts", () => {
  const layer = (shapes: Partial<Shapes>, key = "1/0"): Partial<View> => ({
    layers: new Map([[key, { ...NO_SHAPES, ...shapes }]]),
  });
  const instance = (fields: object): Partial<View> => ({ instances: [{ ...placed("a"), ...fields }] });
  const words = Int32Array.of(1, 0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0);
  const label = { text: "a", x: 0, y: 0 };
  const properties = [{ name: 1, value: 1 }];
  const repetition = { columns: 2, rows: 2, columnX: 1, columnY: 0, rowX: 0, rowY: 1 };
  const styles = [
    { angle: 1 },
    { mirror: true },
    { size: 1 },
    { font: 1 },
    { horizontal: "left" },
    { vertical: "top" },
  ];
  const variants: Partial<View>[] = [
    {},
    { kind: "frame" },
    ...[{ boxes: words }, { polygons: words }, { paths: words }].map((shapes) => layer(shapes)),
    layer({ boxes: words }, "2/0"),
    ...[{}, { text: "b" }, { x: 1 }, { y: 1 }, ...styles.map((style) => ({ style: style as object }))].map((fields) =>
      layer({ labels: [{ ...label, ...fields }] }),
    ),
    ...[{}, { index: 1 }, { net: "a" }, { terminal: "a" }, { properties }].map((fields) =>
      layer({ boxes: words, notes: [{ kind: "box", index: 0, ...fields }] }),
    ),
    ...[{}, { x: 1 }, { x: 0.5 }, { y: 1 }, { angle: 90 }, { angle: 45 }, { mirror: true }, { magnification: 2 }].map(
      (fields) => instance({ transform: { ...IDENTITY, ...fields } }),
    ),
    ...Object.keys(repetition).map((field) => instance({ repetition: { ...repetition, [field]: 7 } })),
    ...[{ name: "a" }, { properties }, { parameters: properties }].map(instance),
    { instances: [placed("a"), placed("a")] },
    { instances: [placed("a"), placed("b")] },
    { nets: [{ name: "a" }] },
    { nets: [{ name: "a", properties }] },
    ...[{}, { net: "a" }, { instance: 0 }, { properties }].map((fields) => ({ terminals: [{ name: "a", ...fields }] })),
    ...[1, "1", [1], true, Infinity, Number.NaN].map((value) => ({ properties: [{ name: 1, value }] })),
    { parameters: properties },
    { body: { a: 1 } },
  ];
  expect(new Set(variants.map((parts) => contentHash(makeView(parts)))).size).toBe(variants.length);
});

test("the order of layers, empty layers and the derivation do not count", () => {
  const view = addShapes(square(1), "2/0", (shapes) => shapes.addBox(0, 0, 2, 2));
  const layers = new Map([["9/0", NO_SHAPES], ...[...view.layers].reverse()]);
  expect(contentHash({ ...view, layers, derivation: { job: "x", sources: [] } })).toBe(contentHash(view));
});

test("a master and the database unit count in the deep hash only", () => {
  const library = smallLibrary();
  const edited = withViews(library, [{ address: LEAF, view: square(11) }]);
  const hashes = [library, edited, { ...library, dbu: 0.002 }].map((each) => viewHash(each, TOP));
  expect(new Set(hashes).size).toBe(3);
});

test("missing masters are told apart by name", () => {
  const library = makeLibrary(
    0.001,
    ["a", "b"].map((name) => [`over ${name}`, makeView({ instances: [placed(name)] })]),
  );
  expect(viewHash(library, layout("over a"))).not.toBe(viewHash(library, layout("over b")));
});
