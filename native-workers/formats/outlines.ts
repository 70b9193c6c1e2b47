/** Packed polygons or paths, reached by index. A writer can then pause among millions, and needs no object for each. */
import { IntList } from "../../core/geometry/int-list.ts";
import { PATH_HEADER, type Path } from "../../core/geometry/paths.ts";

const POLYGON_HEADER = 1;
const HASH_PRIME = 0x01000193;

export class Outlines {
  readonly count: number;
  readonly #packed: Int32Array;
  readonly #header: number;
  readonly #starts: Int32Array;

  static ofPolygons(polygons: Int32Array): Outlines {
    return new Outlines(polygons, POLYGON_HEADER);
  }

  static ofPaths(paths: Int32Array): Outlines {
    return new Outlines(paths, PATH_HEADER);
  }

  private constructor(packed: Int32Array, header: number) {
    const starts = new IntList();
    for (let at = 0; at < packed.length; at += header + 2 * packed[at]) starts.push(at);
    this.count = starts.length;
    this.#packed = packed;
    this.#header = header;
    this.#starts = starts.view();
  }

  points(index: number): Int32Array {
    const start = this.#starts[index];
    return this.#packed.subarray(start + this.#header, start + this.#header + 2 * this.#packed[start]);
  }

  /** Only of paths. */
  path(index: number): Path {
    const start = this.#starts[index];
    const [width, ends, beginExtension, endExtension] = this.#packed.subarray(start + 1, start + PATH_HEADER);
    return { width, ends, beginExtension, endExtension, points: this.points(index) };
  }

  /** Each one's first x (axis 0) or y (axis 1). */
  origins(axis: number): Int32Array {
    return this.#starts.map((start) => this.#packed[start + this.#header + axis]);
  }

  /** For each, the index of the first that differs from it only in place. */
  firstAlike(): Int32Array {
    const firsts = new Int32Array(this.count);
    // Open addressing, at most half full.
    const bits = 33 - Math.clz32(this.count);
    const slots = new Int32Array(2 ** bits).fill(-1);
    for (let index = 0; index < this.count; index++) {
      let slot = this.#hash(this.#starts[index]) >>> (32 - bits);
      while (slots[slot] >= 0 && !this.#areAlike(this.#starts[slots[slot]], this.#starts[index])) {
        slot = (slot + 1) & (slots.length - 1);
      }
      if (slots[slot] < 0) slots[slot] = index;
      firsts[index] = slots[slot];
    }
    return firsts;
  }

  /** A field of the header, or a coordinate as measured from the first point. */
  #field(start: number, at: number): number {
    const value = this.#packed[start + at];
    return at < this.#header ? value : value - this.#packed[start + this.#header + ((at - this.#header) & 1)];
  }

  #hash(start: number): number {
    let hash = 0;
    for (let at = 0, end = this.#header + 2 * this.#packed[start]; at < end; at++) {
      hash = Math.imul(hash ^ (hash >>> 15) ^ this.#field(start, at), HASH_PRIME);
    }
    return Math.imul(hash ^ (hash >>> 15), 0x9e3779b1);
  }

  #areAlike(start: number, other: number): boolean {
    for (let at = 0, end = this.#header + 2 * this.#packed[start]; at < end; at++) {
      if (this.#field(start, at) !== this.#field(other, at)) return false;
    }
    return true;
  }
}
