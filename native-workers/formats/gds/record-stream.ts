/**
 * A cursor over GDSII records. A file on disk passes through a small window, which stays in the processor's cache.
 *
 * Invariant: the current record lies wholly within the window.
 */
import { InputError } from "../../../core/input-error.ts";
import type { ByteSource } from "../reading.ts";
import { decodeString, StringPool } from "../strings.ts";
import { DATA_TYPES, RECORD_HEADER, RECORD_NAMES, readReal } from "./records.ts";

/** Some writers give a record the wrong data type, so only its type counts. */
const CODE_BY_TYPE = new Uint16Array(256).map((_, type) => (type << 8) | Number(DATA_TYPES[type] ?? 0));

const WINDOW_BYTES = 1 << 18;
const LONGEST_RECORD = 1 << 16;

export class RecordStream {
  /** The window, of which the first `filled` bytes are the file's from `offset` on. */
  readonly bytes: Buffer;
  readonly view: DataView;
  filled = 0;
  offset = 0;
  readonly size: number;
  /** Where in the window the current record starts, and where the next one does. */
  start = 0;
  end = 0;
  code = 0;
  /** The cell being read, for messages. */
  cell: string | undefined;
  readonly #file: string;
  readonly #strings = new StringPool();
  /** Absent once the window holds the file's last byte. */
  #source: ByteSource | undefined;

  constructor(input: Uint8Array | ByteSource, file: string) {
    const isWhole = input instanceof Uint8Array;
    const bytes = isWhole ? input : new Uint8Array(WINDOW_BYTES);
    this.bytes = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.size = isWhole ? input.length : input.size;
    if (isWhole) this.filled = input.length;
    else this.#source = input;
    this.#file = file;
  }

  /** Of the current record, in the file. */
  get position(): number {
    return this.offset + this.start;
  }

  fail(reason: string, byte = this.position): never {
    throw new InputError(reason, { file: this.#file, byte, cell: this.cell });
  }

  get name(): string {
    return RECORD_NAMES[this.code >> 8] ?? `type ${this.code >> 8}`;
  }

  unexpected(where: string): never {
    this.fail(`unexpected ${this.name} record ${where}`);
  }

  next(): number {
    if (this.#source !== undefined && this.end + LONGEST_RECORD > this.filled) this.#slide();
    const bytes = this.bytes;
    const start = this.end;
    const length = (bytes[start] << 8) | bytes[start + 1];
    this.start = start;
    if (length < RECORD_HEADER || length & 1 || start + length > this.filled) this.#refuseRecord(length);
    this.end = start + length;
    this.code = CODE_BY_TYPE[bytes[start + 2]];
    return this.code;
  }

  /** Moves the window on to the next record. */
  #slide(): void {
    this.bytes.copyWithin(0, this.end, this.filled);
    this.offset += this.end;
    this.filled -= this.end;
    this.start = this.end = 0;
    while (this.#source && this.filled < this.bytes.length) {
      const count = this.#source.read(this.bytes.subarray(this.filled), this.offset + this.filled);
      if (count === 0) this.#source = undefined;
      this.filled += count;
    }
  }

  /** Whether only padding follows the current record. It reads on to the end. */
  isLast(): boolean {
    for (; this.bytes.subarray(this.end, this.filled).every((byte) => byte === 0); this.#slide()) {
      if (!this.#source) return true;
      this.end = this.filled;
    }
    return false;
  }

  #refuseRecord(length: number): never {
    const left = this.filled - this.start;
    if (left === 0) this.fail("truncated: the file ends before its ENDLIB record");
    if (left >= 2 && (length < RECORD_HEADER || length & 1)) this.fail(`impossible record length ${length}`);
    this.fail(`truncated record: needs ${left < 2 ? RECORD_HEADER : length} bytes, only ${left} remain`);
  }

  /** Where the current record's data starts, given that it must hold `length` bytes. */
  data(length: number): number {
    const at = this.start + RECORD_HEADER;
    if (at + length > this.end) this.fail(`${this.name} record holds ${this.end - at} bytes, not ${length}`);
    return at;
  }

  uint16(index = 0): number {
    return this.view.getUint16(this.data(2 * index + 2) + 2 * index);
  }

  int32(): number {
    return this.view.getInt32(this.data(4));
  }

  real(index = 0): number {
    return readReal(this.view, this.data(8 * index + 8) + 8 * index);
  }

  string(): string {
    return this.stringOf(this.start, this.end, true);
  }

  /** The string of the record from `start` to `end`. */
  stringOf(start: number, end: number, recurs: boolean): string {
    const first = start + RECORD_HEADER;
    let last = end;
    while (last > first && this.bytes[last - 1] === 0) last--;
    return recurs ? this.#strings.decode(this.bytes, first, last) : decodeString(this.bytes, first, last);
  }
}
