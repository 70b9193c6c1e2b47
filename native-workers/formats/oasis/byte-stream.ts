/** A cursor over OASIS's numbers and strings, which steps into a compressed block and out again at its end. */
import { InputError, type Place } from "../../../core/input-error.ts";
import { inflateBlock } from "../inflate.ts";
import { describeBytes, inflationLimit } from "../limits.ts";
import { StringPool } from "../strings.ts";
import { DIRECTION_X, DIRECTION_Y } from "./records.ts";

export class ByteStream {
  /** The file, or the block being read. */
  bytes: Buffer;
  at = 0;
  /** Where in the file the current record, or its block, starts. */
  recordStart = 0;
  /** The second half of the last `delta`. */
  deltaY = 0;
  /** The name of the cell being read, if that is known yet. */
  cell: string | undefined;
  readonly whole: Buffer;
  readonly #file: string;
  readonly #strings = new StringPool();
  readonly #inflationLimit: number;
  #inflated = 0;
  /** Where the file goes on after the block being read; 0 outside a block. */
  #resume = 0;

  constructor(bytes: Uint8Array, file: string, storedBytes: number) {
    this.whole = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    this.bytes = this.whole;
    this.#file = file;
    this.#inflationLimit = inflationLimit(storedBytes);
  }

  get place(): Place {
    return { file: this.#file, byte: this.recordStart, cell: this.cell };
  }

  get isInBlock(): boolean {
    return this.#resume !== 0;
  }

  fail(reason: string): never {
    throw new InputError(this.isInBlock ? `in a compressed block, ${reason}` : reason, this.place);
  }

  /** The number of the next record. */
  record(): number {
    if (this.at >= this.bytes.length && this.#resume !== 0) this.#leaveBlock();
    if (this.#resume === 0) {
      this.recordStart = this.at;
      if (this.at >= this.bytes.length) this.fail("truncated: the file ends before its END record");
    }
    return this.unsigned();
  }

  enterBlock(): void {
    if (this.isInBlock) this.fail("another compressed block");
    const method = this.unsigned();
    if (method !== 0) this.fail(`unknown compression method ${method}`);
    const length = this.unsigned();
    const start = this.skip(this.unsigned(), "compressed block");
    this.#inflated += length;
    if (this.#inflated > this.#inflationLimit) {
      this.fail(`the blocks inflate past ${describeBytes(this.#inflationLimit)}, the limit for a file of this size`);
    }
    const block = inflateBlock(this.whole.subarray(start, this.at), length, this.place);
    this.#resume = this.at;
    this.bytes = Buffer.from(block.buffer, block.byteOffset, block.length);
    this.at = 0;
  }

  #leaveBlock(): void {
    this.bytes = this.whole;
    this.at = this.#resume;
    this.#resume = 0;
  }

  byte(): number {
    if (this.at >= this.bytes.length) this.fail("truncated: the data ends inside a record");
    return this.bytes[this.at++];
  }

  /** Steps over `length` bytes, and returns where they start. */
  skip(length: number, what: string): number {
    const left = this.bytes.length - this.at;
    if (length > left) this.fail(`truncated ${what}: needs ${length} bytes, only ${left} remain`);
    this.at += length;
    return this.at - length;
  }

  /** How many items follow, each of a byte at least. */
  count(): number {
    const count = this.unsigned();
    const left = this.bytes.length - this.at;
    if (count > left) this.fail(`truncated list: needs ${count} items, only ${left} bytes remain`);
    return count;
  }

  /** Seven bits a byte, lowest first. Exact up to 2⁵³. */
  unsigned(): number {
    const bytes = this.bytes;
    let at = this.at;
    if (at + 4 <= bytes.length) {
      let value = 0;
      for (let shift = 0; shift < 28; shift += 7) {
        const byte = bytes[at++];
        value |= (byte & 0x7f) << shift;
        if (byte < 0x80) {
          this.at = at;
          return value;
        }
      }
    }
    return this.#longUnsigned();
  }

  #longUnsigned(): number {
    let value = 0;
    for (let weight = 1; ; weight *= 0x80) {
      const byte = this.byte();
      if (byte & 0x7f) value += (byte & 0x7f) * weight;
      if (value > 2 ** 64) this.fail("an integer is wider than 64 bits");
      if (byte < 0x80) return value;
    }
  }

  signed(): number {
    const coded = this.unsigned();
    return coded & 1 ? 0 - shiftRight(coded, 1) : shiftRight(coded, 1);
  }

  /** A displacement in any direction: returns x, and leaves y in `deltaY`. */
  delta(): number {
    const coded = this.unsigned();
    if (coded & 1) {
      this.deltaY = this.signed();
      return coded & 2 ? 0 - shiftRight(coded, 2) : shiftRight(coded, 2);
    }
    return this.#directed((coded >> 1) & 7, shiftRight(coded, 4));
  }

  /** A displacement whose lowest `bits` give its direction; returned as by `delta`. */
  directedDelta(bits: number): number {
    const coded = this.unsigned();
    return this.#directed(coded & ((1 << bits) - 1), shiftRight(coded, bits));
  }

  #directed(direction: number, length: number): number {
    this.deltaY = DIRECTION_Y[direction] * length + 0;
    return DIRECTION_X[direction] * length + 0;
  }

  real(type = this.unsigned()): number {
    const sign = type & 1 ? -1 : 1;
    if (type < 2) return sign * this.unsigned() + 0;
    if (type < 6) {
      const numerator = type < 4 ? 1 : this.unsigned();
      return (sign * numerator) / (this.unsigned() || this.fail("a ratio has a denominator of zero"));
    }
    if (type === 6) return this.bytes.readFloatLE(this.skip(4, "real"));
    return type === 7 ? this.bytes.readDoubleLE(this.skip(8, "real")) : this.fail(`unknown type of real ${type}`);
  }

  string(): string {
    const start = this.skip(this.unsigned(), "string");
    return this.#strings.decode(this.bytes, start, this.at);
  }
}

function shiftRight(value: number, bits: number): number {
  return value <= 0x7fffffff ? value >> bits : Math.floor(value / (1 << bits));
}
