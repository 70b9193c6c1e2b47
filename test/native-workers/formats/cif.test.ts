import { expect, test } from "vitest";
import type { Library } from "../../../core/cells/library.ts";
import { type CifContext, readCif } from "../../../native-workers/formats/cif/read.ts";
import { drawView, libraryOf, place } from "../../support/random-hierarchies.ts";
import { boxesOf, contentsOf, refusalOf, sampleLayout, shapesOf, viewOf, written } from "./layouts.ts";

const read = (text: string, more: Partial<CifContext> = {}): Library => readCif(text, { file: "top.cif", ...more });

test.each([
  "L CM; B 4 2 10,-20; E",
  "Layer CM; Box Length 4 Width 2 Center 10,-20;; End",
  "(a (nested; ) comment) L CM;\n\tB 2 4 10 -20 0 1; E trailing words",
  "l cm; b 4 2 10 -20; e",
  "LCM;P 8 -21 12 -21 12 -19 8 -19;E",
])("%j is one box, in hundredths of a micrometre", (text) => {
  expect(boxesOf(read(text), "CM")).toEqual([[80, -210, 120, -190]]);
});

test("a symbol's scale applies to its own numbers only, and a finer unit is chosen if one is needed", () => {
  const library = read("DS 1 1 40; 9 a; L A; B 2 2 1 1; DF; DS 2 100 1; 9 b; C 1 T 1 0; DF; C 2; E");
  expect(library.dbu).toBe(0.0005);
  expect(boxesOf(library, "A", "a")).toEqual([[0, 0, 1, 1]]);
  expect(viewOf(library, "b").instances[0].transform).toMatchObject({ x: 2000, magnification: 1 });
  expect([...library.cells.keys()]).toEqual(["a", "b"]);
});

test.each([
  ["T 1 0 R 0 1", { x: 0, y: 10, angle: 90, mirror: false }],
  ["R 0 1 T 1 0", { x: 10, y: 0, angle: 90, mirror: false }],
  ["T 1 2 MX", { x: -10, y: 20, angle: 180, mirror: true }],
  ["MY R 1 1", { x: 0, y: 0, angle: 45, mirror: true }],
])("the steps of the call %s apply from left to right", (steps, transform) => {
  expect(viewOf(read(`C 1 ${steps}; DS 1; DF; E`)).instances[0].transform).toMatchObject(transform);
});

test("the layer is restored after a definition, and DD frees numbers", () => {
  const library = read("L A; DS 1; 9 a; L B; B 2 2 0 0; DF; B 2 2 0 0; C 1; DD 1; DS 1; 9 b; DF; C 1; E");
  expect([...viewOf(library).layers.keys()]).toEqual(["A"]);
  expect(viewOf(library).instances.map(({ cell }) => cell)).toEqual(["a", "b"]);
});

test("extensions give labels, instance names, arrays and the ends of wires", () => {
  const library = read(
    `DS 1; DF; L A; 94 "a;b" 1 2; 94 c 3 4 B; 91 u1; 93 3 10 2 20; C 1; 98 0; W 2 0 0 9 0; W 2 0 0 9 0; E`,
    {
      wireEnds: "square",
    },
  );
  expect(shapesOf(library, "A").labels).toEqual([{ text: "a;b", x: 10, y: 20 }]);
  expect(shapesOf(library, "B").labels).toEqual([{ text: "c", x: 30, y: 40 }]);
  expect(viewOf(library).instances).toMatchObject([{ name: "u1", repetition: { columns: 3, rows: 2, rowY: 200 } }]);
  expect([2, 11].map((at) => shapesOf(library, "A").paths[at])).toEqual([0, 2]);
});

test.each([
  ["L A;\nB 1 1 0;\nB 1.5 1 0 0;\nE", "top.cif, line 2: a number is missing; line 3: CIF has only whole numbers"],
  ["B 1 1 0 0; E", "a shape comes before any layer is set"],
  ["\nDS 1; C 1; DF; E", "line 2: cell C1 contains itself"],
  ["DS 1; DS 2; DF; E", "DS inside the definition from line 1"],
  ["L A; B 2 2 999999999 0; E", "beyond the range of 32-bit"],
  ["(open; E", "a comment is never closed"],
])("%j is refused", (text, reason) => {
  expect(refusalOf(() => read(text))).toContain(reason);
});

test("a file cut anywhere before its end is refused with a line", () => {
  const text = written("cif", sampleLayout()).toString().trimEnd();
  for (let length = 0; length < text.length; length++) {
    expect(refusalOf(() => read(text.slice(0, length)))).toMatch(/^top\.cif, line \d+: /);
  }
});

test("a magnified instance becomes a call of a scaled copy", () => {
  const top = drawView({}, { instances: [place("a", { magnification: 2 })] });
  const back = read(written("cif", libraryOf({ a: drawView({ "1/0": [[0, 0, 3, 5]] }), top })).toString());
  expect(boxesOf(back, "1/0", viewOf(back).instances[0].cell)).toEqual([[0, 0, 6, 10]]);
});

test("names that need quotes survive", () => {
  const top = drawView({ A: (shapes) => shapes.addLabel({ text: 'say "1, 2"', x: 1, y: 2 }) });
  const library = libraryOf({ "my cell": top });
  expect(contentsOf(read(written("cif", library).toString()))).toEqual(contentsOf(library));
});
