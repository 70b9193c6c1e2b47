/** Which records of two packed columns have no equal in the other, whatever their order. */
import { shapeColumn } from "../../core/cells/search-index.ts";
import type { Shapes } from "../../core/cells/shapes.ts";
import { BOX_STRIDE } from "../../core/geometry/box.ts";
import type { IntList } from "../../core/geometry/int-list.ts";

const COLUMNS = { box: "boxes", polygon: "polygons", path: "paths" } as const;

class Records {
  readonly count: number;
  readonly words: Int32Array;
  readonly bounds: Int32Array;
  readonly #offsets: Int32Array | undefined;

  constructor(shapes: Shapes, kind: keyof typeof COLUMNS) {
    const { boxes, offsets } = shapeColumn(shapes, kind);
    this.count = boxes.length / BOX_STRIDE;
    this.words = shapes[COLUMNS[kind]];
    this.bounds = boxes;
    this.#offsets = kind === "box" ? undefined : offsets;
  }

  start(record: number): number {
    if (record === this.count) return this.words.length;
    return this.#offsets ? this.#offsets[record] : record * BOX_STRIDE;
  }

  hash(record: number): number {
    let hash = 0;
    for (let at = this.start(record), end = this.start(record + 1); at < end; at++) {
      hash = Math.imul(hash ^ this.words[at], 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    return hash;
  }

  equals(record: number, other: Records, theirs: number): boolean {
    const start = this.start(record);
    const length = this.start(record + 1) - start;
    const from = other.start(theirs);
    if (other.start(theirs + 1) - from !== length) return false;
    for (let word = 0; word < length; word++) if (this.words[start + word] !== other.words[from + word]) return false;
    return true;
  }

  pushBounds(record: number, into: IntList): void {
    const { bounds } = this;
    const at = record * BOX_STRIDE;
    into.push4(bounds[at], bounds[at + 1], bounds[at + 2], bounds[at + 3]);
  }
}

/** Sets, not multisets: a shape drawn twice covers no more than a shape drawn once. */
function pushUnmatchedRecords(first: Records, second: Records, into: IntList): void {
  // Open addressing, at most half full. An entry is one more than a record of `first`.
  const table = new Int32Array(2 ** Math.ceil(Math.log2(2 * first.count + 1)));
  const mask = table.length - 1;
  const slotOf = (records: Records, record: number): number => {
    let slot = records.hash(record) & mask;
    while (table[slot] !== 0 && !first.equals(table[slot] - 1, records, record)) slot = (slot + 1) & mask;
    return slot;
  };
  for (let record = 0; record < first.count; record++) table[slotOf(first, record)] = record + 1;
  const matched = new Uint8Array(table.length);
  for (let record = 0; record < second.count; record++) {
    const slot = slotOf(second, record);
    if (table[slot] === 0) second.pushBounds(record, into);
    else matched[slot] = 1;
  }
  for (let slot = 0; slot < table.length; slot++) {
    if (table[slot] !== 0 && matched[slot] === 0) first.pushBounds(table[slot] - 1, into);
  }
}

/** Appends a box round each box, polygon and path that only one of the two layers has. */
export function pushUnmatchedShapes(first: Shapes, second: Shapes, into: IntList): void {
  for (const kind of ["box", "polygon", "path"] as const) {
    if (first[COLUMNS[kind]] === second[COLUMNS[kind]]) continue;
    pushUnmatchedRecords(new Records(first, kind), new Records(second, kind), into);
  }
}
