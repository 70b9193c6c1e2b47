import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { kitOf } from "../../../core/symbolic/kit.ts";
import type { Technology } from "../../../core/technology/technology.ts";
import { loadTechnology } from "../../../main/technologies.ts";
import { testFolder } from "../../support/processes.ts";

const HEAD = `name: trial
grid: 0.01
layers: { metal: 1, via: 2 }
rules:
  wide: [forbidden via - metal, width metal >= 0.5]
  roomy: area metal >= 1
`;

function technologyWith(text: string): Technology {
  const file = join(testFolder(), "trial.yaml");
  writeFileSync(file, HEAD + text);
  return loadTechnology(file);
}

test("a length is a rule's or a number, and the kit rounds it up to the grid", () => {
  const technology = technologyWith("symbolic: { conductors: { metal: { width: wide, spacing: 0.123 } } }");
  expect(kitOf(technology, 0.001).materials).toMatchObject([{ name: "metal", width: 500, spacing: 130, notch: 130 }]);
});

test.each([
  ["conductors: { metal: { width: wode, spacing: 1 } }", /line 8.*no rule "wode" with a length.*"wide"/],
  ["conductors: { metal: { width: roomy, spacing: 1 } }", /line 8.*no rule "roomy" with a length/],
  ["conductors: { metal: { width: 0, spacing: 1 } }", /line 8.*must be more than 0/],
  ["conductors: { metol: { width: 1, spacing: 1 } }", /line 8.*no drawn layer "metol"/],
  ["conductors: { metal: { width: 1, spacing: 1, within: { well: 1 } } }", /line 8.*no well or implant "well"/],
  ["conductors: {}\n  contacts: { one: { cut: via, pads: {} } }", /line 9.*needs pads on two conductors/],
])("%s is refused, with its line", (entry, message) => {
  expect(() => technologyWith(`symbolic:\n  ${entry}\n`)).toThrow(message);
});

test("a technology without the section has no kit", () => {
  expect(() => kitOf(technologyWith(""), 0.001)).toThrow('technology trial has no "symbolic" section');
});
