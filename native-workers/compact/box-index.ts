/**
 * Which of a scene's boxes lie near a window, for boxes that keep moving and stretching.
 *
 * For each edge of a box and each of 64 bins there is a bit set of the boxes whose edge is not beyond that bin. A query
 * is four ANDs for every 32 boxes, and a short move seldom changes a bit. That suits cells, not blocks.
 */
import { BOX_STRIDE } from "../../core/geometry/box.ts";
import { HIGH, type Scene } from "./scene.ts";

const BINS = 64;

export class BoxIndex {
  readonly #edges: Int32Array;
  readonly #words: number;
  readonly #sets: Int32Array;
  readonly #bins: Int32Array;
  readonly #origin = new Int32Array(2);
  readonly #shift = new Int32Array(2);

  constructor({ edges, boxCount, values }: Scene) {
    this.#edges = edges;
    this.#words = (boxCount + 31) >> 5;
    this.#sets = new Int32Array(BOX_STRIDE * BINS * this.#words);
    this.#bins = new Int32Array(edges.length).fill(BINS);
    for (const axis of [0, 1]) {
      const extent = values[axis + HIGH] - values[axis];
      this.#shift[axis] = Math.max(0, Math.ceil(Math.log2(extent / BINS)));
      this.#origin[axis] = values[axis] - (((BINS << this.#shift[axis]) - extent) >> 1);
    }
    for (let box = 0; box < boxCount; box++) this.update(box);
  }

  /** A set of boxes for `find` to choose among. */
  setOf(count: number, includes: (box: number) => boolean): Int32Array {
    const set = new Int32Array(this.#words);
    for (let box = 0; box < count; box++) if (includes(box)) set[box >> 5] |= 1 << (box & 31);
    return set;
  }

  /** High edges count their bins from the top. */
  #binOf(edge: number, position: number): number {
    const bin = Math.min(BINS - 1, Math.max(0, (position - this.#origin[edge & 1]) >> this.#shift[edge & 1]));
    return edge < HIGH ? bin : BINS - 1 - bin;
  }

  update(box: number): void {
    for (let edge = 0; edge < BOX_STRIDE; edge++) {
      const before = this.#bins[box * BOX_STRIDE + edge];
      const now = this.#binOf(edge, this.#edges[box * BOX_STRIDE + edge]);
      if (before === now) continue;
      this.#bins[box * BOX_STRIDE + edge] = now;
      for (let bin = Math.min(before, now); bin < Math.max(before, now); bin++) {
        this.#sets[(edge * BINS + bin) * this.#words + (box >> 5)] ^= 1 << (box & 31);
      }
    }
  }

  #rowOf(edge: number, position: number): number {
    return (edge * BINS + this.#binOf(edge, position)) * this.#words;
  }

  /** Writes to `found` the boxes of `among` within `reach` of `box`, and some that are further. Returns how many. */
  find(box: number, reach: number, among: Int32Array, found: Int32Array): number {
    const edges = this.#edges;
    const sets = this.#sets;
    const at = box * BOX_STRIDE;
    const left = this.#rowOf(0, edges[at + HIGH] + reach);
    const bottom = this.#rowOf(1, edges[at + 1 + HIGH] + reach);
    const right = this.#rowOf(HIGH, edges[at] - reach);
    const top = this.#rowOf(1 + HIGH, edges[at + 1] - reach);
    let count = 0;
    for (let word = 0; word < this.#words; word++) {
      let bits = among[word] & sets[left + word] & sets[bottom + word] & sets[right + word] & sets[top + word];
      for (; bits !== 0; bits &= bits - 1) found[count++] = (word << 5) + 31 - Math.clz32(bits & -bits);
    }
    return count;
  }
}
