/** OASIS files spelt out byte by byte, with none of the writer's code. */
import { deflateRawSync } from "node:zlib";

/** A number is an unsigned integer, a string has its length in front, and a buffer stands as it is. */
export type Field = number | string | Buffer | readonly Field[];

export function encode(field: Field): Buffer {
  if (Buffer.isBuffer(field)) return field;
  if (typeof field === "string") return Buffer.concat([encode(Buffer.byteLength(field)), Buffer.from(field)]);
  if (typeof field !== "number") return Buffer.concat(field.map(encode));
  return field < 128
    ? Buffer.of(field)
    : Buffer.concat([Buffer.of(128 + (field % 128)), encode(Math.floor(field / 128))]);
}

export const signed = (value: number): number => 2 * Math.abs(value) + Number(value < 0);
/** The byte that says which fields follow, as the standard prints it. */
export const bits = (pattern: string): Buffer => Buffer.of(Number.parseInt(pattern, 2));
export const anyWay = (x: number, y: number): Field => [2 * signed(x) + 1, signed(y)];

export function block(records: Field): Field {
  const plain = encode(records);
  const deflated = deflateRawSync(plain);
  return [34, 0, plain.length, deflated.length, deflated];
}

export const START: Field = [Buffer.from("%SEMI-OASIS\r\n"), 1, "1.0", 0, 1000, 0, Array(12).fill(0)];

export function oasisFile(...records: Field[]): Buffer {
  return encode([START, records, 2, "\0".repeat(252), 0]);
}

/** Ten by twenty on layer 1/2, at (100, 200). */
export function rectangle(repetition?: Field): Field {
  return [20, bits(repetition ? "01111111" : "01111011"), 1, 2, 10, 20, signed(100), signed(200), repetition ?? []];
}
