/**
 * What every spatial index answers: which boxes lie in this window?
 *
 * `packIndex` suits boxes that stay as they are, `Quadtree` boxes that come and go, and `RevisableIndex` joins the two
 * for a layer that is edited. test/bench/spatial-index.ts measures where each wins.
 */
import Flatbush from "flatbush";
import { BOX_STRIDE, X1, X2, Y1, Y2 } from "../box.ts";
import type { IntList } from "../int-list.ts";

export interface BoxIndex {
  readonly size: number;
  /** Appends the number of every box that has a point in common with the window, in no particular order. */
  search(x1: number, y1: number, x2: number, y2: number, found: IntList): void;
}

/** Up to this many, looking at every box is as quick as a tree, and costs nothing to build. */
export const MOST_BOXES_SCANNED = 64;

/** No index at all. It reads `boxes` in place. */
export class ScannedIndex implements BoxIndex {
  readonly size: number;
  readonly #boxes: Int32Array;

  constructor(boxes: Int32Array) {
    this.size = boxes.length / BOX_STRIDE;
    this.#boxes = boxes;
  }

  search(x1: number, y1: number, x2: number, y2: number, found: IntList): void {
    const boxes = this.#boxes;
    for (let at = 0; at < boxes.length; at += BOX_STRIDE) {
      if (boxes[at + X1] <= x2 && boxes[at + X2] >= x1 && boxes[at + Y1] <= y2 && boxes[at + Y2] >= y1) {
        found.push(at / BOX_STRIDE);
      }
    }
  }
}

/** A packed Hilbert R-tree in one shared buffer: send `buffer` to a worker, and construct the index again from it. */
export class PackedIndex implements BoxIndex {
  readonly size: number;
  readonly buffer: ArrayBufferLike;
  readonly #tree: Flatbush;

  /** Takes at least one box, or another index's `buffer`. */
  constructor(from: Int32Array | ArrayBufferLike) {
    this.#tree = from instanceof Int32Array ? buildTree(from) : Flatbush.from(from);
    this.size = this.#tree.numItems;
    this.buffer = this.#tree.data;
  }

  search(x1: number, y1: number, x2: number, y2: number, found: IntList): void {
    const items = this.#tree.search(x1, y1, x2, y2);
    const data = found.reserve(items.length);
    for (let at = 0; at < items.length; at++) data[found.length + at] = items[at];
    found.length += items.length;
  }
}

function buildTree(boxes: Int32Array): Flatbush {
  // A page that is not cross-origin isolated has no shared memory.
  const tree = new Flatbush(boxes.length / BOX_STRIDE, 16, Int32Array, globalThis.SharedArrayBuffer ?? ArrayBuffer);
  for (let at = 0; at < boxes.length; at += BOX_STRIDE) {
    tree.add(boxes[at + X1], boxes[at + Y1], boxes[at + X2], boxes[at + Y2]);
  }
  tree.finish();
  return tree;
}

/** The best index for boxes that will not change. A box's number is its place in `boxes`. */
export function packIndex(boxes: Int32Array): BoxIndex {
  return boxes.length > MOST_BOXES_SCANNED * BOX_STRIDE ? new PackedIndex(boxes) : new ScannedIndex(boxes);
}
