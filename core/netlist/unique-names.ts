/** Hands out names that differ even if letter case is ignored, as SPICE ignores it. */
export class UniqueNames {
  /** For each name in use, the last suffix that was tried on it. */
  readonly #taken = new Map<string, number>();

  /** `wanted` if it is free, and otherwise the first free one of `wanted#2`, `wanted#3` and so on. */
  claim(wanted: string): string {
    const key = wanted.toLowerCase();
    let suffix = this.#taken.get(key);
    if (suffix === undefined) {
      this.#taken.set(key, 1);
      return wanted;
    }
    do suffix++;
    while (this.#taken.has(`${key}#${suffix}`));
    this.#taken.set(key, suffix).set(`${key}#${suffix}`, 1);
    return `${wanted}#${suffix}`;
  }
}
