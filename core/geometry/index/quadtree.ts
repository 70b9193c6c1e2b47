/**
 * The editable index: Berger's mixed quadtree (1988), in typed arrays. It never rebalances.
 *
 * A box sinks to the smallest quadrant that strictly contains it. There it enters one of two binary trees of strips,
 * the one that bisects its shorter side, so long wires and boxes on a median do not pile up in one list:
 *
 *     +-----+-----+      tall box: the tree of vertical strips
 *     | |   |     |
 *     +-|---+-----+      wide box: the tree of horizontal strips
 *     | | ======= |
 *     +-----+-----+
 *
 * Invariant: every box is in exactly one strip, strictly inside it and its quadrant; only the root may be empty.
 * Recursion is at most 35 quadrants and 35 strips deep. Slow where many boxes cross the middle of one strip.
 */
import { type Box, isEmptyBox, X1, X2, Y1, Y2 } from "../box.ts";
import { IntList } from "../int-list.ts";
import type { BoxIndex } from "./box-index.ts";

export interface QuadtreeShape {
  /** The first frame: its lower left corner and its side, a power of two. It grows to hold any box. */
  readonly x: number;
  readonly y: number;
  readonly side: number;
  /** The smallest quadrant and the narrowest strip. Sizes, not depths, because growth shifts every depth. */
  readonly quadrant: number;
  readonly strip: number;
}

const BOXES_PER_QUADRANT = 64;
const STRIPS_PER_QUADRANT = 8;

function powerOfTwoAbove(length: number): number {
  return 2 ** Math.ceil(Math.log2(Math.max(length, 2)));
}

/** A shape that suits about `count` boxes spread over `bounds`. */
export function quadtreeShapeFor(bounds: Box, count: number): QuadtreeShape {
  const { x1, y1, x2, y2 } = isEmptyBox(bounds) ? { x1: 0, y1: 0, x2: 1024, y2: 1024 } : bounds;
  const side = powerOfTwoAbove(Math.max(x2 - x1, y2 - y1) + 2);
  const areaPerBox = ((x2 - x1 + 1) * (y2 - y1 + 1)) / Math.max(count, 1);
  const quadrant = powerOfTwoAbove(Math.sqrt((areaPerBox * BOXES_PER_QUADRANT) / 2));
  return { x: x1 - 1, y: y1 - 1, side, quadrant, strip: Math.max(quadrant / STRIPS_PER_QUADRANT, 2) };
}

const NONE = -1;

/**
 * Quadrants and strips are records in one array, named by their offsets. Each begins with the offset of the word that
 * points to it and the offset of its parent; the rest are links, and a record without any is freed.
 */
const HOLDER = 0;
const PARENT = 1;
const LINKS = 2;
/** A quadrant's links: lower left, lower right, upper left, upper right, vertical strips, horizontal strips. */
const STRIP_TREES = LINKS + 4;
const QUADRANT_WORDS = LINKS + 6;
/** A strip's links: lower half, upper half, first box. */
const FIRST_BOX = LINKS + 2;
const STRIP_WORDS = LINKS + 3;

/** A box's record: its corners, its neighbours in its strip's list, and that strip. */
const NEXT = 4;
const PREVIOUS = 5;
const STRIP = 6;
const ITEM_WORDS = 7;

export class Quadtree implements BoxIndex {
  size = 0;
  /** How many boxes searches have tested against a window: the cost that a good shape keeps low. */
  examined = 0;

  readonly #nodes = new IntList(256);
  readonly #items = new IntList(256);
  readonly #freeQuadrants = new IntList();
  readonly #freeStrips = new IntList();
  readonly #freeItems = new IntList();
  readonly #smallestQuadrant: number;
  readonly #narrowestStrip: number;
  /** Of the search under way, laid out as a box. */
  readonly #window = new Float64Array(4);
  #root: number;
  #x: number;
  #y: number;
  #side: number;

  constructor({ x, y, side, quadrant, strip }: QuadtreeShape) {
    this.#x = x;
    this.#y = y;
    this.#side = side;
    // Were it larger than the frame, growth would leave boxes deeper than their path leads.
    this.#smallestQuadrant = Math.max(Math.min(quadrant, side), 1);
    this.#narrowestStrip = Math.max(strip, 1);
    this.#root = this.#newNode(QUADRANT_WORDS, NONE, NONE);
  }

  get frame(): Box {
    return { x1: this.#x, y1: this.#y, x2: this.#x + this.#side, y2: this.#y + this.#side };
  }

  get bytes(): number {
    return this.#nodes.data.byteLength + this.#items.data.byteLength;
  }

  /** Returns the box's number: that of a removed box, or else the next one from 0. Corners are 32-bit integers. */
  insert(x1: number, y1: number, x2: number, y2: number): number {
    if (!(x1 <= x2 && y1 <= y2 && x1 === (x1 | 0) && y1 === (y1 | 0) && x2 === (x2 | 0) && y2 === (y2 | 0))) {
      throw new RangeError(`(${x1}, ${y1}, ${x2}, ${y2}) is not a box of 32-bit integers`);
    }
    while (x1 <= this.#x || y1 <= this.#y || x2 >= this.#x + this.#side || y2 >= this.#y + this.#side) {
      this.#grow(x1 <= this.#x, y1 <= this.#y);
    }
    const strip = this.#stripOf(x1, y1, x2, y2, true);
    const item = allocate(this.#items, this.#freeItems, ITEM_WORDS);
    const items = this.#items.data;
    const nodes = this.#nodes.data;
    const next = nodes[strip + FIRST_BOX];
    items[item + X1] = x1;
    items[item + Y1] = y1;
    items[item + X2] = x2;
    items[item + Y2] = y2;
    items[item + NEXT] = next;
    items[item + STRIP] = strip;
    if (next !== NONE) items[next + PREVIOUS] = item;
    nodes[strip + FIRST_BOX] = item;
    this.size++;
    return item / ITEM_WORDS;
  }

  /** False if there is no box of that number. */
  remove(number: number): boolean {
    const items = this.#items.data;
    const item = number * ITEM_WORDS;
    if (!Number.isInteger(number) || item < 0 || item >= this.#items.length || items[item + STRIP] === NONE)
      return false;
    const strip = items[item + STRIP];
    const next = items[item + NEXT];
    const previous = items[item + PREVIOUS];
    if (next !== NONE) items[next + PREVIOUS] = previous;
    if (previous !== NONE) items[previous + NEXT] = next;
    else this.#nodes.data[strip + FIRST_BOX] = next;
    items[item + STRIP] = NONE;
    this.#freeItems.push(item);
    this.#prune(strip);
    this.size--;
    return true;
  }

  /** Appends the number of every box with exactly these corners. */
  findExact(x1: number, y1: number, x2: number, y2: number, found: IntList): void {
    const strip = this.#stripOf(x1, y1, x2, y2, false);
    if (strip === NONE) return;
    const items = this.#items.data;
    for (let item = this.#nodes.data[strip + FIRST_BOX]; item !== NONE; item = items[item + NEXT]) {
      if (items[item + X1] === x1 && items[item + Y1] === y1 && items[item + X2] === x2 && items[item + Y2] === y2) {
        found.push(item / ITEM_WORDS);
      }
    }
  }

  search(x1: number, y1: number, x2: number, y2: number, found: IntList): void {
    const window = this.#window;
    window[X1] = x1;
    window[Y1] = y1;
    window[X2] = x2;
    window[Y2] = y2;
    this.#searchQuadrant(this.#root, this.#x, this.#y, this.#side, found);
  }

  #searchQuadrant(quadrant: number, x: number, y: number, side: number, found: IntList): void {
    const window = this.#window;
    if (window[X2] <= x || window[Y2] <= y || window[X1] >= x + side || window[Y1] >= y + side) return;
    const nodes = this.#nodes.data;
    const covered = window[X1] <= x && window[Y1] <= y && window[X2] >= x + side && window[Y2] >= y + side;
    for (let axis = 0; axis < 2; axis++) {
      const strip = nodes[quadrant + STRIP_TREES + axis];
      if (strip !== NONE) this.#searchStrip(strip, axis, axis === 0 ? x : y, side, covered, found);
    }
    const half = side / 2;
    for (let corner = 0; corner < 4; corner++) {
      const child = nodes[quadrant + LINKS + corner];
      if (child !== NONE) this.#searchQuadrant(child, x + (corner & 1) * half, y + (corner >> 1) * half, half, found);
    }
  }

  /** Only a `covered` quadrant's boxes go untested: a strip that the window spans may still miss it on the other axis. */
  #searchStrip(strip: number, axis: number, start: number, width: number, covered: boolean, found: IntList): void {
    const window = this.#window;
    const nodes = this.#nodes.data;
    const items = this.#items.data;
    for (let item = nodes[strip + FIRST_BOX]; item !== NONE; item = items[item + NEXT]) {
      if (!covered) {
        this.examined++;
        if (items[item + X1] > window[X2] || items[item + X2] < window[X1]) continue;
        if (items[item + Y1] > window[Y2] || items[item + Y2] < window[Y1]) continue;
      }
      found.push(item / ITEM_WORDS);
    }
    const half = width / 2;
    const lower = nodes[strip + LINKS];
    const upper = nodes[strip + LINKS + 1];
    if (lower !== NONE && window[X1 + axis] < start + half) this.#searchStrip(lower, axis, start, half, covered, found);
    if (upper !== NONE && window[X2 + axis] > start + half) {
      this.#searchStrip(upper, axis, start + half, half, covered, found);
    }
  }

  /** Follows the one path that a box can take. Without `create`, a missing node ends it with `NONE`. */
  #stripOf(x1: number, y1: number, x2: number, y2: number, create: boolean): number {
    let node = this.#root;
    let x = this.#x;
    let y = this.#y;
    let side = this.#side;
    while (side > this.#smallestQuadrant) {
      const half = side / 2;
      const right = x1 > x + half ? 1 : 0;
      const upper = y1 > y + half ? 1 : 0;
      if ((right === 0 && x2 >= x + half) || (upper === 0 && y2 >= y + half)) break;
      node = this.#child(node, LINKS + right + 2 * upper, QUADRANT_WORDS, create);
      if (node === NONE) return NONE;
      x += right * half;
      y += upper * half;
      side = half;
    }
    const isTall = x2 - x1 < y2 - y1;
    const low = isTall ? x1 : y1;
    const high = isTall ? x2 : y2;
    let start = isTall ? x : y;
    node = this.#child(node, STRIP_TREES + (isTall ? 0 : 1), STRIP_WORDS, create);
    while (node !== NONE && side > this.#narrowestStrip) {
      side /= 2;
      const upper = low > start + side ? 1 : 0;
      if (upper === 0 && high >= start + side) break;
      node = this.#child(node, LINKS + upper, STRIP_WORDS, create);
      start += upper * side;
    }
    return node;
  }

  #child(parent: number, link: number, words: number, create: boolean): number {
    const child = this.#nodes.data[parent + link];
    return child === NONE && create ? this.#newNode(words, parent, parent + link) : child;
  }

  #newNode(words: number, parent: number, holder: number): number {
    const node = allocate(this.#nodes, words === STRIP_WORDS ? this.#freeStrips : this.#freeQuadrants, words);
    if (parent !== NONE) this.#attach(node, parent, holder);
    return node;
  }

  #attach(node: number, parent: number, holder: number): void {
    const nodes = this.#nodes.data;
    nodes[node + HOLDER] = holder;
    nodes[node + PARENT] = parent;
    nodes[holder] = node;
  }

  /** Doubles the frame; the old root becomes one quadrant, so nothing is inserted again. */
  #grow(leftwards: boolean, downwards: boolean): void {
    if (leftwards) this.#x -= this.#side;
    if (downwards) this.#y -= this.#side;
    this.#side *= 2;
    if (this.size === 0) return;
    const old = this.#root;
    this.#root = this.#newNode(QUADRANT_WORDS, NONE, NONE);
    this.#attach(old, this.#root, this.#root + LINKS + Number(leftwards) + 2 * Number(downwards));
  }

  /** Frees empty nodes from a strip upwards. */
  #prune(strip: number): void {
    const nodes = this.#nodes.data;
    let words = STRIP_WORDS;
    for (let node = strip; node !== this.#root; node = nodes[node + PARENT]) {
      for (let link = LINKS; link < words; link++) if (nodes[node + link] !== NONE) return;
      nodes[nodes[node + HOLDER]] = NONE;
      (words === STRIP_WORDS ? this.#freeStrips : this.#freeQuadrants).push(node);
      if (nodes[node + HOLDER] - nodes[node + PARENT] >= STRIP_TREES) words = QUADRANT_WORDS;
    }
  }
}

/** The offset of a record filled with `NONE`. */
function allocate(records: IntList, free: IntList, words: number): number {
  let record = records.length;
  if (free.length > 0) record = free.data[--free.length];
  else {
    records.reserve(words);
    records.length += words;
  }
  for (let word = 0; word < words; word++) records.data[record + word] = NONE;
  return record;
}
