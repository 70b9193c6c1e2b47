/** A growable buffer that a writer fills and hands on in pieces. Writers `reserve`, then write at `length`. */
export class ByteSink {
  bytes: Buffer;
  view: DataView;
  length = 0;

  constructor(capacity = 1 << 16) {
    this.bytes = Buffer.alloc(capacity);
    this.view = new DataView(this.bytes.buffer);
  }

  reserve(extra: number): void {
    if (this.length + extra <= this.bytes.length) return;
    const larger = Buffer.alloc(Math.max(2 * this.bytes.length, this.length + extra));
    this.bytes.copy(larger, 0, 0, this.length);
    this.bytes = larger;
    this.view = new DataView(larger.buffer);
  }

  byte(value: number): void {
    this.reserve(1);
    this.bytes[this.length++] = value;
  }

  append(bytes: Uint8Array): void {
    this.reserve(bytes.length);
    this.bytes.set(bytes, this.length);
    this.length += bytes.length;
  }

  /** A copy of what was written, after which the sink is empty. */
  take(): Buffer {
    const piece = Buffer.from(this.bytes.subarray(0, this.length));
    this.length = 0;
    return piece;
  }
}
