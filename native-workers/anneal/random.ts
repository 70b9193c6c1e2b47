/** A small fast generator (Doty-Humphrey's SFC32) whose whole state is four integers, so that a run can be resumed. */

export type RandomState = readonly [number, number, number, number];

export class Random {
  readonly #state: Int32Array;

  constructor(state: RandomState) {
    this.#state = Int32Array.from(state);
  }

  /** Each `stream` of one seed is independent of the others. */
  static seeded(seed: number, stream: number): Random {
    const random = new Random([Math.floor(seed / 2 ** 32), seed, stream, 1]);
    for (let draw = 0; draw < 20; draw++) random.bits();
    return random;
  }

  get state(): RandomState {
    const [a, b, c, counter] = this.#state;
    return [a, b, c, counter];
  }

  /** Thirty random bits: a small integer on every platform, so never boxed. */
  bits(): number {
    const state = this.#state;
    const result = (state[0] + state[1] + state[3]++) | 0;
    state[0] = state[1] ^ (state[1] >>> 9);
    state[1] = state[2] + (state[2] << 3);
    state[2] = ((state[2] << 21) | (state[2] >>> 11)) + result;
    return result >>> 2;
  }

  below(limit: number): number {
    return this.bits() % limit;
  }

  /** From 0 up to, not including, 1. */
  fraction(): number {
    return this.bits() / 2 ** 30;
  }
}
