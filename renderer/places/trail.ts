/** The stops that a canvas has made, for going back and forward. */

const MOST_STOPS = 200;

export class Trail<Stop> {
  #stops: Stop[] = [];
  #at = -1;

  get isEmpty(): boolean {
    return this.#stops.length === 0;
  }

  isAt(stop: Stop): boolean {
    return JSON.stringify(stop) === JSON.stringify(this.#stops[this.#at]);
  }

  /** Forgets those that lay ahead, unless the canvas is still where it was. */
  add(stop: Stop): void {
    if (this.isAt(stop)) return;
    this.#stops = [...this.#stops.slice(0, this.#at + 1), stop].slice(-MOST_STOPS);
    this.#at = this.#stops.length - 1;
  }

  /** For a change that is no move of the user's. */
  amend(stop: Stop): void {
    this.#at = Math.max(0, this.#at);
    this.#stops[this.#at] = stop;
  }

  has(way: -1 | 1, isUsable: (stop: Stop) => boolean): boolean {
    return this.#next(way, isUsable) !== undefined;
  }

  /** To the nearest usable stop that way, if there is one. */
  step(way: -1 | 1, isUsable: (stop: Stop) => boolean): Stop | undefined {
    const next = this.#next(way, isUsable);
    if (next === undefined) return undefined;
    this.#at = next;
    return this.#stops[next];
  }

  #next(way: -1 | 1, isUsable: (stop: Stop) => boolean): number | undefined {
    for (let at = this.#at + way; at >= 0 && at < this.#stops.length; at += way) {
      if (isUsable(this.#stops[at])) return at;
    }
    return undefined;
  }
}
