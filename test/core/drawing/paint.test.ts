import fc from "fast-check";
import { expect, test } from "vitest";
import { colourAgainst, parseColour } from "../../../core/drawing/colours.ts";
import { layerStylesOf } from "../../../core/drawing/layer-styles.ts";
import { type Ink, Painter } from "../../../core/drawing/paint.ts";
import { compressMask, FRAME, INTERIOR, joinMasks, MASK_BYTES, TILE_SIDE } from "../../../core/drawing/tile.ts";
import { loadTechnology } from "../../../main/technologies.ts";
import { statesOf } from "../../support/masks.ts";
import { drawView, libraryOf } from "../../support/random-hierarchies.ts";

function inkOf(layer: number, colour: string, stipple = ["x"]): Ink {
  return { layer, colour, frame: colour, stipple, faint: false };
}

function paint(inks: Ink[], state: number, column = 0, dotSize = 1): Uint8Array {
  const spans = compressMask(new Uint8Array(MASK_BYTES).fill(state * 0x11));
  const tile = joinMasks([0, 1].map((layer) => ({ layer, spans })));
  return new Painter({ background: "#000000", backdrop: "dark", dotSize, inks }).paint(tile, column, 0);
}

test("a mask comes back from compression as it was", () => {
  const runs = fc.array(fc.tuple(fc.nat(255), fc.oneof(fc.nat(8), fc.nat(MASK_BYTES))), { maxLength: 30 });
  const property = fc.property(runs, fc.boolean(), (pieces, isNoisy) => {
    const pairs = Uint8Array.from({ length: MASK_BYTES }, (_, at) => (isNoisy ? at : 0));
    let at = 0;
    for (const [pair, length] of pieces) {
      pairs.fill(pair, at, at + length);
      at += length;
    }
    const states = statesOf(compressMask(pairs));
    return (
      states.length === 2 * MASK_BYTES && pairs.every((pair, at) => pair === states[2 * at] + 16 * states[2 * at + 1])
    );
  });
  fc.assert(property, { numRuns: 30 });
});

test("the last ink lies on top, and a layer without ink is not painted", () => {
  const [red, green] = [inkOf(0, "#ff6060"), inkOf(1, "#60ff60")];
  expect([...paint([red, green], FRAME).subarray(0, 4)]).toEqual([0x60, 0xff, 0x60, 0xff]);
  expect([...paint([red], FRAME).subarray(0, 4)]).toEqual([0xff, 0x60, 0x60, 0xff]);
});

test.each([1, 2])("a stipple runs on from tile to tile, with dots of %i pixels", (dotSize) => {
  for (const column of [-1, 0, 1]) {
    const pixels = paint([inkOf(0, "#ffffff", ["x.."])], INTERIOR, column, dotSize);
    const dotted = Array.from({ length: TILE_SIDE }, (_, x) => pixels[4 * x] > 128);
    expect(dotted).toEqual(dotted.map((_, x) => Math.floor((column * TILE_SIDE + x) / dotSize) % 3 === 0));
  }
});

test("no colour vanishes against either background", () => {
  expect(Math.max(...parseColour(colourAgainst("#ffffff", "light")))).toBeLessThan(160);
  expect(Math.min(...parseColour(colourAgainst("#000000", "dark")))).toBeGreaterThan(80);
  expect(colourAgainst("#3391ff", "dark")).toBe("#3391ff");
});

test("a layer that the technology does not know is kept, faintly", () => {
  const library = libraryOf({ top: drawView({ "68/20": [[0, 0, 1, 1]], "999/7": [[0, 0, 1, 1]] }) });
  const styles = new Map(layerStylesOf(library, loadTechnology("sky130")).map((style) => [style.key, style]));
  expect(styles.get("68/20")).toMatchObject({ name: "met1", faint: false });
  expect(styles.get("999/7")).toMatchObject({ faint: true, group: "Other" });
  expect(layerStylesOf(library).map(({ key, faint }) => [key, faint])).toEqual([
    ["68/20", false],
    ["999/7", false],
  ]);
});
