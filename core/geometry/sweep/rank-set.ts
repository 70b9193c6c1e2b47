/** A set of small integers that finds the neighbours of any number in a few instructions: a bitmap of a bitmap. */
export class RankSet {
  readonly #words: Int32Array;
  readonly #usedWords: Int32Array;

  constructor(size: number) {
    this.#words = new Int32Array((size >> 5) + 1);
    this.#usedWords = new Int32Array((size >> 10) + 1);
  }

  has(rank: number): boolean {
    return (this.#words[rank >> 5] & (1 << rank)) !== 0;
  }

  add(rank: number): void {
    this.#words[rank >> 5] |= 1 << rank;
    this.#usedWords[rank >> 10] |= 1 << (rank >> 5);
  }

  delete(rank: number): void {
    this.#words[rank >> 5] &= ~(1 << rank);
    if (this.#words[rank >> 5] === 0) this.#usedWords[rank >> 10] &= ~(1 << (rank >> 5));
  }

  /** The greatest member below `rank`. There must be one. */
  below(rank: number): number {
    let word = rank >> 5;
    let bits = this.#words[word] & ~(-1 << rank);
    if (bits === 0) {
      let group = word >> 5;
      let used = this.#usedWords[group] & ~(-1 << word);
      while (used === 0) used = this.#usedWords[--group];
      word = (group << 5) + 31 - Math.clz32(used);
      bits = this.#words[word];
    }
    return (word << 5) + 31 - Math.clz32(bits);
  }

  /** The least member above `rank`. There must be one. */
  above(rank: number): number {
    let word = rank >> 5;
    let bits = this.#words[word] & (-2 << rank);
    if (bits === 0) {
      let group = word >> 5;
      let used = this.#usedWords[group] & (-2 << word);
      while (used === 0) used = this.#usedWords[++group];
      word = (group << 5) + 31 - Math.clz32(used & -used);
      bits = this.#words[word];
    }
    return (word << 5) + 31 - Math.clz32(bits & -bits);
  }
}
