import { expect, test } from "vitest";
import type { Library } from "../../../core/cells/library.ts";
import { mergeShapes } from "../../../core/geometry/booleans.ts";
import { compileTechnology } from "../../../core/technology/compile.ts";
import { loadTechnology } from "../../../main/technologies.ts";
import { parseMagic } from "../../../native-workers/formats/magic/parse.ts";
import { type MagicContext, magicLibrary } from "../../../native-workers/formats/magic/read.ts";
import { Notes } from "../../../native-workers/formats/notes.ts";
import { boxesOf, refusalOf, SAMPLE_MAGIC, shapesOf, viewOf } from "./layouts.ts";

const file = "top.mag";
const scmos = { technology: loadTechnology("scmos") };

function readWhole(text: string, more: Partial<MagicContext> = {}): Library {
  return magicLibrary([parseMagic(text, { file }, new Notes(file))], { file, ...more });
}

const read = (lines: string, more?: Partial<MagicContext>): Library =>
  readWhole(`magic\n${lines.replaceAll("; ", "\n")}\n<< end >>\n`, more);

function expectArea(library: Library, layer: string, lambda: number, boxes: number[][]): void {
  const wanted = mergeShapes(Int32Array.from(boxes.flat(), (value) => Math.round(value * lambda)));
  expect(mergeShapes(shapesOf(library, layer).boxes).edges).toEqual(wanted.edges);
}

test("without a technology, paint keeps its names and everything else is kept", () => {
  const library = readWhole(SAMPLE_MAGIC);
  const { layers, instances, properties } = viewOf(library);
  expect([...layers.keys()]).toEqual(["ndiffusion", "psubstratepdiff", "m2contact", "metal1", "metal2"]);
  expect(boxesOf(library, "ndiffusion")).toEqual([[0, 0, 10_000, 4000]]);
  expect(shapesOf(library, "metal1")).toMatchObject({
    labels: [{ text: "A", x: 1000, y: 11_000, style: { horizontal: "right", vertical: "middle" } }],
    notes: [{ properties: [{ name: "MAGIC_PORT", value: "1 nsew signal input" }] }],
  });
  expect(shapesOf(library, "metal2").labels).toMatchObject([{ text: "two words", style: { angle: 90, size: 1 } }]);
  expect(instances).toMatchObject([
    { cell: "bit", name: "b0", transform: { x: 3000, y: 0, angle: 90, mirror: false } },
  ]);
  expect(instances[0].repetition).toEqual({ columns: 3, rows: 2, columnX: 0, columnY: 4000, rowX: -7500, rowY: 0 });
  expect(properties).toEqual([{ name: "FIXED_BBOX", value: "0 0 40 4" }]);
});

test.each([
  ["sw", [0, 0, 1, 0, 0, 2]],
  ["se", [1, 0, 0, 0, 1, 2]],
  ["nw", [0, 2, 1, 2, 0, 0]],
  ["ne", [1, 2, 0, 2, 1, 0]],
  ["", [0, 2, 1, 2, 0, 0]],
])("a triangle has its right angle at %j", (corner, points) => {
  const library = read(`<< a >>; tri 0 0 1 2 ${corner}`, { lambda: 0.001 });
  expect([...shapesOf(library, "a").polygons]).toEqual([3, ...points]);
});

test("a unit finer than a nanometre is chosen if one is needed", () => {
  const library = read("magscale 1 4; << a >>; rect 0 0 1 3", { lambda: 0.01 });
  expect([library.dbu, boxesOf(library, "a")]).toEqual([0.0005, [[0, 0, 5, 15]]]);
});

test.each([0.2, 0.5])("at a lambda of %d µm, a contact is two conductors and a centred array of cuts", (lambda) => {
  const library = read("<< m2c >>; rect 0 0 10 4; << metal1 >>; rect 10 0 20 3", { ...scmos, lambda });
  const expectMask = (layer: string, ...boxes: number[][]): void => expectArea(library, layer, 1000 * lambda, boxes);
  expectMask("49/0", [0, 0, 10, 4], [10, 0, 20, 3]);
  expectMask("51/0", [0, 0, 10, 4]);
  expectMask("50/0", [1.5, 1, 3.5, 3], [6.5, 1, 8.5, 3]);
});

test("selects meet in a straight line at an abutting tap, and a well is generated", () => {
  const library = read("<< pdiff >>; rect 0 0 10 4; << nsd >>; rect 10 0 14 4; << exotic >>; rect 0 0 1 1", scmos);
  expectArea(library, "44/0", 200, [[-2, -2, 10, 6]]);
  expectArea(library, "45/0", 200, [[10, -2, 16, 6]]);
  expectArea(library, "42/0", 200, [
    [-6, -6, 16, 10],
    [7, -3, 17, 7],
  ]);
  expect(boxesOf(library, "exotic")).toHaveLength(1);
});

test("labels and ports go to their conductor's purposes, and an outline property becomes a shape", () => {
  const lines = "<< locali >>; rect 0 0 50 17; << labels >>; rlabel locali 0 0 10 10 1 A; port 1 n";
  const technology = loadTechnology("sky130");
  const library = read(`${lines}; << properties >>; string FIXED_BBOX 0 0 46 272`, { technology });
  expect(shapesOf(library, "67/5").labels).toMatchObject([{ text: "A", x: 50, y: 50 }]);
  expect(["67/20", "67/16", "235/4"].flatMap((layer) => boxesOf(library, layer))).toEqual([
    [0, 0, 500, 170],
    [0, 0, 100, 100],
    [0, 0, 460, 2720],
  ]);
});

test.each([
  ["rect 0 0 1 1", "line 2: rect comes before the heading of its layer"],
  ["<< a >>; rect 0 0 1", "line 3: rect needs 4 numbers, but has 3"],
  ["<< a >>; rect 0 0 1 1.5", 'expected a whole number, but found "1.5"'],
  ["<< a >>; rect 0 0 1 9999999", "beyond the range of 32-bit database units, at a lambda of 1 µm"],
  ["use a u; box 0 0 1 1", "line 2: this use has no transform line"],
  ["use a u; transform 2 0 0 0 2 0", "may only mirror, turn by right angles and move"],
  ["use top u; transform 1 0 0 0 1 0", "cell top contains itself"],
  ["magscale 1 0", "impossible scale"],
  ["recht 0 0 1 1", '"recht" starts no line of a Magic file'],
])("%j is refused", (lines, reason) => {
  expect(refusalOf(() => read(lines))).toContain(reason);
});

test("a file cut anywhere is refused with a line", () => {
  for (let length = 0; length < SAMPLE_MAGIC.trimEnd().length; length++) {
    expect(refusalOf(() => readWhole(SAMPLE_MAGIC.slice(0, length)))).toMatch(/^top\.mag, line \d+: /);
  }
});

test.each([
  ["types: { a: metel }", 'line 5: no drawn layer "metel"'],
  ["types: { a b: [], b: [] }", 'the type "b" is listed twice'],
  ["types: { a: [] }\n  derived: { x: y, y: a }", 'line 6: no type or earlier derived layer "y"'],
  ["types: { a: [] }\n  masks: { metal: { cuts: a, border: 0, size: 1 } }", '"space" is missing'],
])("the technology's section %j is refused", (lines, reason) => {
  const text = `name: t\nlayers: { metal: 1 }\nmagic:\n  lambda: 1\n  ${lines}\n`;
  expect(refusalOf(() => compileTechnology({ files: [{ name: "t.yaml", text }] }))).toContain(reason);
});
