/** One layer of one view: packed columns, never an object a shape. Built once, then never changed. */
import { BOX_STRIDE } from "../geometry/box.ts";
import { IntList, NO_INTS } from "../geometry/int-list.ts";
import { countPaths, type Path, pushPath } from "../geometry/paths.ts";
import { countPolygons, pushPolygon } from "../geometry/polygons.ts";
import type { Dbu } from "../geometry/units.ts";
import type { Property } from "./properties.ts";

/** `"68/20"` for a numbered layer; any other text is the name of a CIF or Magic layer that has no number. */
export type LayerKey = string;

export function numberedLayer(layer: number, datatype: number): LayerKey {
  return `${layer}/${datatype}`;
}

export function layerNumbers(key: LayerKey): [layer: number, datatype: number] | undefined {
  const match = /^(\d+)\/(\d+)$/.exec(key);
  return match ? [Number(match[1]), Number(match[2])] : undefined;
}

/** Numbered layers in numerical order, then named ones. */
export function compareLayers(a: LayerKey, b: LayerKey): number {
  const [first, second] = [layerNumbers(a), layerNumbers(b)];
  if (first && second) return first[0] - second[0] || first[1] - second[1];
  if (first || second) return first ? -1 : 1;
  return a < b ? -1 : Number(a > b);
}

export interface TextStyle {
  readonly angle?: number;
  readonly mirror?: boolean;
  /** GDSII's magnification, which tools take as the height in micrometres. */
  readonly size?: number;
  readonly font?: number;
  readonly horizontal?: "left" | "centre" | "right";
  readonly vertical?: "top" | "middle" | "bottom";
}

export interface Label {
  readonly text: string;
  readonly x: Dbu;
  readonly y: Dbu;
  readonly style?: TextStyle;
}

export type ShapeKind = "box" | "polygon" | "path" | "label";

/** What only a few shapes carry, kept beside the columns. */
export interface ShapeNote {
  readonly kind: ShapeKind;
  /** Counts among the layer's shapes of that kind. */
  readonly index: number;
  readonly properties?: readonly Property[];
  /** The net that the shape is part of. */
  readonly net?: string;
  /** The formal terminal that the shape is an area of. */
  readonly terminal?: string;
}

export interface Shapes {
  /** Laid out as in `geometry/box.ts`, `polygons.ts` and `paths.ts`. */
  readonly boxes: Int32Array;
  readonly polygons: Int32Array;
  readonly paths: Int32Array;
  readonly labels: readonly Label[];
  readonly notes: readonly ShapeNote[];
}

export const NO_SHAPES: Shapes = { boxes: NO_INTS, polygons: NO_INTS, paths: NO_INTS, labels: [], notes: [] };

/** Labels included. */
export function countShapes({ boxes, polygons, paths, labels }: Shapes): number {
  return boxes.length / BOX_STRIDE + countPolygons(polygons) + countPaths(paths) + labels.length;
}

/** Each `add` returns the shape's index among its kind, for a note to name. */
export class ShapesBuilder {
  readonly #boxes = new IntList();
  readonly #polygons = new IntList();
  readonly #paths = new IntList();
  readonly #labels: Label[] = [];
  readonly #notes: ShapeNote[] = [];
  #polygonCount = 0;
  #pathCount = 0;

  /** Takes any two opposite corners. */
  addBox(x1: Dbu, y1: Dbu, x2: Dbu, y2: Dbu): number {
    this.#boxes.push4(Math.min(x1, x2), Math.min(y1, y2), Math.max(x1, x2), Math.max(y1, y2));
    return this.#boxes.length / BOX_STRIDE - 1;
  }

  addBoxes(boxes: Int32Array): void {
    this.#boxes.append(boxes);
  }

  addPolygon(points: ArrayLike<number>): number {
    pushPolygon(this.#polygons, points);
    return this.#polygonCount++;
  }

  addPath(path: Path): number {
    pushPath(this.#paths, path);
    return this.#pathCount++;
  }

  addLabel(label: Label): number {
    return this.#labels.push(label) - 1;
  }

  addNote(note: ShapeNote): void {
    this.#notes.push(note);
  }

  /** Starts again, keeping the room that it has grown to. */
  clear(): void {
    for (const list of [this.#boxes, this.#polygons, this.#paths]) list.clear();
    this.#labels.length = this.#notes.length = this.#polygonCount = this.#pathCount = 0;
  }

  build(): Shapes {
    return {
      boxes: this.#boxes.toArray(),
      polygons: this.#polygons.toArray(),
      paths: this.#paths.toArray(),
      labels: [...this.#labels],
      notes: [...this.#notes],
    };
  }
}
