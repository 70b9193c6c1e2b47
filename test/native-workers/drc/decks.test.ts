/** The bundled rules that no peer judges. */
import { expect, test } from "vitest";
import { loadTechnology } from "../../../main/technologies.ts";
import { checkRules, chooseRules } from "../../../native-workers/drc/check.ts";
import { inlineRuntime } from "../../../native-workers/runtime.ts";
import { drawView, libraryOf, TOP } from "../../support/random-hierarchies.ts";

/** Boxes by layer name, in the technology's unit. */
type Drawn = Record<string, number[][]>;

const technologies = new Map(["nmos", "scmos", "sky130"].map((name) => [name, loadTechnology(name)]));

async function brokenRules(name: string, drawn: Drawn, group?: string): Promise<string[]> {
  const technology = technologies.get(name) ?? loadTechnology(name);
  const { layers, unit, dbu } = technology;
  const scaled = Object.entries(drawn).map(([layer, boxes]) => [
    layers.get(layer)?.key,
    boxes.map((box) => box.map((value) => Math.round((value * unit) / dbu))),
  ]);
  const rules = group ? technology.rules.filter((rule) => rule.group === group) : chooseRules(technology);
  const { violations, incomplete } = await checkRules(
    libraryOf({ top: drawView(Object.fromEntries(scaled)) }, dbu),
    TOP,
    technology,
    { rules },
    inlineRuntime(),
  );
  return [...new Set(violations.map(({ rule }) => rule)), ...incomplete].sort();
}

/** The textbook's inverter: a pull-down, a butting contact, and a depletion load that starts at that contact. */
const INVERTER: Drawn = {
  diffusion: [
    [0, 0, 2, 28],
    [-1, 0, 3, 4],
    [-1, 9, 3, 13],
    [-1, 24, 3, 28],
  ],
  poly: [
    [-4, 5, 4, 7],
    [-2, 12, 4, 23],
  ],
  implant: [[-1.5, 13, 3.5, 24.5]],
  cut: [
    [0, 1, 2, 3],
    [0, 10, 2, 14],
    [0, 25, 2, 27],
  ],
  metal: [
    [-6, 0, 8, 4],
    [-1, 9, 3, 15],
    [-6, 24, 8, 28],
  ],
};

test.each<[string, Drawn, string[]]>([
  ["an inverter", {}, []],
  ["a short end cap", { poly: [[-4, 5, 3, 7], INVERTER.poly[1]] }, ["gate.extension"]],
  ["a flush end cap", { poly: [[-4, 5, 2, 7], INVERTER.poly[1]] }, ["gate.extension"]],
  ["a tight implant", { implant: [[-1, 13, 3.5, 24.5]] }, ["implant.enclosure"]],
  ["an implant near a switch", { implant: [[-1.5, 8, 3.5, 24.5]] }, ["implant.gate"]],
  ["a cut near a gate", { poly: [[-4, 4.5, 4, 6.5], INVERTER.poly[1]] }, ["cut.gate", "poly.diffusion"]],
  ["a cut on a gate", { cut: [[0, 18, 2, 20]], metal: [[-1, 17, 3, 21]] }, ["cut.butting"]],
  ["a bare cut", { metal: INVERTER.metal.slice(1) }, ["cut.metal"]],
])("nmos: %s", async (name, change, broken) => {
  const found = await brokenRules("nmos", { ...INVERTER, ...change });
  // A gate with a cut in it breaks other rules too.
  if (name === "a cut on a gate") expect(found).toEqual(expect.arrayContaining(broken));
  else expect(found).toEqual(broken);
});

test("nmos: a bent gate needs room round its corner, and a buried contact is no gate", async () => {
  const bent = {
    poly: [
      [-2, 6, 8, 8],
      [6, -2, 8, 8],
    ],
    diffusion: [[0, 0, 12, 12]],
  };
  expect(await brokenRules("nmos", bent)).toEqual([]);
  expect(
    await brokenRules("nmos", {
      ...bent,
      diffusion: [
        [0, 0, 12, 9],
        [0, 0, 9, 12],
      ],
    }),
  ).toContain("gate.bend");
  const joined = { poly: [[-8, 0, 2, 2]], diffusion: [[0, 0, 10, 2]] };
  expect(await brokenRules("nmos", { ...joined, buried: [[-1, -1, 4, 3]] })).toEqual([]);
  expect(await brokenRules("nmos", joined)).toContain("gate.extension");
});

test("scmos: wells at different potentials keep 18 lambda apart", async () => {
  const nwell = [
    [0, 0, 12, 12],
    [20, 0, 32, 12],
  ];
  const taps = [
    [4, 4, 8, 8],
    [24, 4, 28, 8],
  ];
  expect(await brokenRules("scmos", { nwell }, "wells")).toEqual(["1.2"]);
  expect(
    await brokenRules(
      "scmos",
      { nwell, active: taps, nselect: taps, activecut: taps, metal1: [[4, 4, 28, 8]] },
      "wells",
    ),
  ).toEqual([]);
});

const FET: Drawn = { diff: [[0, 0, 0.65, 0.42]], nsdm: [[-1, -1, 2, 2]], poly: [[0.25, -0.13, 0.4, 0.55]] };
const tapAt = (x: number): Drawn => ({ tap: [[x, 0, x + 0.4, 0.4]], psdm: [[x, 0, x + 0.4, 0.4]] });
const wireOf = (length: number): Drawn => {
  const cut = [[0.25, 0.6, 0.4, 0.75]];
  return { poly: [[0.25, -0.13, 0.4, 0.8]], licon: cut, li1: cut, mcon: cut, met1: [[0.25, 0.6, 0.25 + length, 0.75]] };
};

test.each<[string, Drawn, string[]]>([
  ["gates", {}, []],
  ["gates", { poly: [[0.25, -0.125, 0.4, 0.55]] }, ["poly.8"]],
  ["gates", { poly: [[0.25, 0, 0.4, 0.55]] }, ["poly.7", "poly.8"]],
  ["gates", { poly: [[0.25, 0.1, 0.4, 0.55]] }, ["poly.7", "poly.8"]],
  ["gates", { diff: [[0.005, 0, 0.65, 0.42]] }, ["poly.7"]],
  ["taps", tapAt(15), []],
  ["taps", tapAt(15.1), ["LU.2"]],
  ["taps", { nwell: [[-1, -1, 2, 2]], nsdm: [], psdm: [[-1, -1, 2, 2]] }, ["LU.3", "nwell.4"]],
  ["antenna", wireOf(35.8), []],
  ["antenna", wireOf(35.9), ["ar.met1.1"]],
  ["density", { met2: [[0, 0, 100, 59]], boundary: [[-1, -1, 100, 100]] }, []],
  ["density", { met2: [[0, 0, 100, 59]], met2_fill: [[0, 60, 100, 65]], boundary: [[-1, -1, 100, 100]] }, ["m2.pd.1d"]],
])("sky130 --with %s: %j", async (group, change, broken) => {
  expect(await brokenRules("sky130", { ...FET, ...change }, group)).toEqual(broken);
});
