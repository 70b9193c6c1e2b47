/** Stated and guessed heights. */
import { expect, test } from "vitest";
import { applyEdits, editLayers, NO_EDITS } from "../../../core/drawing/layer-edits.ts";
import { layerStylesOf } from "../../../core/drawing/layer-styles.ts";
import { stackHeights } from "../../../core/stack/heights.ts";
import { drawView, libraryOf, TOP } from "../../support/random-hierarchies.ts";

const library = libraryOf({
  top: drawView({
    "10/0": [[0, 0, 900, 50]],
    "11/0": [[0, 0, 40, 40]],
    "12/0": [[0, 0, 50, 900]],
    "13/0": [[0, 100, 900, 150]],
    "99/0": [[0, 0, 1000, 1000]],
  }),
});
const stack = { bottom: 7, thickness: 1 };
const edited = applyEdits(layerStylesOf(library), editLayers(NO_EDITS, ["13/0"], { stack }));

test("a guess sinks what covers the cell, lets cuts join their neighbours, and keeps wires apart", () => {
  const { heights, isGuessed } = stackHeights(library, TOP, layerStylesOf(library), false);
  expect([isGuessed, ...heights.keys()]).toEqual([true, "99/0", "10/0", "11/0", "12/0", "13/0"]);
  const all = [...heights.values()];
  const gaps = all.slice(1).map(({ bottom }, index) => bottom - all[index].bottom - all[index].thickness);
  expect(gaps.map((gap) => Math.abs(gap) > 1e-9)).toEqual([false, false, false, true]);
});

test("a stated height stands among guesses; beside a technology's stack, nothing is guessed", () => {
  expect(stackHeights(library, TOP, edited, false).heights.get("13/0")).toEqual(stack);
  expect(stackHeights(library, TOP, edited, false).heights.size).toBe(5);
  expect(stackHeights(library, TOP, edited, true)).toEqual({ heights: new Map([["13/0", stack]]), isGuessed: false });
});
