/** Seeded damage to files of our own. Each gives an input error, or a library that every writer takes or refuses. */
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { countPlacements, type Library } from "../../../core/cells/library.ts";
import { InputError } from "../../../core/input-error.ts";
import { decodeText } from "../../../core/text.ts";
import { loadTechnology } from "../../../main/technologies.ts";
import { readCif } from "../../../native-workers/formats/cif/read.ts";
import { readGds } from "../../../native-workers/formats/gds/read.ts";
import { gunzipIfZipped } from "../../../native-workers/formats/inflate.ts";
import { applyLayerMap, parseLayerMap } from "../../../native-workers/formats/layers/layer-map.ts";
import { parseMagic } from "../../../native-workers/formats/magic/parse.ts";
import { magicLibrary } from "../../../native-workers/formats/magic/read.ts";
import { Notes } from "../../../native-workers/formats/notes.ts";
import { readOasis } from "../../../native-workers/formats/oasis/read.ts";
import { summariseLibrary } from "../../../native-workers/formats/summary.ts";
import { SAMPLE_MAGIC, sampleLayout, viewOf, written } from "./layouts.ts";
import { anyWay, bits, oasisFile, rectangle, signed } from "./oasis-bytes.ts";

const file = "fuzz";
const technology = loadTechnology("scmos");
const sample = sampleLayout();
/** Spelling out more than this is slow without being wrong. */
const MOST_CIF_CALLS = 1000;

const PLAIN_OASIS = oasisFile(
  [13, 0, rectangle([8, 0, 1, anyWay(30, 1), anyWay(-2, 40)]), 16, rectangle([11, 0, 10, anyWay(-3, 4)])],
  [21, bits("00100000"), 4, 2, anyWay(7, 1), anyWay(-3, 5), 28, bits("00100110"), 0, 9, 5, 14, 0, 29],
  [22, bits("11100000"), 4, bits("1011"), signed(3), 0, 1, signed(50), 26, bits("11100000"), 4, 40, 10],
  [23, 0, signed(3), signed(-5), 27, bits("00100000"), 6, 19, bits("01100111"), 0, 1, 2, 0],
  [14, "top", 18, bits("11001111"), 0, 0, 2, 4, 45, 2, 1, 0, 0, 30, 40, 28, bits("00100110"), 0, 8, 61, 14, 0],
  [3, "leaf", 5, "A", 7, "S_GDS_PROPERTY", 9, "u1", 11, "metal", 3, 1, 0],
);
const CIF = `${written("cif", sample)}`.replace(
  /E\n$/,
  "L A; 98 1; W 2 0 0 9 0; R 4 1 1; B 4 2 0 0 1 1; 93 2 5 2 5; C 1; E",
);
const MAP = "1/0 : metal1 (68/20)\n2-9/* : *+100/*\n+1/0 : 7/0\n-2/5\npoly drawing 66 20\n";

const PARSERS: [name: string, sound: Buffer, parse: (bytes: Buffer) => Library][] = [
  ["GDSII", written("gds", sample), (bytes) => readGds(bytes, { file })],
  ["gzip", gzipSync(written("gds", sample)), (bytes) => readGds(gunzipIfZipped(bytes, file), { file })],
  ["OASIS", PLAIN_OASIS, (bytes) => readOasis(bytes, { file })],
  ["compressed OASIS", written("oas", sample), (bytes) => readOasis(bytes, { file })],
  ["CIF", Buffer.from(CIF), (bytes) => readCif(decodeText(bytes, file), { file })],
  [
    "Magic",
    Buffer.from(SAMPLE_MAGIC),
    (bytes) => magicLibrary([parseMagic(decodeText(bytes, file), { file }, new Notes(file))], { file, technology }),
  ],
  ["a layer map", Buffer.from(MAP), (bytes) => applyLayerMap(sample, parseLayerMap(decodeText(bytes, file), file))],
];

function anyDamage(sound: Buffer): fc.Arbitrary<Buffer> {
  // Damage to OASIS's padding would test nothing.
  const at = fc.noBias(fc.nat(sound.findLastIndex((byte) => byte !== 0)));
  const inserted = fc.oneof(
    fc.uint8Array({ maxLength: 2 }),
    fc.constantFrom([0], [0xff], [0x7f, 0xff, 0xff, 0xff], [0x80, 0, 0, 0]).map((bytes) => Uint8Array.from(bytes)),
    fc.constantFrom("0", "-", "9", "99999999999", " ", ";", "\n").map((text) => Buffer.from(text)),
    fc.tuple(at, fc.nat(40)).map(([start, length]) => sound.subarray(start, start + length)),
  );
  const edit = fc.tuple(at, inserted, fc.option(fc.nat(6), { freq: 2 }));
  return fc.array(edit, { minLength: 1, maxLength: 3 }).map((edits) =>
    edits.reduce((bytes, [start, added, removed]) => {
      return Buffer.concat([bytes.subarray(0, start), added, bytes.subarray(start + (removed ?? added.length))]);
    }, sound),
  );
}

function unlessRefused<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    expect(error.place?.file).toBeDefined();
    return undefined;
  }
}

test.each(PARSERS)("damaged %s gives a result or an input error", (_, sound, parse) => {
  expect(parse(sound).cells.size).toBeGreaterThan(0);
  let refused = 0;
  fc.assert(
    fc.property(anyDamage(sound), (bytes) => {
      const library = unlessRefused(() => parse(bytes));
      if (!library) {
        refused++;
        return;
      }
      expect(summariseLibrary(library).cells).toHaveLength(library.cells.size);
      const gds = unlessRefused(() => written("gds", library));
      if (gds) expect(readGds(gds, { file }).cells.size).toBe(library.cells.size);
      const oasis = unlessRefused(() => written("oas", library));
      if (oasis) unlessRefused(() => readOasis(oasis, { file }));
      const instances = [...library.cells.keys()].flatMap((name) => viewOf(library, name).instances);
      if (instances.every((it) => countPlacements(it) < MOST_CIF_CALLS)) unlessRefused(() => written("cif", library));
    }),
    { numRuns: 6 * (fc.readConfigureGlobal().numRuns ?? 100) },
  );
  expect(refused).toBeGreaterThan(0);
});
