/** Layer properties. The colours expected of the fixture are those that KLayout shows for it. */
import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { applyEdits, type LayerEdits, NO_EDITS } from "../../../core/drawing/layer-edits.ts";
import { type LayerStyle, madeUpDisplay } from "../../../core/drawing/layer-styles.ts";
import { smallestRepeat, stippleKey } from "../../../core/drawing/stipples.ts";
import { readLyp } from "../../../native-workers/lyp/read-lyp.ts";
import { writeLyp } from "../../../native-workers/lyp/write-lyp.ts";

const MIXED = readFileSync(new URL("../../fixtures/lyp/mixed.lyp", import.meta.url), "utf8");
const styleOf = (key: string, name?: string): LayerStyle => ({ key, name, ...madeUpDisplay(key) });

function read(text: string, known: LayerStyle[] = []): LayerEdits & { notes: string[] } {
  const notes: string[] = [];
  return { ...readLyp(text, "a.lyp", known, (note) => notes.push(note)), notes };
}

function listing(...entries: string[]): string {
  return `<layer-properties>\n${entries.map((entry) => `<properties>${entry}</properties>\n`).join("")}</layer-properties>`;
}

test("groups hand down colours, stipples and visibility, and brightnesses add up", () => {
  const { layers, order, stipples, notes } = read(MIXED);
  expect(order).toEqual(["1/0", "2/0", "3/0"]);
  expect(layers).toMatchObject([
    { name: "Gâte & poly", group: "Front end", colour: "#ff2929", frame: "#a67862", hidden: false },
    { name: "fence", group: "Front end / Marks", stipple: ["xxx..", "x...."], frame: "#2060a0", hidden: true },
    { group: "", colour: "#5a2d16", frame: "#804020", stipple: ["xx..", "x..."] },
  ]);
  expect(layers[0].stipple?.slice(0, 2)).toEqual(["x.......", ".x......"]);
  expect([stipples.map(({ name }) => name), notes]).toEqual([["corner", "flag"], []]);
});

test("what is not drawn is still written back", () => {
  const edits = read(MIXED);
  const text = writeLyp(applyEdits([], edits), edits);
  expect(text).toContain("<name>Gâte &amp; poly - 1/0</name>");
  expect(read(text).layers[2].foreign).toEqual({ "line-style": "***.", width: "3", valid: "false" });
  expect(read(text).stipples).toEqual(edits.stipples);
});

test("names and wildcards find the layout's layers, and a plain entry wins over both", () => {
  const known = [styleOf("7/0"), styleOf("7/1"), styleOf("8/0", "Metal1"), styleOf("9/0"), styleOf("CMF")];
  const sources = ["7/*@1", "7/1 [#1==2]@1", "7/1@1", "metal1@1", "cmf", "'new one'@1", "7/1@2", "*/*@*"];
  const text = listing(
    ...sources.map((source, at) => `<fill-color>#00000${at}</fill-color><source>${source}</source>`),
  );
  const { layers, notes } = read(text, known);
  expect(layers.map(({ key, colour }) => `${key} ${colour?.at(-1)}`)).toEqual([
    "7/0 0",
    "7/1 2",
    "8/0 3",
    "CMF 4",
    "new one 5",
    "9/0 7",
  ]);
  expect(notes).toEqual(["a.lyp: entries that repeat a layer, or name none, are left out: line 3, line 8"]);
});

test("the first of several tabs is used, and a stipple that is not defined is told of", () => {
  const tab = listing("<dither-pattern>C4</dither-pattern><source>1/0</source>");
  const { layers, notes } = read(
    `<layer-properties-tabs>${tab}${listing("<source>2/0</source>")}</layer-properties-tabs>`,
  );
  expect(layers).toMatchObject([{ key: "1/0", stipple: undefined }]);
  expect(notes).toEqual([expect.stringContaining("2 tabs"), expect.stringContaining("does not define C4")]);
});

test.each([
  ["", "a.lyp: not a KLayout layer properties file"],
  ["<report-database/>", "a.lyp, line 1: not a KLayout layer properties file"],
  [listing(), "a.lyp: it lists no layers"],
  [MIXED.slice(0, 400), "not valid XML"],
  [listing("", "<fill-color>red</fill-color>"), 'a.lyp, line 3: fill-color is "red"'],
  [listing("<source>1/x</source>"), 'a.lyp, line 2: source is "1/x"'],
  [listing("<visible>perhaps</visible>"), "expected true or false"],
  [MIXED.replace("<line>*...</line>", "<line>*..</line>"), "line 39: the stipple has rows of different lengths"],
  [listing(...new Array(20_001).fill("")), "over the limit of 20000 layers"],
])("a bad file is refused with its place and cause (%#)", (text, message) => {
  expect(() => read(text)).toThrow(message);
});

const anyStipple = fc.integer({ min: 1, max: 9 }).chain((width) =>
  fc.array(fc.string({ unit: fc.constantFrom("x", "."), minLength: width, maxLength: width }), {
    minLength: 1,
    maxLength: 9,
  }),
);

test("a stipple's smallest repeat covers the plane as it does", () => {
  fc.assert(
    fc.property(anyStipple, (rows) => {
      const least = smallestRepeat(rows);
      expect(rows.map((row, y) => least[y % least.length].repeat(row.length / least[0].length))).toEqual(rows);
      expect(smallestRepeat([...rows, ...rows].map((row) => row.repeat(3)))).toEqual(least);
    }),
  );
});

test("any styles come back as they were written", () => {
  const text = fc.string({ unit: fc.constantFrom(..."aé<&\"'\\/@*(1"), minLength: 1, maxLength: 6 });
  const colour = fc.nat(0xffffff).map((value) => `#${value.toString(16).padStart(6, "0")}`);
  const style = fc.record({
    key: fc.oneof(
      fc.tuple(fc.nat(300), fc.nat(9)).map((numbers) => numbers.join("/")),
      text.map((name) => `L${name}`),
    ),
    name: fc.option(text, { nil: undefined }),
    group: fc.constantFrom(undefined, "A", "A / <b>", "C"),
    colour,
    frame: colour,
    stipple: anyStipple,
    hidden: fc.boolean(),
    faint: fc.constant(false),
  });
  const looks = (styles: LayerStyle[]): Map<string, unknown> =>
    new Map(
      styles.map(({ key, name, group, colour, frame, hidden, stipple }) => [
        key,
        [name, group, colour, frame, hidden, stippleKey(stipple)],
      ]),
    );
  fc.assert(
    fc.property(fc.uniqueArray(style, { selector: ({ key }) => key, minLength: 1 }), (styles) => {
      expect(looks(applyEdits([], read(writeLyp(styles, NO_EDITS))))).toEqual(looks(styles));
    }),
  );
});
