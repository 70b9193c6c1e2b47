import { crc32 } from "node:zlib";
import { expect, test } from "vitest";
import type { Library } from "../../../core/cells/library.ts";
import { signedArea } from "../../../core/geometry/polygons.ts";
import { readOasis } from "../../../native-workers/formats/oasis/read.ts";
import { boxesOf, refusalOf, sampleLayout, shapesOf, viewOf, written } from "./layouts.ts";
import { anyWay, bits, block, encode, type Field, oasisFile, rectangle, START, signed } from "./oasis-bytes.ts";

const file = "in.oas";
const read = (...records: Field[]): Library => readOasis(oasisFile(...records), { file });
const TOP: Field = [14, "top"];

const REPETITIONS: [type: number, fields: Field, places: string][] = [
  [1, [0, 0, 30, 40], "0,0 30,0 0,40 30,40"],
  [2, [1, 30], "0,0 30,0 60,0"],
  [3, [0, 40], "0,0 0,40"],
  [4, [1, 5, 7], "0,0 5,0 12,0"],
  [5, [1, 10, 5, 7], "0,0 50,0 120,0"],
  [6, [1, 5, 7], "0,0 0,5 0,12"],
  [7, [1, 10, 5, 7], "0,0 0,50 0,120"],
  [8, [0, 0, anyWay(30, 1), anyWay(-2, 40)], "0,0 30,1 -2,40 28,41"],
  [9, [1, 16 * 5 + 2 * 5], "0,0 -5,5 -10,10"],
  [10, [1, anyWay(3, -4), 16 * 6 + 2 * 2], "0,0 3,-4 -3,-4"],
  [11, [0, 10, anyWay(-3, 4)], "0,0 -30,40"],
];

test.each(REPETITIONS)("repetition %i places shapes, texts and cells, and can be reused", (type, fields, places) => {
  const text = [19, bits("01011111"), "A", 1, 2, signed(100), signed(200), 0];
  const library = read(TOP, rectangle([type, fields]), text, [17, bits("10111000"), "a", signed(100), signed(200), 0]);
  const placed = viewOf(library).instances.flatMap(({ transform: { x, y }, repetition }) => {
    const { columns = 1, rows = 1, columnX = 0, columnY = 0, rowX = 0, rowY = 0 } = repetition ?? {};
    return Array.from({ length: columns * rows }, (_, at) => {
      const [column, row] = [at % columns, Math.floor(at / columns)];
      return [x + column * columnX + row * rowX, y + column * columnY + row * rowY];
    });
  });
  for (const points of [boxesOf(library, "1/2"), shapesOf(library, "1/2").labels.map(({ x, y }) => [x, y]), placed]) {
    expect(points.map(([x, y]) => `${x - 100},${y - 200}`).join(" ")).toBe(places);
  }
});

test.each<[number, Field, number[]]>([
  [0, [4, [9, 5, -4, 3].map(signed)], [0, 0, 9, 0, 9, 5, 5, 5, 5, 8, 0, 8]],
  [1, [4, [9, 5, -4, 3].map(signed)], [0, 0, 0, 9, 5, 9, 5, 5, 8, 5, 8, 0]],
  [2, [4, 4 * 9, 4 * 5 + 1, 4 * 4 + 2, 4 * 5 + 2], [0, 0, 9, 0, 9, 5, 5, 5, 0, 5]],
  [3, [2, 8 * 6 + 4, 8 * 6 + 7], [0, 0, 6, 6, 12, 0]],
  [4, [2, anyWay(7, 1), anyWay(-3, 5)], [0, 0, 7, 1, 4, 6]],
  [5, [2, anyWay(7, 1), anyWay(-3, 5)], [0, 0, 7, 1, 11, 7]],
])("point list %i gives its polygon, and can be reused", (type, fields, points) => {
  const library = read(TOP, [21, bits("00100011"), 1, 2, type, fields], [21, bits("00010000"), signed(1)]);
  const moved = points.map((value, at) => value + 1 - (at % 2));
  expect([...shapesOf(library, "1/2").polygons]).toEqual([points.length / 2, ...points, points.length / 2, ...moved]);
});

test("each of the 26 compact trapezoids has the area that its figure gives", () => {
  const areas = Array.from({ length: 26 }, (_, type) => {
    const [width, height] = type >= 8 && type < 16 ? [10, 40] : [40, 10];
    const { boxes, polygons } = shapesOf(read(TOP, [26, bits("11100011"), 1, 2, type, width, height]), "1/2");
    return boxes.length > 0 ? boxes[2] * boxes[3] : Math.abs(signedArea(polygons.subarray(1)));
  });
  const trapezoids = [350, 350, 350, 350, 300, 300, 300, 300];
  expect(areas).toEqual([...trapezoids, ...trapezoids, 800, 800, 800, 800, 100, 100, 1600, 1600, 400, 1600]);
});

test("trapezoids lean as their deltas say, and a circle stays exact", () => {
  const library = read(TOP, [23, bits("01100011"), 1, 2, 40, 10, signed(3), signed(-5)], [27, bits("00100000"), 6]);
  expect([...shapesOf(library, "1/2").polygons]).toEqual([4, 3, 10, 35, 10, 40, 0, 0, 0]);
  expect([...shapesOf(library, "1/2").paths]).toEqual([1, 12, 1, 0, 0, 0, 0]);
});

test("fields that are left out keep their values, and positions add up in relative mode", () => {
  const again = [20, bits("00010000"), signed(7)];
  const library = read(
    TOP,
    rectangle(),
    again,
    16,
    again,
    [20, bits("11000000"), 3],
    [20, bits("01000000"), 5],
    15,
    again,
  );
  expect(boxesOf(library, "1/2").map(String)).toEqual([
    "100,200,110,220",
    "7,200,17,220",
    "14,200,24,220",
    "14,200,17,203",
    "14,200,19,203",
    "7,200,12,203",
  ]);
});

test("a path's ends are flush, half its width, stated, or as before", () => {
  const first = [22, bits("11100011"), 1, 2, 4, bits("0101"), 0, 1, signed(50)];
  const library = read(
    TOP,
    first,
    [22, bits("10000000"), bits("1010")],
    [22, bits("10000000"), bits("0011"), signed(-2)],
  );
  const { paths } = shapesOf(library, "1/2");
  expect([0, 9, 18].map((at) => paths.subarray(at + 1, at + 5).join())).toEqual(["8,0,0,0", "8,2,0,0", "8,4,4,-2"]);
});

test.each<[Field, number]>([
  [[0, 30], 30],
  [[1, 30], 330],
  [[2, 4], 0.25],
  [[3, 4], 359.75],
  [[4, 45, 2], 22.5],
  [[5, 45, 2], 337.5],
  [[6, Buffer.from(Float32Array.of(1.5).buffer)], 1.5],
  [[7, Buffer.from(Float64Array.of(0.1).buffer)], 0.1],
])("real %# is read as an angle", (real, angle) => {
  const [{ transform }] = viewOf(read(TOP, [18, bits("10000111"), "a", 0, 2, real])).instances;
  expect(transform).toEqual({ x: 0, y: 0, angle, mirror: true, magnification: 2 });
});

const USES: Field = [
  [13, 1],
  [17, bits("11000000"), 0],
  [28, bits("00100111"), 0, 8, 61, 14, 0],
  [28, bits("00100110"), 1, 9, signed(-3), 10, "inline"],
  [17, bits("00000010")],
  [28, bits("00100100"), "own", 8, 61, 10, "no name"],
  [19, bits("01100011"), 0, 1, 2],
  29,
  [13, 0],
];
const IN_ORDER: Field = [3, "leaf", 3, "top", 5, "A", 7, "S_GDS_PROPERTY", 7, "mine", 9, "u1"];
const NUMBERED: Field = [4, "top", 1, 4, "leaf", 0, 6, "A", 0, 8, "mine", 1, 8, "S_GDS_PROPERTY", 0, 10, "u1", 0];

test.each<[string, Field]>([
  ["come first", [IN_ORDER, USES]],
  ["come last", [USES, IN_ORDER]],
  ["state their numbers", [USES, NUMBERED]],
  ["lie in compressed blocks, between pads", [0, block(USES), 0, block([]), block(IN_ORDER)]],
])("name tables may %s", (_, records) => {
  const library = read(records);
  const own = [{ name: "own", value: [61, "no name"] }];
  expect(viewOf(library).instances).toMatchObject([
    { cell: "leaf", name: "u1", properties: [{ name: "mine", value: [-3, "inline"] }] },
    { cell: "leaf", transform: { angle: 90 }, properties: own },
  ]);
  expect(viewOf(library).instances[1].name).toBeUndefined();
  expect(shapesOf(library, "1/2")).toMatchObject({ labels: [{ text: "A" }], notes: [{ index: 0, properties: own }] });
});

test("names may have very large numbers, and name ranges of layers", () => {
  const library = read([13, 2 ** 40], rectangle(), [4, "top", 2 ** 40], [11, "low", 1, 5, 0]);
  expect([...library.layerNames]).toEqual([["1/2", "low"]]);
  expect(boxesOf(library, "1/2")).toHaveLength(1);
});

test("modal variables last across compressed blocks, and a cell leaves nothing to the next", () => {
  const library = read(TOP, block(rectangle()), block([20, 0]), [14, "next"], rectangle([2, 0, 50]));
  expect([boxesOf(library, "1/2").length, boxesOf(library, "1/2", "next").length]).toEqual([2, 2]);
});

test("a signature is checked", () => {
  const body = encode([START, TOP, rectangle(), 2, "\0".repeat(248), 1]);
  const signature = Buffer.from(Uint32Array.of(crc32(body)).buffer);
  expect(readOasis(Buffer.concat([body, signature]), { file }).cells.size).toBe(1);
  body[body.indexOf("top")] ^= 1;
  expect(refusalOf(() => readOasis(Buffer.concat([body, signature]), { file }))).toContain("CRC does not match");
});

test.each<[Field, string]>([
  [[TOP, rectangle(), [14, "next"], [20, 0]], "byte 55, cell next: a record reuses the layer before any is given"],
  [[TOP, rectangle([0])], "a repetition is reused before any is given"],
  [[TOP, rectangle([12])], "unknown type of repetition 12"],
  [[TOP, rectangle([2, 1, 2 ** 30])], "beyond the range of 32-bit"],
  [rectangle(), "an element lies outside any cell"],
  [[13, 7], "byte 34: no CELLNAME record has the number 7"],
  [[3, "a", 4, "b", 5], "with and without numbers are mixed"],
  [[TOP, TOP], "already defined at byte 34"],
  [[TOP, 17, bits("10000000"), "top"], "cell top contains itself"],
  [block(block(TOP)), "in a compressed block, another compressed block"],
  [[34, 0, 9, 2, Buffer.of(0xff, 0xff)], "damaged compressed block"],
  [35, "unknown record type 35"],
])("bad file %# is refused", (records, reason) => {
  expect(refusalOf(() => read(records))).toContain(reason);
});

test("a file cut anywhere is refused with a byte offset", () => {
  const bytes = written("oas", sampleLayout());
  for (let length = 0; length < bytes.length; length++) {
    expect(refusalOf(() => readOasis(bytes.subarray(0, length), { file }))).toMatch(/^in\.oas, byte \d+.*truncated/);
  }
});
