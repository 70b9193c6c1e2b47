import fc from "fast-check";
import { expect, test } from "vitest";
import type { Library } from "../../../core/cells/library.ts";
import { CELL_BOXES } from "../../../core/drawing/tile.ts";
import { placeBox } from "../../../core/geometry/affine.ts";
import { type Box, boxContains, boxesTouch, pointBounds, unpackBoxes } from "../../../core/geometry/box.ts";
import { signedArea } from "../../../core/geometry/polygons.ts";
import { packScene } from "../../../native-workers/draw/scene.ts";
import { type Cutouts, type Stencil, StencilCutter, type Use } from "../../../native-workers/plot/stencils.ts";
import { Survey } from "../../../native-workers/plot/survey.ts";
import {
  anyHierarchy,
  anyWindow,
  drawView,
  libraryOf,
  place,
  placedShapes,
  TOP,
} from "../../support/random-hierarchies.ts";

const LAYER = "1/0";
const EVERYWHERE = { x1: -1e9, y1: -1e9, x2: 1e9, y2: 1e9 };

/** Reads the stencils back as a viewer would, and gives each shape's box. */
function cut(library: Library, window: Box, { scale = 0.1, depth = Infinity, layer = LAYER } = {}) {
  const { scene, layers } = packScene(library, TOP);
  const defined = new Map<Stencil, Cutouts | readonly Use[]>();
  const define = (stencil: Stencil, content: Cutouts | readonly Use[]): void => void defined.set(stencil, content);
  const picture = { scene, inks: [], depth, frame: window, window, scale };
  const cutLayer = new StencilCutter({ defineShapes: define, defineGroup: define }).begin(picture);
  const [stippled, thin] = (["stippled", "thin"] as const).map((treatment) =>
    cutLayer(layers.indexOf(layer), treatment),
  );
  const boxesOf = (stencil: Stencil | undefined): Box[] => {
    const content = stencil && defined.get(stencil);
    if (!stencil || !content) return [];
    const boxes =
      "boxes" in content
        ? [...unpackBoxes(Int32Array.from(content.boxes)), ...content.outlines.map((points) => pointBounds(points))]
        : content.flatMap((use) => boxesOf(use.stencil).map((box) => placeBox(use.place, box)));
    // A viewer clips a form to its bounds.
    expect(boxes.every((box) => boxContains(stencil.bounds, box))).toBe(true);
    return boxes;
  };
  return { stippled, thin, defined, boxesOf, all: (): Box[] => [...boxesOf(stippled), ...boxesOf(thin)] };
}

function inWindow(boxes: readonly Box[], window: Box): string[] {
  return boxes
    .filter((box) => boxesTouch(box, window))
    .map((box) => Object.values(box).join())
    .sort();
}

function flatBoxes(library: Library): Box[] {
  return placedShapes(library)
    .filter(({ layer, kind, outline }) => layer === LAYER && kind !== "label" && outline.length > 0)
    .map(({ outline }) => pointBounds(outline));
}

test("the stencils of a window hold each flattened shape that touches it, once", () => {
  fc.assert(
    fc.property(anyHierarchy(false), anyWindow(40), (library, window) => {
      const { all, defined } = cut(library, window);
      expect(inWindow(all(), window)).toEqual(inWindow(flatBoxes(library), window));
      const outlines = [...defined.values()].flatMap((content) => ("outlines" in content ? content.outlines : []));
      expect(outlines.filter((points) => signedArea(points) < 0)).toEqual([]);
    }),
  );
});

test("large cells on the window's edge are cropped, however they are turned, and arrays are trimmed", () => {
  const grid = Array.from({ length: 2500 }, (_, at) => [10 * (at % 50), 10 * Math.floor(at / 50)]);
  const leaf = drawView({ [LAYER]: grid.map(([x, y]) => [x, y, x + 2 + (x % 7), y + 5]) });
  const repetition = { columns: 2, rows: 2, columnX: 600, columnY: 30, rowX: -20, rowY: 550 };
  const middle = drawView({}, { instances: [place("leaf", { angle: 90, x: 40 }, { repetition })] });
  const top = drawView({}, { instances: [place("middle", { mirror: true, angle: 270 }), place("leaf", { x: 7 })] });
  const library = libraryOf({ leaf, middle, top });
  const flat = flatBoxes(library);
  fc.assert(
    fc.property(anyWindow(700), (window) => {
      const found = cut(library, window).all();
      expect(inWindow(found, window)).toEqual(inWindow(flat, window));
      expect(found.filter((box) => !boxesTouch(box, window))).toEqual([]);
    }),
    { numRuns: 25 },
  );
});

test("a cell is written once, and a huge array in a few blocks", () => {
  const array = (columns: number, rows: number): Library => {
    const repetition = { columns, rows, columnX: 20, columnY: 1, rowX: 0, rowY: 20 };
    const top = drawView({}, { instances: [place("leaf", { angle: 180 }, { repetition }), place("leaf", { x: -50 })] });
    return libraryOf({ leaf: drawView({ [LAYER]: [[0, 0, 10, 8]] }), top });
  };
  expect(inWindow(cut(array(530, 35), EVERYWHERE).all(), EVERYWHERE)).toEqual(
    inWindow(flatBoxes(array(530, 35)), EVERYWHERE),
  );
  const { stippled, defined } = cut(array(30_000, 30_000), EVERYWHERE);
  expect(stippled?.shapes).toBe(900_000_001);
  expect([...defined.values()].filter((content) => "boxes" in content)).toHaveLength(1);
  expect([...defined.values()].flat().length).toBeLessThan(250);
});

test("a deep hierarchy stays within the nesting that printers allow", () => {
  const levels = Array.from({ length: 300 }, (_, level) => {
    const instances = level > 0 ? [place(`c${level - 1}`, { x: 20 })] : [];
    return [level === 299 ? TOP.cell : `c${level}`, drawView({ [LAYER]: [[0, 0, 10, 10]] }, { instances })];
  });
  const { stippled, all } = cut(libraryOf(Object.fromEntries(levels)), EVERYWHERE);
  expect(all()).toHaveLength(300);
  expect(stippled?.nesting).toBeLessThan(24);
});

test("thinness and line width are judged on the paper, under magnification too", () => {
  const top = drawView({}, { instances: [place("leaf"), place("leaf", { x: 100, magnification: 8 })] });
  const { boxesOf, thin, stippled, defined } = cut(
    libraryOf({ leaf: drawView({ [LAYER]: [[0, 0, 1, 10]] }), top }),
    EVERYWHERE,
  );
  expect(boxesOf(thin)).toEqual([{ x1: 0, y1: 0, x2: 1, y2: 10 }]);
  expect(boxesOf(stippled)).toEqual([{ x1: 100, y1: 0, x2: 108, y2: 80 }]);
  const [framed] = [...defined.values()].flatMap((content) => ("lineWidth" in content ? content.lineWidth : []));
  expect(framed * 8 * 0.1).toBeCloseTo(0.8 / 12);
});

test("beyond the depth a cell is its box, and only layers in the window are listed", () => {
  const leaf = drawView({ "2/0": [[0, 0, 30, 20]] });
  const library = libraryOf({
    leaf,
    top: drawView({ [LAYER]: [[0, 0, 9, 9]] }, { instances: [place("leaf", { x: 100 })] }),
  });
  expect(cut(library, EVERYWHERE, { depth: 0, layer: CELL_BOXES }).all()).toEqual([
    { x1: 100, y1: 0, x2: 130, y2: 20 },
  ]);
  const { scene, layers } = packScene(library, TOP);
  const listed = (window: Box, depth: number) =>
    [...new Survey(scene, depth).layersIn(window)].map((at) => layers[at]).sort();
  expect(listed(EVERYWHERE, Infinity)).toEqual([LAYER, "2/0"]);
  expect(listed(EVERYWHERE, 0)).toEqual([CELL_BOXES, LAYER]);
  expect(listed({ x1: 50, y1: 0, x2: 110, y2: 5 }, Infinity)).toEqual(["2/0"]);
});
