import fc from "fast-check";
import { expect, test } from "vitest";
import { flattenCircuit } from "../../../core/netlist/flatten.ts";
import { type Circuit, flatTotals, type Netlist, netlistBelow } from "../../../core/netlist/netlist.ts";
import { UniqueNames } from "../../../core/netlist/unique-names.ts";

const pins = [
  { name: "a", net: 0 },
  { name: "b", net: 1 },
];

/** Level n is two of level n - 1 in series, and level 0 is a resistor. */
function ladder(levels: number): Netlist {
  const resistor = {
    name: "r",
    kind: "resistor",
    model: "res",
    nets: [0, 1],
    parameters: {},
    box: [0, 0, 2, 1],
  } as const;
  const circuits: Circuit[] = [{ name: "0", pins, nets: ["a", "b"], devices: [resistor], calls: [] }];
  for (let level = 1; level <= levels; level++) {
    const circuit = String(level - 1);
    const calls = [
      { name: "left", circuit, nets: [0, 2] },
      { name: "right", circuit, nets: [2, 1], placement: { orientation: 0, x: 2 ** level, y: 0 } },
    ];
    circuits.push({ name: String(level), pins, nets: ["a", "b", "mid"], devices: [], calls });
  }
  return { circuits, tops: [String(levels)] };
}

test("flattening names by path, joins through pins and places boxes", () => {
  const { devices, nets } = flattenCircuit(ladder(2), "2");
  expect(devices.map((device) => [device.name, ...device.nets.map((net) => nets[net]), device.box?.[0]])).toEqual([
    ["left/left/r", "a", "left/mid", 0],
    ["left/right/r", "left/mid", "mid", 2],
    ["right/left/r", "mid", "right/mid", 4],
    ["right/right/r", "right/mid", "b", 6],
  ]);
});

test("a netlist too large to flatten is counted, and refused", () => {
  expect(flatTotals(ladder(40)).get("40")).toEqual({ devices: 2 ** 40, transistors: 0, nets: 2 ** 40 + 1 });
  expect(() => flattenCircuit(ladder(40), "40")).toThrow("a flat netlist may hold at most");
});

test("the netlist below a circuit leaves out its callers", () => {
  expect(netlistBelow(ladder(5), "2")).toEqual(ladder(2));
});

test("claimed names differ in more than letter case, and a free name is kept", () => {
  fc.assert(
    fc.property(fc.array(fc.constantFrom("a", "A", "a#2", "A#3", "a#2#2", "b")), (wanted) => {
      const unique = new UniqueNames();
      const taken = new Set<string>();
      for (const name of wanted) {
        const given = unique.claim(name);
        expect([taken.has(given.toLowerCase()), given === name]).toEqual([false, !taken.has(name.toLowerCase())]);
        taken.add(given.toLowerCase());
      }
    }),
  );
});
