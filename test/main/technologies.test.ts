import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import type { Technology } from "../../core/technology/technology.ts";
import { bundledTechnologyNames, guessTechnology, loadTechnology } from "../../main/technologies.ts";
import { examplesIn } from "../support/manual.ts";
import { testFolder } from "../support/processes.ts";
import { drawView, libraryOf } from "../support/random-hierarchies.ts";

const HEAD = "name: mine\nunit: 0.5\nlayers:\n  metal: 1/0\n  cut: 2\n";

function load(content: string | Uint8Array): Technology {
  const path = join(testFolder(), "mine.yaml");
  writeFileSync(path, content);
  return loadTechnology(path);
}

test.each(bundledTechnologyNames())("%s loads, and is guessed from its layers", (name) => {
  const { layers, rules } = loadTechnology(name);
  expect(rules.length).toBeGreaterThan(10);
  const top = drawView(Object.fromEntries([...layers.values()].map(({ key, cif }) => [cif[0] ?? key, [[0, 0, 1, 1]]])));
  expect(guessTechnology(libraryOf({ top }))?.name).toBe(name);
});

test("lengths and areas are in the file's unit, and a rule puts itself in words", () => {
  const { rules } = load(`${HEAD}rules:\n  1.10: width metal >= 3\n  m.2: area grow(cut, 1) ≥ 8\n`);
  expect(rules.map(({ name, says }) => [name, says])).toEqual([
    ["1.10", "metal must be at least 1.5 µm wide"],
    ["m.2", "grow(cut, 1) must have an area of at least 2 µm²"],
  ]);
  expect(rules[1].check.of).toMatchObject({ op: "grow", by: 0.5 });
});

test("a file reads the same in other encodings, line ends and letter case", () => {
  const text = `${HEAD}rules: # in µm\n  m.1: space metal >= 3 square\n`;
  const saved = [
    text.replaceAll("\n", "\r\n"),
    `\ufeff${text.replaceAll("\n", "\n\n")}`,
    text.replace("space", "SPACE").replace("square", "Square"),
    Buffer.from(`\ufeff${text}`, "utf16le"),
    Buffer.from(text, "latin1"),
  ];
  for (const content of saved) expect(load(content).rules).toEqual(load(text).rules);
});

test("a file may include a bundled technology, and replace or add rules", () => {
  const { rules } = load("name: strict\ninclude: sky130\nrules:\n  m1.1: width met1 >= 0.2\n  own: forbidden met5\n");
  expect(rules.filter(({ name }) => name === "m1.1").map(({ check }) => check.value)).toEqual([0.2]);
  expect(rules.length).toBe(loadTechnology("sky130").rules.length + 1);
});

test.each([
  ["rules:\n  a: widht metal >= 3", /line 7: rule a: no check "widht".*width/],
  ["rules:\n  a: width metl >= 3", /line 7: no layer "metl".*metal/],
  ["rules:\n  a: width metal > 3", /line 7: .*"width A >= d"/],
  ["rules:\n  a: width metal >= 0,3", /line 7: .*decimals with a point/],
  ["rules:\n  a: width metal >= 0.3um", /line 7: .*the number alone/],
  ["rules:\n  a: width metal >= 0.3 µm", /line 7: .*the number alone/],
  ["rules:\n  a: spacing metal >= 3", /line 7: .*space/],
  ["rules:\n  a: space metal >= 3 square projected", /line 7: .*"projected" cannot be combined with "square"/],
  ["rules:\n  a: enclosure metal, cut >= 0", /line 7: .*"forbidden B - A"/],
  ["rules:\n  a: density metal <= 170", /line 7: .*at most 100%/],
  ["rules:\n  a: area metal >= 3 nested", /line 7: .*area holes/],
  ["cell_policies:\n  *sram: leaf", /line 7: .*in quotes/],
  ["rules:\n  a: space metal >= 3 isolatd", /line 7: .*isolated/],
  ["rules:\n  a:\n    - width metal >= 1\n    - forbidden metal + cut - cut", /line 9: .*add brackets/],
  ["rules:\n  a: forbidden gro(metal, 1)", /line 7: no function "gro".*grow/],
  ["rules:\n  a:\n    chek: forbidden cut", /line 8: unknown key "chek".*check/],
  ["rules:\n  a: forbidden cut\n  a: forbidden metal", /line 8: .*unique/],
  ["derived:\n  x: y\n  y: x & metal", /line [78]: derived layer "[xy]" is defined by way of itself/],
  ["derived:\n  cut: metal", /line 7: "cut" is already a drawn layer/],
  ["rule:\n  a: forbidden cut", /line 6: unknown section "rule".*rules/],
  ["include: sky13", /line 6: no technology .*sky130/],
])("a mistake gets its line, its cause and a hint: %j", (tail, message) => {
  expect(() => load(`${HEAD}${tail}\n`)).toThrow(message);
  expect(() => load(`${HEAD}${tail}\n`)).toThrow(/^mine\.yaml, line/);
});

test("the manual's abstract compiles", () => {
  const { policies } = load(`name: mine\ninclude: sky130\n${examplesIn("drc.md", "yaml")[0].code}`);
  expect([policies.cells, policies.abstracts.get("donut")?.layers.size]).toEqual([
    [{ cells: "sram_*", policy: "donut" }],
    2,
  ]);
});

test("the manual's tutorial makes a technology", () => {
  const steps = examplesIn("technology.md", "yaml").filter(({ heading }) => heading === "A technology from nothing");
  const { name, rules } = load(steps.map(({ code }) => code).join(""));
  expect([name, rules.length, rules.at(-1)?.check.other?.op]).toEqual(["tiny", 8, "and"]);
});
