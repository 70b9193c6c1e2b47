/**
 * The index of a list of boxes that is edited by being replaced, as a view's layers are.
 *
 * The first list is packed. A revision shares that tree, puts the boxes that it lacks into a quadtree that all
 * revisions share too, and keeps only a table from those *slots* to its own numbers. So an edit costs one pass of
 * comparisons instead of a sort, and every earlier revision stays valid, for undo and for other windows.
 */
import { BOX_STRIDE, pointBounds, X1, X2, Y1, Y2 } from "../box.ts";
import { IntList } from "../int-list.ts";
import { type BoxIndex, packIndex } from "./box-index.ts";
import { Quadtree, quadtreeShapeFor } from "./quadtree.ts";

/** Fewer boxes than this are packed again in well under a millisecond. */
const FEWEST_BOXES_REVISED = 1024;
/** Once this share of the boxes has moved, packing afresh is quicker and gives the better tree. */
const LARGEST_SHARE_CHANGED = 1 / 8;

function sameBox(a: Int32Array, atA: number, b: Int32Array, atB: number): boolean {
  return (
    a[atA + X1] === b[atB + X1] &&
    a[atA + Y1] === b[atB + Y1] &&
    a[atA + X2] === b[atB + X2] &&
    a[atA + Y2] === b[atB + Y2]
  );
}

/** Every box that any revision has held: first the packed ones, then the quadtree's. Slots are only ever added. */
class Slots implements BoxIndex {
  readonly boxes: Int32Array;
  readonly #packed: BoxIndex;
  #added: Quadtree | undefined;

  constructor(boxes: Int32Array) {
    this.boxes = boxes;
    this.#packed = packIndex(boxes);
  }

  get size(): number {
    return this.#packed.size + (this.#added?.size ?? 0);
  }

  search(x1: number, y1: number, x2: number, y2: number, found: IntList): void {
    this.#packed.search(x1, y1, x2, y2, found);
    const first = found.length;
    this.#added?.search(x1, y1, x2, y2, found);
    for (let at = first; at < found.length; at++) found.data[at] += this.#packed.size;
  }

  /** A slot that holds the box at `at` and is not `taken`, made if need be. `scratch` is left with all that it saw. */
  claim(boxes: Int32Array, at: number, taken: Int32Array, scratch: IntList): number {
    const [x1, y1, x2, y2] = [boxes[at + X1], boxes[at + Y1], boxes[at + X2], boxes[at + Y2]];
    const packed = this.#packed.size;
    this.#packed.search(x1, y1, x1, y1, scratch);
    for (const slot of scratch.view()) {
      if (taken[slot] === 0 && sameBox(this.boxes, slot * BOX_STRIDE, boxes, at)) return slot;
    }
    this.#added ??= new Quadtree(quadtreeShapeFor(pointBounds(this.boxes), packed));
    const first = scratch.length;
    this.#added.findExact(x1, y1, x2, y2, scratch);
    const earlier = scratch.view().find((number, place) => place >= first && taken[packed + number] === 0);
    return packed + (earlier ?? this.#added.insert(x1, y1, x2, y2));
  }
}

export class RevisableIndex implements BoxIndex {
  readonly size: number;
  readonly #slots: Slots;
  /** By slot: one more than the box's number here, or 0. Absent where slots and numbers are the same. */
  readonly #numbers: Int32Array | undefined;

  /** Shares the work done for `earlier` if most boxes are in it, in much the same order. `boxes` must never change. */
  constructor(boxes: Int32Array, earlier?: RevisableIndex) {
    this.size = boxes.length / BOX_STRIDE;
    this.#numbers = earlier && this.size >= FEWEST_BOXES_REVISED ? matchSlots(earlier.#slots, boxes) : undefined;
    this.#slots = earlier && this.#numbers ? earlier.#slots : new Slots(boxes);
  }

  /** True if this index did without packing a tree of its own. */
  get isRevision(): boolean {
    return this.#numbers !== undefined;
  }

  search(x1: number, y1: number, x2: number, y2: number, found: IntList): void {
    const numbers = this.#numbers;
    let kept = found.length;
    this.#slots.search(x1, y1, x2, y2, found);
    const { data, length } = found;
    for (let at = kept; at < length; at++) {
      const slot = data[at];
      if (!numbers) {
        if (slot < this.size) data[kept++] = slot;
      } else if (slot < numbers.length && numbers[slot] !== 0) data[kept++] = numbers[slot] - 1;
    }
    found.length = kept;
  }
}

/** Gives up, with nothing, once the revision proves too different. */
function matchSlots(slots: Slots, boxes: Int32Array): Int32Array | undefined {
  const packed = slots.boxes;
  const count = boxes.length / BOX_STRIDE;
  let allowance = Math.floor(count * LARGEST_SHARE_CHANGED);
  if (Math.abs(slots.size - count) > allowance) return undefined;
  const numbers = new Int32Array(slots.size + allowance);
  const scratch = new IntList();
  for (let number = 0, expected = 0; number < count; number++) {
    let slot = expected;
    const isNext = slot * BOX_STRIDE < packed.length && sameBox(packed, slot * BOX_STRIDE, boxes, number * BOX_STRIDE);
    if (!isNext || numbers[slot] !== 0) {
      if (allowance <= 0) return undefined;
      scratch.clear();
      slot = slots.claim(boxes, number * BOX_STRIDE, numbers, scratch);
      allowance -= 1 + (scratch.length >> 4);
    }
    numbers[slot] = number + 1;
    if (slot * BOX_STRIDE < packed.length) expected = slot + 1;
  }
  return numbers;
}
