import fc from "fast-check";
import { expect, test } from "vitest";
import type { Instance, Library } from "../../../core/cells/library.ts";
import { reviewKey } from "../../../core/marker.ts";
import type { DrcOptions, DrcResult } from "../../../native-workers/drc/check.ts";
import { anyHierarchy, drawView, libraryOf, place } from "../../support/random-hierarchies.ts";
import { check, deckOf } from "./checking.ts";

const RULES = ["width a >= 3", "space a >= 3"];
const DONUT = {
  layers: { a: "a - shrink(bounds, 5)", interior: "shrink(bounds, 5)" },
  valid: { "donut.covered": "forbidden a & interior" },
};

function under(library: Library, policies: Record<string, string>, options: DrcOptions = {}): Promise<DrcResult> {
  const abstracts = { donut: DONUT, lenient: { ...DONUT, invalid: "recheck" } };
  const deck = deckOf(RULES, { abstracts, cell_policies: policies });
  return check(library, deck, { ...options, policies: deck.policies.cells });
}

const blamed = ({ violations }: DrcResult): string[] =>
  violations.map(({ rule, cell, count }) => `${rule[0]} ${cell} ${count}`).sort();

/** A narrow wire in `leaf`, two too close in `middle`, and a neighbour too close in `top`. */
const NESTED = libraryOf({
  leaf: drawView({ "1/0": [[0, 0, 2, 10]] }),
  middle: drawView({}, { instances: [place("leaf"), place("leaf", { x: 4 })] }),
  top: drawView({ "1/0": [[8, 0, 12, 10]] }, { instances: [place("middle"), place("middle", { x: 100 })] }),
});

test("leaf and flatten move the blame, and checked excuses the inside but not the neighbours", async () => {
  expect(blamed(await under(NESTED, {}))).toEqual(["s middle 2", "s top 1", "w leaf 4"]);
  expect(blamed(await under(NESTED, { middle: "leaf" }))).toEqual([
    "s middle 2",
    "s top 1",
    "w middle 2",
    "w middle 2",
  ]);
  expect(blamed(await under(NESTED, { middle: "flatten" }))).toEqual(["s top 1", "s top 1", "s top 1", "w leaf 4"]);
  for (const options of [{}, { expand: true }, { flat: true }]) {
    const trusting = await under(NESTED, { "*": "leaf", "m*": "checked" }, options);
    expect(blamed(trusting)).toEqual(["s top 1"]);
    expect(trusting.assumptions).toContainEqual({ cell: "middle", policy: "checked", excused: 6 });
  }
});

test("leaf and flatten never change what is found", async () => {
  const anyPolicy = fc.constantFrom("leaf", "flatten");
  const total = ({ violations }: DrcResult): number => violations.reduce((sum, { count }) => sum + count, 0);
  await fc.assert(
    fc.asyncProperty(anyHierarchy(false), anyPolicy, anyPolicy, async (library, leaf, middle) => {
      expect(total(await under(library, { leaf, middle }))).toBe(total(await under(library, {})));
    }),
    { numRuns: 30 },
  );
});

/** A macro with a narrow wire deep inside, a wire that the donut cuts to a stub, and a wire at its edge. */
function macros(over: number[][]): Library {
  const macro = drawView({
    "1/0": [
      [18, 10, 20, 30],
      [4, 10, 12, 14],
      [36, 0, 40, 40],
    ],
    "2/0": [[0, 0, 40, 40]],
  });
  const instances: Instance[] = [place("macro"), place("macro", { x: 200, angle: 90 })];
  return libraryOf({ macro, top: drawView({ "1/0": [[42, 0, 46, 40], ...over] }, { instances }) });
}

test("where an abstract is valid, it gives the markers of the exact check", async () => {
  const lines = ({ violations }: DrcResult): string[] =>
    violations.map((marker) => JSON.stringify({ ...marker, edges: 0, placed: 0 })).sort();
  for (const expand of [false, true]) {
    const [exact, assumed] = [
      await under(macros([]), {}, { expand }),
      await under(macros([]), { macro: "donut" }, { expand }),
    ];
    expect(exact.violations).toHaveLength(expand ? 3 : 2);
    expect(lines(assumed)).toEqual(lines(exact));
    expect(assumed.assumptions).toEqual([{ cell: "macro", policy: "donut" }]);
  }
});

test("a wire over an abstract's interior is an error, or has the cell checked in full", async () => {
  const routed = macros([[22, 10, 26, 30]]);
  expect(blamed(await under(routed, { macro: "donut" }))).toEqual(["d top 1", "s top 1", "w macro 2"]);
  const rechecked = await under(routed, { macro: "lenient" });
  expect(blamed(rechecked)).toEqual(["s top 1", "s top 1", "w macro 2"]);
  expect(rechecked.assumptions).toEqual([{ cell: "macro", policy: "lenient", rechecked: true }]);
});

test("a waiver in a cell covers all its places, and one in the checked cell only that place", async () => {
  const waiving = async (
    cell: string,
    box: [number, number, number, number],
    options: DrcOptions = {},
  ): Promise<string[]> => {
    const reviews = new Map([[reviewKey({ rule: RULES[0], cell, box }), { waived: true, comment: "meant" }]]);
    const result = await under(NESTED, {}, { ...options, reviews });
    return blamed({
      ...result,
      violations: result.violations.filter(({ waived, comment }) => waived && comment === "meant"),
    });
  };
  expect(await waiving("leaf", [0, 0, 2, 10])).toEqual(["w leaf 4"]);
  expect(await waiving("leaf", [0, 0, 2, 10], { expand: true })).toEqual(Array(4).fill("w top 1"));
  expect(await waiving("top", [104, 0, 106, 10])).toEqual(["w leaf 1"]);
  expect(await waiving("leaf", [0, 0, 2, 11])).toEqual([]);
});

test("a policy must exist", () => {
  expect(() => deckOf(RULES, { cell_policies: { "*": "chekced" } })).toThrow(
    /no policy or abstract "chekced".*checked/,
  );
});
