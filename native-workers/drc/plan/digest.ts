/** A 128-bit hash of a multiset of records, whatever their order. Fast and well mixed, but not made to resist forgery. */

export class Digest {
  a = 0;
  b = 0;
  c = 0;
  d = 0;
  /** The record being read. */
  #a = 0;
  #b = 0;
  #c = 0;
  #d = 0;

  /** Takes in four integers of a record. `tag` tells kinds of record apart. */
  take(tag: number, w: number, x: number, y: number, z: number): void {
    let a = this.#a ^ w;
    let b = this.#b ^ x;
    let c = this.#c ^ y;
    let d = this.#d ^ z;
    for (let round = 0; round < 3; round++) {
      a = Math.imul((a ^ ((d << 15) | (d >>> 17))) + tag + round + 1, 0x9e3779b1);
      b = Math.imul(b ^ ((a << 16) | (a >>> 16)), 0x85ebca6b);
      c = Math.imul(c ^ ((b << 17) | (b >>> 15)), 0xc2b2ae35);
      d = Math.imul(d ^ ((c << 14) | (c >>> 18)), 0x27d4eb2f);
    }
    this.#a = a ^ (d >>> 16);
    this.#b = b ^ (a >>> 15);
    this.#c = c ^ (b >>> 14);
    this.#d = d ^ (c >>> 17);
  }

  endRecord(): void {
    this.a = (this.a + this.#a) | 0;
    this.b = (this.b + this.#b) | 0;
    this.c = (this.c + this.#c) | 0;
    this.d = (this.d + this.#d) | 0;
    this.#a = this.#b = this.#c = this.#d = 0;
  }

  toString(): string {
    return [this.a, this.b, this.c, this.d].map((word) => (word >>> 0).toString(36)).join(".");
  }
}
