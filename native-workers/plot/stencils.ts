/**
 * Stencils: the colourless outlines of one layer, in a hierarchy like the layout's. A vector file defines each once,
 * and lays ink through them. So a stipple belongs to the page, and keeps its slant and phase in every turned cell.
 */
import { composePlaces, IN_PLACE, type Place, placeBox } from "../../core/geometry/affine.ts";
import { BOX_STRIDE, type Box, EMPTY_BOX, pointBounds, uniteBoxes, X1, X2, Y1, Y2 } from "../../core/geometry/box.ts";
import { CELL_BOXES_LAYER } from "../draw/scene.ts";
import { DOT, FRAME_WIDTH, type Picture } from "./sheet.ts";
import { type Guise, type Part, requireFewParts, type Survey, surveyOf, touching } from "./survey.ts";

/** Thin shapes have no room for a stipple or a frame, and are only filled. Hollow ones are only framed. */
export type Treatment = "thin" | "stippled" | "hollow";

export interface Stencil {
  readonly id: number;
  readonly treatment: Treatment;
  /** With the width of its frames. */
  readonly bounds: Box;
  /** Levels of stencils below it. */
  readonly nesting: number;
  /** Flattened. */
  readonly shapes: number;
}

export interface Use {
  readonly stencil: Stencil;
  readonly place: Place;
}

/** In database units. Outlines run anticlockwise. */
export interface Cutouts {
  readonly boxes: number[];
  readonly outlines: Int32Array[];
  readonly lineWidth: number;
}

/** Hears of each stencil before its first use. */
export interface StencilStore {
  defineShapes(stencil: Stencil, cutouts: Cutouts): void;
  defineGroup(stencil: Stencil, uses: readonly Use[]): void;
}

const THINNEST_STIPPLED = 2 * DOT;
const GIRTHS_PER_FRAME = 12;
/** Viewers slow down on long paths. */
const MOST_CUTOUTS = 2000;
/** Old PDF readers and printers stop at 28 levels. */
const MOST_NESTING = 18;
/** An array is blocks of blocks of this many elements. */
const BLOCK = 16;
/** A smaller cell on a sheet's edge is used whole, since cropping it would mean writing it again. */
const MOST_SHAPES_UNCROPPED = 2000;
const NO_USES: readonly Use[] = [];

function reversed(points: Int32Array): Int32Array {
  return points.map((_, at) => points[points.length - 2 - at + 2 * (at % 2)]);
}

function pushShifted(into: Use[], uses: readonly Use[], dx: number, dy: number): void {
  for (const { stencil, place } of uses) into.push({ stencil, place: { ...place, x: place.x + dx, y: place.y + dy } });
}

/** Serves one file. */
export class StencilCutter {
  readonly #store: StencilStore;
  #count = 0;
  /** Sheets of one cell follow each other, and share this. */
  #subject: { picture: Picture; survey: Survey; known: Map<string, Map<Guise, readonly Use[]>> } | undefined;

  constructor(store: StencilStore) {
    this.#store = store;
  }

  /** Gives a way to cut the picture's layers, one at a time. A stencil is in the top cell's database units. */
  begin(picture: Picture): (layer: number, treatment: Treatment) => Stencil | undefined {
    const { scene, depth, scale, window } = picture;
    const last = this.#subject?.picture;
    if (!this.#subject || last?.scene !== scene || last.scale !== scale || last.depth !== depth) {
      this.#subject = { picture, survey: surveyOf(scene, depth), known: new Map() };
    }
    const { survey, known } = this.#subject;
    const parts = survey.partsIn(window, MOST_SHAPES_UNCROPPED);
    const guises = survey.guisesOf(parts);
    return (layer, treatment) => {
      const whole = known.get(`${layer} ${treatment}`) ?? new Map<Guise, readonly Use[]>();
      known.set(`${layer} ${treatment}`, whole);
      const own = (guise: Guise, crop?: Box): Use[] => this.#cutShapes(guise, layer, treatment, scale, crop);
      const gather = (uses: Use[], from: readonly Part[]): Use[] => {
        for (const part of from)
          this.#place(uses, part.crop ? own(part.guise, part.crop) : (whole.get(part.guise) ?? NO_USES), part);
        return uses;
      };
      for (const guise of guises) {
        if (!whole.has(guise)) whole.set(guise, this.#bundle(gather(own(guise), survey.childrenOf(guise))));
      }
      const uses = gather([], parts);
      if (uses.length === 0) return undefined;
      return uses.length === 1 && uses[0].place === IN_PLACE ? uses[0].stencil : this.#group(uses).stencil;
    };
  }

  #cutShapes(
    { figure, depth, magnification }: Guise,
    layer: number,
    treatment: Treatment,
    scale: number,
    crop?: Box,
  ): Use[] {
    const source = depth < 0 ? undefined : figure.layers.find((candidate) => candidate.layer === layer);
    const unit = scale * magnification;
    const isWanted = (girth: number): boolean => girth * unit < THINNEST_STIPPLED === (treatment === "thin");
    const uses: Use[] = [];
    let cutouts: Omit<Cutouts, "lineWidth"> = { boxes: [], outlines: [] };
    let girthSum = 0;
    const flush = (least: number): void => {
      const { boxes, outlines } = cutouts;
      const shapes = boxes.length / BOX_STRIDE + outlines.length;
      if (shapes < least) return;
      // Frames of full width would blacken a crowd of narrow shapes.
      const lineWidth = treatment === "thin" ? 0 : Math.min(FRAME_WIDTH / unit, girthSum / shapes / GIRTHS_PER_FRAME);
      const { x1, y1, x2, y2 } = outlines.reduce(
        (box, points) => uniteBoxes(box, pointBounds(points)),
        pointBounds(boxes),
      );
      const rim = Math.ceil((2 * FRAME_WIDTH) / unit);
      const bounds = { x1: x1 - rim, y1: y1 - rim, x2: x2 + rim, y2: y2 + rim };
      const stencil = { id: ++this.#count, treatment, bounds, nesting: 0, shapes };
      this.#store.defineShapes(stencil, { ...cutouts, lineWidth });
      uses.push({ stencil, place: IN_PLACE });
      [cutouts, girthSum] = [{ boxes: [], outlines: [] }, 0];
    };
    const addBox = (x1: number, y1: number, x2: number, y2: number): void => {
      const girth = Math.min(x2 - x1, y2 - y1);
      if (!isWanted(girth)) return;
      girthSum += girth;
      cutouts.boxes.push(x1, y1, x2, y2);
      flush(MOST_CUTOUTS);
    };
    if (depth < 0 && layer === CELL_BOXES_LAYER) addBox(figure.x1, figure.y1, figure.x2, figure.y2);
    if (source) {
      const { boxes, outlines, outlineBounds, outlineStarts, girths } = source;
      for (const index of touching(boxes, crop)) {
        const at = index * BOX_STRIDE;
        addBox(boxes.boxes[at + X1], boxes.boxes[at + Y1], boxes.boxes[at + X2], boxes.boxes[at + Y2]);
      }
      for (const index of touching(outlineBounds, crop)) {
        if (!isWanted(Math.abs(girths[index]))) continue;
        girthSum += Math.abs(girths[index]);
        const start = outlineStarts[index] + 1;
        const points = outlines.subarray(start, start + 2 * outlines[start - 1]);
        cutouts.outlines.push(girths[index] < 0 ? reversed(points) : points);
        flush(MOST_CUTOUTS);
      }
    }
    flush(1);
    return uses;
  }

  #place(into: Use[], uses: readonly Use[], { place, array }: Part): void {
    if (uses.length === 0) return;
    let placed: readonly Use[] = uses.map((use) => ({ stencil: use.stencil, place: composePlaces(place, use.place) }));
    if (array) {
      const row = this.#repeat(placed, array.columns, array.columnX, array.columnY);
      placed = array.rows === 1 ? row : this.#repeat(this.#bundle(row), array.rows, array.rowX, array.rowY);
    }
    for (const use of placed) into.push(use);
    requireFewParts(into.length);
  }

  #repeat(uses: readonly Use[], count: number, dx: number, dy: number): Use[] {
    const blocks = count < 2 * BLOCK ? 0 : Math.floor(count / BLOCK);
    const all =
      blocks === 0
        ? []
        : this.#repeat([this.#group(this.#repeat(uses, BLOCK, dx, dy))], blocks, BLOCK * dx, BLOCK * dy);
    for (let step = blocks * BLOCK; step < count; step++) pushShifted(all, uses, step * dx, step * dy);
    return all;
  }

  /** As one use, unless that would nest too deeply. */
  #bundle(uses: readonly Use[]): readonly Use[] {
    return uses.length <= 1 || uses.some(({ stencil }) => stencil.nesting >= MOST_NESTING) ? uses : [this.#group(uses)];
  }

  #group(uses: readonly Use[]): Use {
    let [bounds, nesting, shapes] = [EMPTY_BOX, 0, 0];
    for (const { stencil, place } of uses) {
      bounds = uniteBoxes(bounds, placeBox(place, stencil.bounds));
      nesting = Math.max(nesting, stencil.nesting + 1);
      shapes += stencil.shapes;
    }
    const stencil = { id: ++this.#count, treatment: uses[0].stencil.treatment, bounds, nesting, shapes };
    this.#store.defineGroup(stencil, uses);
    return { stencil, place: IN_PLACE };
  }
}
