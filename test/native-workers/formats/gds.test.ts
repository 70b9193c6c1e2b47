import { expect, test } from "vitest";
import { readGds } from "../../../native-workers/formats/gds/read.ts";
import * as Gds from "../../../native-workers/formats/gds/records.ts";
import type { ByteSource } from "../../../native-workers/formats/reading.ts";
import { drawView, libraryOf, place } from "../../support/random-hierarchies.ts";
import { boxesOf, contentsOf, refusalOf, sampleLayout, shapesOf, viewOf, written } from "./layouts.ts";

const file = "in.gds";

function record(code: number, hex = ""): string {
  return `${(4 + hex.length / 2).toString(16).padStart(4, "0")}${code.toString(16).padStart(4, "0")}${hex}`;
}

const ints = (...values: number[]): string => values.map((it) => (it >>> 0).toString(16).padStart(8, "0")).join("");
const named = (code: number, text: string): string =>
  record(code, Buffer.from(text.padEnd(text.length + (text.length % 2), "\0"), "latin1").toString("hex"));
const cell = (name: string, ...elements: string[]): string =>
  record(Gds.BGNSTR, "00".repeat(24)) + named(Gds.STRNAME, name) + elements.join("") + record(Gds.ENDSTR);
const element = (code: number, ...records: string[]): string => record(code) + records.join("") + record(Gds.ENDEL);
const LAYER = record(Gds.LAYER, "0001") + record(Gds.DATATYPE, "0000");
const square = (size: number): string =>
  element(Gds.BOUNDARY, LAYER, record(Gds.XY, ints(0, 0, size, 0, size, size, 0, size, 0, 0)));
const reference = (name: string): string => element(Gds.SREF, named(Gds.SNAME, name), record(Gds.XY, ints(0, 0)));

function stream(...cells: string[]): Buffer {
  const header = record(Gds.HEADER, "0258") + record(Gds.UNITS, "3e4189374bc6a7f03944b82fa09b5a54");
  return Buffer.from(header + cells.join("") + record(Gds.ENDLIB), "hex");
}

function read(bytes: Buffer | ByteSource, notes: string[] = []): ReturnType<typeof readGds> {
  return readGds(bytes, { file, note: (note) => notes.push(note) });
}

/** Gives fewer bytes than it is asked for, as a disk may. */
function inPieces(bytes: Buffer): ByteSource {
  return { size: bytes.length, read: (into, position) => bytes.copy(into, 0, position, position + 70_001) };
}

test.each([
  ["4110000000000000", 1],
  ["c120000000000000", -2],
  ["4080000000000000", 0.5],
  ["425a000000000000", 90],
  ["0000000000000000", 0],
])("the real %s is %d, both ways", (hex, value) => {
  const view = new DataView(new ArrayBuffer(8));
  Gds.writeReal(view, 0, value);
  expect(Buffer.from(view.buffer).toString("hex")).toBe(hex);
  expect(Gds.readReal(view, 0)).toBe(value);
});

test("a file cut anywhere is refused with a byte offset that lies within it", () => {
  const bytes = written("gds", sampleLayout());
  for (let length = 0; length < bytes.length; length++) {
    const message = refusalOf(() => read(bytes.subarray(0, length)));
    expect(message).toMatch(/^in\.gds, byte \d+(, cell \w+)?: truncated/);
    expect(Number(/byte (\d+)/.exec(message)?.[1])).toBeLessThanOrEqual(length);
  }
});

test("a file read through the window gives the same cells, notes and offsets as one read whole", () => {
  const boxes = Array.from({ length: 9000 }, (_, x) => [x, 0, x + 1, 5]);
  const instances = boxes.map(([x]) =>
    place("leaf", { x, angle: 90 * (x % 4), mirror: x % 3 === 0 }, { name: `u${x}` }),
  );
  const library = libraryOf({ leaf: viewOf(sampleLayout(), "leaf"), top: drawView({ "1/0": boxes }, { instances }) });
  const bytes = written("gds", library);
  expect(contentsOf(read(inPieces(bytes)))).toEqual(contentsOf(library));
  for (const length of [262_144, 600_001, bytes.length - 4]) {
    const cut = bytes.subarray(0, length);
    expect(refusalOf(() => read(inPieces(cut)))).toBe(refusalOf(() => read(cut)));
  }
  const notes: string[] = [];
  read(inPieces(Buffer.concat([bytes, Buffer.alloc(600_000)])), notes);
  read(inPieces(Buffer.concat([bytes, Buffer.alloc(600_000), Buffer.of(1)])), notes);
  expect(notes).toEqual([`in.gds: what follows the ENDLIB record is left out (from byte ${bytes.length})`]);
});

test("records may come in any order, points in several records, and names in Latin-1", () => {
  const points = record(Gds.XY, ints(0, 0, 9, 0)) + record(Gds.XY, ints(9, 9, 0, 9, 0, 0));
  const library = read(stream(cell("Größe", element(Gds.BOUNDARY, points, LAYER))));
  expect(boxesOf(library, "1/0", "Größe")).toEqual([[0, 0, 9, 9]]);
});

test("a negative width is absolute, and its square ends still extend", () => {
  const records = [
    LAYER,
    record(Gds.PATHTYPE, "0002"),
    record(Gds.WIDTH, ints(-300)),
    record(Gds.XY, ints(0, 0, 0, 9)),
  ];
  const notes: string[] = [];
  const library = read(stream(cell("top", element(Gds.PATH, ...records))), notes);
  expect([...shapesOf(library, "1/0").paths]).toEqual([2, 300, 2, 0, 0, 0, 0, 0, 9]);
  expect(notes.join()).toContain("absolute path widths");
});

test("an array whose pitch is off the grid has each place rounded", () => {
  const records = [named(Gds.SNAME, "a"), record(Gds.COLROW, "00030001"), record(Gds.XY, ints(0, 0, 10, 0, 0, 0))];
  const { instances } = viewOf(read(stream(cell("a"), cell("top", element(Gds.AREF, ...records)))));
  const places = instances.flatMap(({ transform, repetition }) =>
    Array.from({ length: repetition?.columns ?? 1 }, (_, at) => transform.x + at * (repetition?.columnX ?? 0)),
  );
  expect(places).toEqual([0, 3, 7]);
});

test("a cell defined twice alike is read once, and one that is only placed is noted", () => {
  const notes: string[] = [];
  const library = read(stream(cell("a", square(1)), cell("a", square(1)), cell("top", reference("b"))), notes);
  expect([...library.cells.keys()]).toEqual(["a", "top"]);
  expect(notes).toEqual([expect.stringContaining("defined twice alike"), "in.gds: placed but not defined: b"]);
});

test.each([
  [
    [cell("a", square(1)), cell("a", square(2))],
    "byte 156, cell a: the cell is already defined, differently, at byte 54",
  ],
  [[cell("a", reference("b")), cell("b", reference("a"))], "cell a contains itself (a > b > a)"],
  [[cell("a", element(Gds.BOUNDARY, record(Gds.XY, ints(0, 0))))], "BOUNDARY element has no LAYER record"],
  [[cell("a", element(Gds.PATH, LAYER, record(Gds.XY, ints(1))))], "holds part of a point"],
  [[cell("a", "00000000")], "impossible record length 0"],
  [[square(1)], "unexpected BOUNDARY record in the library's header"],
])("bad structure %# is refused", (cells, reason) => {
  expect(refusalOf(() => read(stream(...cells)))).toContain(reason);
});
