/** A growable Int32Array. Hot loops call `reserve`, write to `data` and advance `length` themselves. */
export class IntList {
  data: Int32Array;
  length = 0;

  constructor(capacity = 0) {
    // Many lists stay empty, and a typed array costs about a microsecond.
    this.data = capacity > 0 ? new Int32Array(capacity) : NO_INTS;
  }

  /** Makes room for `extra` more values, and returns the array that now holds the list. */
  reserve(extra: number): Int32Array {
    if (this.length + extra > this.data.length) {
      const larger = new Int32Array(Math.max(this.data.length * 2, this.length + extra, 16));
      larger.set(this.data);
      this.data = larger;
    }
    return this.data;
  }

  push(value: number): void {
    this.reserve(1)[this.length++] = value;
  }

  push2(a: number, b: number): void {
    const data = this.reserve(2);
    data[this.length] = a;
    data[this.length + 1] = b;
    this.length += 2;
  }

  push4(a: number, b: number, c: number, d: number): void {
    const data = this.reserve(4);
    const at = this.length;
    data[at] = a;
    data[at + 1] = b;
    data[at + 2] = c;
    data[at + 3] = d;
    this.length = at + 4;
  }

  append(values: ArrayLike<number>): void {
    this.reserve(values.length).set(values, this.length);
    this.length += values.length;
  }

  clear(): void {
    this.length = 0;
  }

  /** The values in place: valid only until the list next changes. */
  view(): Int32Array {
    return this.length === this.data.length ? this.data : this.data.subarray(0, this.length);
  }

  toArray(): Int32Array {
    return this.length === 0 ? NO_INTS : this.data.slice(0, this.length);
  }

  /** A copy that workers can read without copying it again. */
  toShared(): Int32Array {
    const shared = sharedInts(this.length);
    shared.set(this.view());
    return shared;
  }
}

export const NO_INTS: Int32Array = new Int32Array(0);

export function sharedInts(length: number): Int32Array {
  return new Int32Array(new SharedArrayBuffer(length * Int32Array.BYTES_PER_ELEMENT));
}
