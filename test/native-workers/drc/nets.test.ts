import { expect, test } from "vitest";
import type { Library } from "../../../core/cells/library.ts";
import type { Marker } from "../../../core/marker.ts";
import { drawView, libraryOf, place } from "../../support/random-hierarchies.ts";
import { check, deckOf } from "./checking.ts";

const [DIFFUSION, POLY, CUT, LOWER, VIA, UPPER] = ["1/0", "2/0", "3/0", "4/0", "5/0", "6/0"];
const PROCESS = {
  layers: { diff: 1, poly: 2, cut: 3, m1: 4, via: 5, m2: 6, mark: 7 },
  supplies: { power: "vdd" },
  conductors: { junction: "diff - poly", poly: null, cut: { role: "cut" }, m1: null, via: { role: "cut" }, m2: null },
  connections: [
    { from: "cut", to: ["junction", "poly", "m1"] },
    { from: "via", to: ["m1", "m2"] },
  ],
};

async function markersOf(library: Library, sentence: string): Promise<readonly Marker[]> {
  return (await check(library, deckOf([sentence], PROCESS))).violations;
}

test("a gap counts by the nets on its sides, which may join in another cell and differ by instance", async () => {
  const library = libraryOf({
    pair: drawView({
      [LOWER]: [
        [0, 0, 2, 10],
        [4, 0, 6, 10],
      ],
    }),
    strap: drawView({
      [VIA]: [
        [0, 8, 2, 10],
        [4, 8, 6, 10],
      ],
      [UPPER]: [[0, 8, 6, 10]],
    }),
    top: drawView(
      {},
      { instances: [place("pair"), place("strap"), place("pair", { x: 100, angle: 90 }), place("pair", { x: 200 })] },
    ),
  });
  expect(await markersOf(library, "space m1 >= 3 unconnected")).toMatchObject([
    { cell: "pair", box: [2, 0, 4, 10], count: 2, placed: { box: [90, 2, 100, 4] } },
  ]);
  expect(await markersOf(library, "space m1 >= 3 connected")).toMatchObject([
    { count: 1, placed: { box: [2, 0, 4, 10] } },
  ]);
});

test("a rule may be about the part of a layer that is on a named net", async () => {
  const top = drawView(
    {
      [UPPER]: (shapes) => {
        shapes.addBox(0, 0, 9, 9);
        shapes.addLabel({ text: "VDD", x: 1, y: 1 });
      },
      [VIA]: [[0, 0, 2, 2]],
    },
    { instances: [place("wire"), place("wire", { y: 20 })] },
  );
  const library = libraryOf({ wire: drawView({ [LOWER]: [[0, 0, 30, 3]] }), top });
  for (const name of ["vdd", "power", "'v*'"]) {
    expect(await markersOf(library, `width net(m1, ${name}) >= 5`)).toMatchObject([{ box: [0, 0, 30, 3] }]);
  }
  expect(await markersOf(library, "width net(m1, gnd) >= 5")).toEqual([]);
  expect(await markersOf(library, "width m1 - net(m1, power) >= 5")).toMatchObject([
    { count: 1, placed: { box: [0, 20, 30, 23] } },
  ]);
});

/** A gate of area 4 under a wire of metal 1, drawn twice over, that is 2 wide. */
function antenna(length: number, more: Record<string, number[][]> = {}): Library {
  const gate = drawView({ [DIFFUSION]: [[-3, -6, 5, -4]], [POLY]: [[0, -8, 2, 2]], [CUT]: [[0, 0, 2, 2]] });
  const block = drawView(
    {
      [LOWER]: [
        [0, 0, length, 2],
        [0, 0, length, 2],
      ],
    },
    { instances: [place("gate")] },
  );
  const top = drawView(more, { instances: [place("block"), place("block", { y: 100, mirror: true })] });
  return libraryOf({ gate, block, top });
}

test("an antenna is measured merged, by area or by side wall, and blamed on the cell that holds its net", async () => {
  expect(await markersOf(antenna(100), "antenna m1, poly & diff <= 50")).toEqual([]);
  expect(await markersOf(antenna(101), "antenna m1, poly & diff <= 50")).toMatchObject([
    { cell: "block", box: [0, 0, 101, 2], count: 2, measured: 50.5, required: 50, quantity: "ratio" },
  ]);
  expect(await markersOf(antenna(98), "antenna m1, poly & diff <= 25 thickness 0.5")).toEqual([]);
  expect(await markersOf(antenna(99), "antenna m1, poly & diff <= 25 thickness 0.5")).toMatchObject([
    { measured: 25.25 },
  ]);
});

test("a diode relieves an antenna only if it is connected by the time of that etch", async () => {
  const diode = { [DIFFUSION]: [[120, 0, 122, 2]], [CUT]: [[120, 0, 122, 2]] };
  const direct = antenna(110, { ...diode, [LOWER]: [[110, 0, 122, 2]] });
  const bridged = antenna(110, {
    ...diode,
    [LOWER]: [[120, 0, 122, 2]],
    [VIA]: [
      [108, 0, 110, 2],
      [120, 0, 122, 2],
    ],
    [UPPER]: [[108, 0, 122, 2]],
  });
  const counted = async (library: Library, relief: string): Promise<number[]> =>
    (await markersOf(library, `antenna m1, poly & diff <= 50 ${relief}`))
      .flatMap(({ count, required = 0 }) => Array(count).fill(required))
      .sort();
  expect(await counted(direct, "diode (diff - poly) credit 2 bonus 3")).toEqual([50]);
  expect(await counted(direct, "diode (diff - poly) credit 2 bonus 2")).toEqual([50, 60]);
  expect(await counted(direct, "short (diff - poly)")).toEqual([50]);
  expect(await counted(bridged, "diode (diff - poly) bonus 1000")).toEqual([50, 50]);
});

test.each([
  ["antenna m1, grow(poly, 1) <= 50", "may use only & - + and ^"],
  ["space mark >= 3 connected", "line 1: rule space mark >= 3 connected needs nets"],
  ["antenna m1, poly <= 50 bonus 3", 'need "diode"'],
  ["density m1 <= 50 window 10 step 3", "must be a multiple"],
  ["width net(m1 & m2, vdd) >= 1", "takes a drawn layer"],
])("%s is refused", (sentence, message) => {
  expect(() => deckOf([sentence], PROCESS)).toThrow(message);
});
