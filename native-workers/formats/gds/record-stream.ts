/** A cursor over GDSII records. Invariant: the current record lies wholly within the file. */
import { InputError } from "../../../core/input-error.ts";
import { StringPool } from "../reading.ts";
import { DATA_TYPES, RECORD_HEADER, RECORD_NAMES, readReal } from "./records.ts";

/** Some writers give a record the wrong data type, so only its type counts. */
const CODE_BY_TYPE = new Uint16Array(256).map((_, type) => (type << 8) | Number(DATA_TYPES[type] ?? 0));

export class RecordStream {
  readonly bytes: Buffer;
  readonly view: DataView;
  /** Where the current record starts, and where the next one does. */
  start = 0;
  end = 0;
  code = 0;
  /** The cell being read, for messages. */
  cell: string | undefined;
  readonly #file: string;
  readonly #strings = new StringPool();

  constructor(bytes: Uint8Array, file: string) {
    this.bytes = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.#file = file;
  }

  fail(reason: string, byte = this.start): never {
    throw new InputError(reason, { file: this.#file, byte, cell: this.cell });
  }

  get name(): string {
    return RECORD_NAMES[this.code >> 8] ?? `type ${this.code >> 8}`;
  }

  unexpected(where: string): never {
    this.fail(`unexpected ${this.name} record ${where}`);
  }

  next(): number {
    const bytes = this.bytes;
    const start = this.end;
    const length = (bytes[start] << 8) | bytes[start + 1];
    this.start = start;
    if (length < RECORD_HEADER || length & 1 || start + length > bytes.length) this.#refuseRecord(length);
    this.end = start + length;
    this.code = CODE_BY_TYPE[bytes[start + 2]];
    return this.code;
  }

  #refuseRecord(length: number): never {
    const left = this.bytes.length - this.start;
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
    const start = this.start + RECORD_HEADER;
    let end = this.end;
    while (end > start && this.bytes[end - 1] === 0) end--;
    return this.#strings.decode(this.bytes, start, end);
  }
}
