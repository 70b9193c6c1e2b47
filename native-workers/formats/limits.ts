/**
 * How much a layout file may hold and unfold to. What a file may unfold to grows with its size on disk, so a real
 * chip always fits and a small file can never take much memory. Nesting has no limit: nothing here recurses.
 */

const MIB = 2 ** 20;
const GIB = 2 ** 30;

/** On disk, and again once inflated. */
export const MAX_FILE_BYTES = 16 * GIB;

/** Cells, instances, labels and properties are objects, and the JavaScript heap holds only so many. */
export const MAX_OBJECTS = 20_000_000;
const BYTES_PER_OBJECT = 160;

/** How many calls a CIF file may be given in place of arrays. */
export const MAX_EXPANDED_PLACEMENTS = 20_000_000;

export function inflationLimit(storedBytes: number): number {
  return Math.min(MAX_FILE_BYTES, 256 * MIB + 64 * storedBytes);
}

/** Text costs far more to parse, byte for byte, so a small file may hold less of it. */
export function textInflationLimit(storedBytes: number): number {
  return 16 * MIB + 64 * storedBytes;
}

export function describeBytes(bytes: number): string {
  return bytes >= GIB ? `${Number((bytes / GIB).toFixed(1))} GiB` : `${Math.round(bytes / MIB)} MiB`;
}

/** The memory that one reading may still fill. Readers pay before they build, so a refusal is quick. */
export class Budget {
  readonly #limit: number;
  readonly #refuse: (reason: string) => never;
  #bytes = 0;
  #objects = 0;

  constructor(storedBytes: number, refuse: (reason: string) => never) {
    this.#limit = Math.min(MAX_FILE_BYTES, 512 * MIB + 256 * storedBytes);
    this.#refuse = refuse;
  }

  spendInts(count: number): void {
    this.#bytes += 4 * count;
    if (this.#bytes > this.#limit) {
      this.#refuse(`the layout unfolds past ${describeBytes(this.#limit)}, the limit for a file of this size`);
    }
  }

  spendObjects(count: number): void {
    this.#objects += count;
    if (this.#objects > MAX_OBJECTS) {
      this.#refuse(`over the limit of ${MAX_OBJECTS / 1e6} million cells, instances, labels and properties`);
    }
    this.spendInts((count * BYTES_PER_OBJECT) / 4);
  }

  /** A layer of a cell: its builder, and three typed arrays with their buffers. */
  spendLayer(): void {
    this.spendObjects(4);
  }
}
