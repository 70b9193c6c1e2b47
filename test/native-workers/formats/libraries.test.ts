/** Layer maps, changes of unit, and merging. */
import { expect, test } from "vitest";
import type { Library } from "../../../core/cells/library.ts";
import { applyLayerMap, parseLayerMap } from "../../../native-workers/formats/layers/layer-map.ts";
import { type MergeOptions, mergeLibraries } from "../../../native-workers/formats/merge.ts";
import { rescaleLibrary } from "../../../native-workers/formats/rescale.ts";
import { drawView, libraryOf, place } from "../../support/random-hierarchies.ts";
import { boxesOf, contentsOf, refusalOf, sampleLayout, viewOf } from "./layouts.ts";

const LAYERED = libraryOf({ top: drawView({ "1/0": [[1, 0, 9, 9]], "2/5": [[2, 0, 9, 9]], CMF: [[3, 0, 9, 9]] }) });

/** Each layer, with its name and the left sides of its boxes. */
function mapped(text: string, mappedOnly = false): string {
  const library = applyLayerMap(LAYERED, parseLayerMap(text, "map"), { mappedOnly });
  const describe = (key: string): string =>
    `${key}${library.layerNames.has(key) ? `(${library.layerNames.get(key)})` : ""}=${boxesOf(library, key).map(([x]) => x)}`;
  return [...viewOf(library).layers.keys()].map(describe).join(" ");
}

test.each([
  ["1/0 : 68/20", "68/20=1 2/5=2 CMF=3"],
  ["1 : metal (68/20) # comment\n\ncmf : 49", "68/20(metal)=1 2/5=2 49/0(CMF)=3"],
  ["1-2/* : *+100/*", "101/0=1 102/5=2 CMF=3"],
  ["1/0;2/5 : 7/0", "7/0=1,2 CMF=3"],
  ["1/0 : 7/0\n+1/0 : 8/0", "7/0=1 8/0=1 2/5=2 CMF=3"],
  ["CMF drawing 49 0\nmet1\tpin\t2\t5", "1/0=1 2/5(met1.pin)=2 49/0(CMF)=3"],
])("the layer map %j moves and names layers", (text, layers) => {
  expect(mapped(text)).toBe(layers);
});

test("a comment may hold quotes, and a quoted name may hold what would start a comment or a target", () => {
  expect(mapped(`1/0 : "a:b;#c" (7/0) # don't "move": it`, true)).toBe("7/0(a:b;#c)=1");
});

test("layers that a map does not list can be left out", () => {
  expect(mapped("*/*\n-1/0", true)).toBe("2/5=2");
});

test.each([
  ["1/0 : 2/0\n1/x : 2/0", "map, line 2: expected"],
  ["# nothing", "has no entries"],
  ["1/0 : *-5/0", "line 1: the target of layer 1/0 has no valid number"],
])("the layer map %j is refused", (text, reason) => {
  expect(refusalOf(() => mapped(text))).toContain(reason);
});

test("a finer unit and back again moves nothing, and a coarser one counts what it rounds", () => {
  const finer = rescaleLibrary(sampleLayout(), 0.00025);
  expect(contentsOf(rescaleLibrary(finer.library, 0.001).library)).toEqual(contentsOf(sampleLayout()));
  expect(finer.rounded).toBe(0);
  expect(rescaleLibrary(LAYERED, 0.003)).toMatchObject({ rounded: 2, firstRounded: "top" });
  expect(refusalOf(() => rescaleLibrary(sampleLayout(), 1e-10))).toContain("too large for 32-bit units");
});

function chip(size: number, dbu = 0.001): Library {
  const [leaf, top] = [drawView({ "1/0": [[0, 0, size, size]] }), drawView({}, { instances: [place("leaf")] })];
  return libraryOf({ leaf, top }, dbu);
}

const merge = (incoming: Library, options: Partial<MergeOptions> = {}): ReturnType<typeof mergeLibraries> =>
  mergeLibraries(chip(10), incoming, { file: "b.gds", ...options });

test("equal cells are shared, in whatever unit they come", () => {
  expect(merge(chip(1, 0.01))).toMatchObject({ shared: ["leaf", "top"], added: [], library: { dbu: 0.001 } });
});

test("a clash is refused, or settled as the user chooses", () => {
  expect(refusalOf(() => merge(chip(20)))).toContain("b.gds: different cells already have these names: leaf");
  expect(boxesOf(merge(chip(20), { onClash: "keep" }).library, "1/0", "leaf")).toEqual([[0, 0, 10, 10]]);
  expect(boxesOf(merge(chip(20), { onClash: "replace" }).library, "1/0", "leaf")).toEqual([[0, 0, 20, 20]]);
  const { library } = merge(chip(20), { onClash: "rename" });
  expect(["top", "top$2"].map((name) => viewOf(library, name).instances[0].cell)).toEqual(["leaf", "leaf$2"]);
});

test("coordinates that the unit cannot hold refine it, are refused, or are rounded", () => {
  const fine = libraryOf({ other: drawView({ "1/0": [[0, 0, 3, 3]] }) }, 0.0004);
  const { library } = merge(fine);
  expect([library.dbu, boxesOf(library, "1/0", "leaf"), boxesOf(library, "1/0", "other")].flat(2)).toEqual([
    0.0002, 0, 0, 50, 50, 0, 0, 6, 6,
  ]);
  expect(refusalOf(() => merge(fine, { onUnits: "refuse" }))).toContain("not multiples of 0.001 µm");
  expect(boxesOf(merge(fine, { onUnits: "round" }).library, "1/0", "other")).toEqual([[0, 0, 1, 1]]);
});

test("a merge that would make a cell contain itself is refused", () => {
  const loop = libraryOf({ leaf: drawView({}, { instances: [place("top")] }) });
  expect(refusalOf(() => merge(loop, { onClash: "replace" }))).toContain("contains itself");
});
