/** Small files that would unfold to more than any machine holds, and legal ones that defeat recursion. */
import { deflateRawSync, gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import type { View } from "../../../core/cells/library.ts";
import { loadTechnology } from "../../../main/technologies.ts";
import { readCif } from "../../../native-workers/formats/cif/read.ts";
import { readGds } from "../../../native-workers/formats/gds/read.ts";
import { writeGds } from "../../../native-workers/formats/gds/write.ts";
import { gunzipIfZipped } from "../../../native-workers/formats/inflate.ts";
import { parseMagic } from "../../../native-workers/formats/magic/parse.ts";
import { magicLibrary } from "../../../native-workers/formats/magic/read.ts";
import { Notes } from "../../../native-workers/formats/notes.ts";
import { readOasis } from "../../../native-workers/formats/oasis/read.ts";
import { summariseLibrary } from "../../../native-workers/formats/summary.ts";
import { PIECE_BYTES } from "../../../native-workers/formats/writing.ts";
import { drawView, libraryOf, place } from "../../support/random-hierarchies.ts";
import { refusalOf, viewOf, written } from "./layouts.ts";
import { bits, type Field, oasisFile, rectangle } from "./oasis-bytes.ts";

const file = "bomb";
const MILLION_SQUARED: Field = [1, 1e6, 1e6, 1, 1];

test("gzip is not inflated past the limit for its size", () => {
  const member = gzipSync(Buffer.alloc(2 ** 24));
  const bomb = Buffer.concat(Array(64).fill(member));
  expect(refusalOf(() => gunzipIfZipped(bomb, file))).toMatch(/^bomb: inflates past \d+ MiB/);
});

test.each<[string, Field, string]>([
  ["boxes", rectangle(MILLION_SQUARED), "unfolds past 512 MiB"],
  ["polygons", [21, bits("00100111"), 1, 2, 3, 2, 52, 55, MILLION_SQUARED], "unfolds past 512 MiB"],
  ["texts", [19, bits("01000111"), "A", 1, 2, MILLION_SQUARED], "over the limit of 20 million"],
  ["points", [21, bits("00100011"), 1, 2, 4, 2 ** 40], "truncated list"],
  ["a string", [14, 2 ** 40], "truncated string"],
  ["an integer", [13, Buffer.alloc(40, 0xff)], "wider than 64 bits"],
  ["a block's stated size", [34, 0, 2 ** 33, 1, 0], "the blocks inflate past 256 MiB"],
])("OASIS cannot ask for too much through %s", (_, records, reason) => {
  expect(refusalOf(() => readOasis(oasisFile([14, "top"], records), { file }))).toContain(reason);
});

test("an OASIS block is not inflated past the size that it states", () => {
  const deflated = deflateRawSync(Buffer.alloc(2 ** 22));
  const bytes = oasisFile([34, 0, 100, deflated.length, deflated]);
  expect(refusalOf(() => readOasis(bytes, { file }))).toContain("should hold 100 bytes, but holds more");
});

test.each(["L", "94"])("an endless %s command is refused before it is split into words", (command) => {
  const text = `${command}${" a".repeat(2 ** 17)}; E`;
  expect(refusalOf(() => readCif(text, { file }))).toContain("line 1: a layer or extension is over 131072 characters");
});

test("a Magic contact of absurd size is refused before its cuts are made", () => {
  const cell = parseMagic("magic\n<< m2c >>\nrect 0 0 9000000 9000000\n<< end >>", { file }, new Notes(file));
  const technology = loadTechnology("scmos");
  expect(refusalOf(() => magicLibrary([cell], { file, technology }))).toContain("unfolds past");
});

test("a huge array stays an array, and only CIF refuses it", () => {
  const repetition = { columns: 30_000, rows: 30_000, columnX: 2, columnY: 0, rowX: 0, rowY: 2 };
  const top = drawView({}, { instances: [place("leaf", {}, { repetition })] });
  const library = libraryOf({ leaf: drawView({ "1/0": [[0, 0, 1, 1]] }), top });
  expect(viewOf(readGds(written("gds", library), { file })).instances).toEqual(top.instances);
  expect(viewOf(readOasis(written("oas", library), { file })).instances).toEqual(top.instances);
  expect(refusalOf(() => written("cif", library))).toContain("over 20 million calls");
});

test("one large cell is written as GDSII in pieces, never whole", () => {
  const library = readOasis(oasisFile([14, "top"], rectangle([1, 300, 300, 20, 20])), { file });
  const sizes = Array.from(writeGds(library, { file }), ({ length }) => length);
  expect(sizes.length).toBeGreaterThan(4);
  expect(Math.max(...sizes)).toBeLessThan(2 * PIECE_BYTES);
});

test("nesting deeper than any stack is read, written and measured", () => {
  const depth = 15_000;
  const views: Record<string, View> = { c0: drawView({ "1/0": [[0, 0, 1, 1]] }) };
  for (let level = 1; level <= depth; level++) {
    views[`c${level}`] = drawView({}, { instances: [place(`c${level - 1}`, { x: 1 })] });
  }
  let library = readGds(written("gds", libraryOf(views)), { file });
  library = readOasis(written("oas", library), { file });
  library = readCif(written("cif", library).toString(), { file });
  expect(summariseLibrary(library).cells.at(-1)).toMatchObject({ name: `c${depth}`, box: [15, 0, 15.001, 0.001] });
});
