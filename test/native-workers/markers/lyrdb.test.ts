import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError } from "../../../core/input-error.ts";
import { type Marker, sitesOf } from "../../../core/marker.ts";
import { readLyrdb } from "../../../native-workers/markers/read-lyrdb.ts";
import { writeLyrdb } from "../../../native-workers/markers/write-lyrdb.ts";

const written = (markers: readonly Marker[]): string =>
  [...writeLyrdb({ description: "d", top: "top", markers })].join("");

test("markers come back as they were written, whatever their names", () => {
  const anyName = fc.string({ unit: fc.constantFrom(..."a.'\"\\<>&:µ/ ]"), maxLength: 6 }).map((text) => `x${text}x`);
  const anyLength = fc.integer({ min: -5000, max: 5000 }).map((units) => units / 1000);
  const anyMarker = fc
    .record(
      {
        rule: anyName,
        cell: anyName,
        count: fc.integer({ min: 1, max: 1e9 }),
        at: anyLength,
        sides: fc.nat(2),
        measured: fc.constantFrom(0, 1e-7, 0.125),
        waived: fc.constant(true),
        visited: fc.constant(true),
        comment: anyName,
      },
      { requiredKeys: ["rule", "cell", "count", "at", "sides"] },
    )
    .map(({ at, sides, ...rest }): Marker => {
      const edges = [
        [at, -7, 6, 8],
        [6, -7, 6, 8],
      ].slice(0, sides) as unknown as Marker["edges"];
      return { ...rest, box: [at, -7, 6, 8], ...(sides > 0 && { edges }) };
    });
  fc.assert(
    fc.property(fc.array(anyMarker), (markers) => {
      expect(readLyrdb(written(markers), "m.lyrdb")).toEqual({ description: "d", top: "top", markers, skipped: [] });
    }),
  );
});

test("a folded marker is written place by place", () => {
  const lattice = { columns: 3, rows: 2, stepX: 0.1, stepY: 5 };
  const folded: Marker = { rule: "r", cell: "top", box: [0.1, 0, 0.15, 1], count: 12, lattice };
  const { markers } = readLyrdb(written([folded]), "m.lyrdb");
  expect(markers).toEqual([...sitesOf(folded)]);
  expect(markers[5]).toMatchObject({ box: [0.3, 5, 0.35, 6], count: 2 });
});

const FOREIGN = `
<?xml version="1.0" encoding="utf-8"?>
<report-database><top-cell>chip</top-cell>
 <categories><category><name>metal</name><categories>
  <category><name>m.1</name><description>too thin</description></category></categories></category></categories>
 <cells><cell><name>chip</name></cell><cell><name>bit</name><variant>1</variant>
  <references><ref><parent>chip</parent><trans>m45 *1 10,20</trans></ref></references></cell></cells>
 <items>
  <item><category>metal.'m.1'</category><cell>bit:1</cell><values><value>polygon: (0,0;0,2;1,0)</value></values></item>
  <item><category>b</category><cell>chip</cell><values><value>polygon: (0,0;0,3;3,3;3,0/1,1;2,1;2,2)</value>
   <value>text: 'see &lt;7,8>'</value><value>label: ('1,2',r0 5,-1)</value></values></item>
  <item><category>b</category><cell>chip</cell><values><value>text: 'too empty'</value></values></item>
  <item><category>b</category><cell>chip</cell><values><value>box: (0,0;1)</value></values></item>
 </items>
</report-database>`;

test("another tool's file is loaded as far as it is valid, and the rest is explained", () => {
  const { markers, skipped } = readLyrdb(FOREIGN, "m.lyrdb");
  expect(markers).toMatchObject([
    {
      rule: "metal.m.1",
      cell: "bit",
      message: "too thin",
      box: [0, 0, 1, 2],
      placed: { top: "chip", box: [10, 20, 12, 21] },
    },
    { rule: "b", message: "see <7,8>", box: [0, -1, 5, 3] },
  ]);
  expect(markers.map(({ edges }) => edges?.length)).toEqual([3, undefined]);
  expect(skipped).toEqual([
    'line 12: it has no shape, only the text "too empty"',
    'line 13: "box: (0,0;1)" is not a valid box',
  ]);
});

test("a file that is cut short, or is other XML, is refused with its line", () => {
  expect(() => readLyrdb(FOREIGN.slice(0, 300), "m.lyrdb")).toThrow(/^m\.lyrdb, line 6: not valid XML/);
  expect(() => readLyrdb("<svg/>", "m.lyrdb")).toThrow("not a marker file");
  expect(() => readLyrdb("", "m.lyrdb")).toThrow(InputError);
});

test("a damaged file gives markers or an input error", () => {
  const anyDamage = fc.array(
    fc.tuple(fc.nat(FOREIGN.length), fc.nat(9), fc.constantFrom("", "1e999", "<", "'", "-", ";", "bit:1")),
    { minLength: 1, maxLength: 3 },
  );
  fc.assert(
    fc.property(anyDamage, (damage) => {
      const text = damage.reduce(
        (whole, [at, length, patch]) => whole.slice(0, at) + patch + whole.slice(at + length),
        FOREIGN,
      );
      try {
        expect(
          readLyrdb(text, "m.lyrdb")
            .markers.flatMap(({ box }) => box)
            .every(Number.isFinite),
        ).toBe(true);
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
    }),
    { numRuns: 1000 },
  );
});
