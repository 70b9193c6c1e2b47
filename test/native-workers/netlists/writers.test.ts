import fc from "fast-check";
import { describe, expect, test } from "vitest";
import type { Circuit, Device } from "../../../core/netlist/netlist.ts";
import type { Technology } from "../../../core/technology/technology.ts";
import { loadTechnology } from "../../../main/technologies.ts";
import { safeNames } from "../../../native-workers/netlists/safe-names.ts";
import { writeSim } from "../../../native-workers/netlists/write-sim.ts";
import { writeSpice } from "../../../native-workers/netlists/write-spice.ts";

const [SCMOS, SKY130] = [loadTechnology("scmos"), loadTechnology("sky130")];
const SIZES = { w: 2, l: 0.4, ad: 1.5, pd: 6, as: 1.25, ps: 3.2 };
const FET: Device = {
  name: "0",
  kind: "nmos",
  model: "nfet",
  nets: [0, 1, 2, 3],
  parameters: SIZES,
  box: [1, 2, 3, 4],
};

function cell(name: string, nets: readonly string[], parts: Partial<Circuit> = {}): Circuit {
  return { name, nets, pins: nets.map((net, at) => ({ name: net, net: at })), devices: [], calls: [], ...parts };
}

function spiceOf(circuits: Circuit[], { devices }: Technology = SCMOS, title = "title"): string {
  return [...writeSpice({ circuits, tops: [circuits[circuits.length - 1].name] }, { title, devices })].join("");
}

/** As SPICE reads it: any line end, continuations joined, comments dropped, letter case ignored. */
function cardsOf(text: string): string[][] {
  const lines = text
    .toLowerCase()
    .replaceAll("\n+", " ")
    .split(/[\n\r\v\f\u0085\u2028\u2029]/);
  const code = lines.filter((line) => line !== "" && !line.startsWith("*"));
  return code.map((line) => line.replace(/(;|\/\/|--| \$).*/, "").split(/[\s,(){}'"]+/));
}

// biome-ignore format: a list of words
const TRAPS = [
  "", " ", "a b", "a\tb", "x\n.control\nshell echo\n.endc", "x\r.end", "x\u2028.include y", "*", "+", "$x", "a;b", "a//b", "a--b",
  "w=1", "{1+1}", "'a'", '"a"', "a(1)", "a,b", "a\\", "a\0b", "é", "è", "A", "a", "a#2", "a_b", "0", "params:", "nfet", "temper",
];
const anyName = fc.oneof(
  fc.constantFrom(...TRAPS),
  fc.string({ unit: "binary" }),
  fc.string({ maxLength: 200, size: "max" }),
);
const anyNames = (count: number) => fc.uniqueArray(anyName, { minLength: count, maxLength: count });

describe("SPICE", () => {
  test("has sizes in the unit that the technology's models expect", () => {
    const nets = ["d", "g", "s", "b"];
    expect(spiceOf([cell("one", nets, { devices: [FET] })])).toBe(
      "* title\n\n.subckt one d g s b\nM0 d g s b nfet w=2u l=0.4u ad=1.5p pd=6u as=1.25p ps=3.2u\n.ends\n",
    );
    expect(spiceOf([cell("one", nets, { devices: [{ ...FET, model: "sky130_fd_pr__nfet_01v8" }] })], SKY130)).toContain(
      "\nX0 d g s b sky130_fd_pr__nfet_01v8 w=2 l=0.4 ad=1.5 pd=6 as=1.25 ps=3.2\n",
    );
  });

  test("keeps its cards and connections whatever the names", () => {
    fc.assert(
      fc.property(
        anyNames(2),
        anyNames(4),
        anyNames(4),
        anyNames(2),
        anyName,
        (cells, inner, outer, instances, title) => {
          const calls = instances.map((name, at) => ({
            name,
            circuit: cells[0],
            nets: at ? [3, 2, 1, 0] : [0, 1, 2, 3],
          }));
          const circuits = [cell(cells[0], inner, { devices: [FET] }), cell(cells[1], outer, { calls })];
          const cards = cardsOf(spiceOf(circuits, SCMOS, title));
          const [[, child, ...ports], , , [, parent, ...wires], [first], [second]] = cards;
          expect(cards).toEqual([
            [".subckt", child, ...ports],
            ["m0", ...ports, "nfet", "w=2u", "l=0.4u", "ad=1.5p", "pd=6u", "as=1.25p", "ps=3.2u"],
            [".ends"],
            [".subckt", parent, ...wires],
            [first, ...wires, child],
            [second, ...wires.toReversed(), child],
            [".ends"],
          ]);
          const groups = [ports, wires, [child, parent], [first, second]];
          expect(groups.map((words) => new Set(words).size)).toEqual([4, 4, 2, 2]);
          expect([first[0], second[0]]).toEqual(["x", "x"]);
          expect(groups.flat().filter((word) => /^$|[^!-~]|=|params:|\btemper\b/.test(word))).toEqual([]);
          expect([...ports, ...wires].filter((word) => word === "0" || word === "nfet")).toEqual([]);
        },
      ),
      { numRuns: 500 },
    );
  });

  test("keeps ordinary names, and says what a changed one was", () => {
    const ordinary = ["d[3]", "q<0>", "vdd!", "u1/u2.x", "gnd", "a$b", "10"];
    expect(safeNames(ordinary)).toEqual(ordinary);
    expect(spiceOf([cell("c", ["a b", "a_b"])])).toContain(".subckt c a_b#2 a_b\n* a_b#2 is labelled a b\n");
  });

  test("does not let a cell take the place of a model that is called", () => {
    const model = "sky130_fd_pr__nfet_01v8";
    const text = spiceOf([cell(model, ["d", "g", "s", "b"], { devices: [{ ...FET, model }] })], SKY130);
    expect(cardsOf(text).map((card) => card.find((word) => word.startsWith(model)))).toEqual([
      `${model}#2`,
      model,
      undefined,
    ]);
  });

  test("gives a net with two labels one port, and breaks long cards", () => {
    const nets = Array.from({ length: 80 }, (_, net) => `wire${net}`);
    const wide = cell("wide", nets);
    const child = { ...wide, pins: [{ name: "alias", net: 5 }, ...wide.pins] };
    const text = spiceOf([
      child,
      cell("top", nets, { calls: [{ name: "u", circuit: "wide", nets: [5, ...nets.keys()] }] }),
    ]);
    expect(cardsOf(text)).toEqual(
      expect.arrayContaining([
        [".subckt", "wide", ...nets],
        ["xu", ...nets, "wide"],
      ]),
    );
    expect(Math.max(...text.split("\n").map((line) => line.length))).toBeLessThanOrEqual(120);
  });
});

test(".sim has hundredths of a micrometre, the gate first, and other labels as aliases", () => {
  const plain = cell("one", ["d", "the\ngate", "s", "b"], { devices: [FET] });
  const circuit = { ...plain, pins: [...plain.pins, { name: "out", net: 0 }] };
  expect([...writeSim(circuit, "scmos")].join("").split("\n")).toEqual([
    "| units: 1 tech: scmos format: SU",
    "n the_gate s d 40 200 100 200 g=S_b s=A_12500,P_320 d=A_15000,P_600",
    "= d out",
    "",
  ]);
});
