/** Writes OASIS's numbers, strings, point lists and repetitions, each in its shortest form. */
import { deflateRawSync } from "node:zlib";
import type { Repetition } from "../../../core/cells/library.ts";
import { ByteSink } from "../byte-sink.ts";
import { greatestCommonDivisor } from "../rescale.ts";
import * as Oasis from "./records.ts";

const LONGEST_INTEGER = 10;
/** A block's own header takes about as much. */
const LEAST_SAVING = 8;
/** Doubling a larger integer, to make room for its sign, would lose its lowest bit. */
const LARGEST_INTEGER = 2 ** 52;

export function isWritableInteger(value: number): boolean {
  return Number.isInteger(value) && Math.abs(value) < LARGEST_INTEGER;
}

/** As `DIRECTION_X` and `DIRECTION_Y` number them; -1 for any other direction. */
function directionOf(dx: number, dy: number): number {
  if (dy === 0) return dx < 0 ? 2 : 0;
  if (dx === 0) return dy < 0 ? 3 : 1;
  if (dx === dy) return dx < 0 ? 6 : 4;
  if (dx === -dy) return dx < 0 ? 5 : 7;
  return -1;
}

function pointListType(points: ArrayLike<number>, isPolygon: boolean): number {
  const { length } = points;
  const startsUpright = points[0] === points[2];
  let alternates = !isPolygon || length % 4 === 0;
  let type = 2;
  for (let at = 0; at < length - (isPolygon ? 0 : 2); at += 2) {
    const dx = points[(at + 2) % length] - points[at];
    const dy = points[(at + 3) % length] - points[at + 1];
    const direction = directionOf(dx, dy);
    if (direction < 0) return 4;
    if (direction > 3) type = 3;
    alternates &&= (at % 4 === 0) === startsUpright ? dx === 0 && dy !== 0 : dy === 0 && dx !== 0;
  }
  return alternates ? Number(startsUpright) : type;
}

export class RecordSink extends ByteSink {
  unsigned(value: number): void {
    this.reserve(LONGEST_INTEGER);
    let rest = value;
    for (; rest > 0x7f; rest = rest > 0x7fffffff ? Math.floor(rest / 0x80) : rest >> 7) {
      this.bytes[this.length++] = (rest & 0x7f) | 0x80;
    }
    this.bytes[this.length++] = rest;
  }

  signed(value: number): void {
    this.unsigned(value < 0 ? 1 - 2 * value : 2 * value);
  }

  real(value: number): void {
    if (isWritableInteger(value)) {
      this.byte(value < 0 ? 1 : 0);
      this.unsigned(Math.abs(value));
      return;
    }
    this.byte(Oasis.DOUBLE);
    this.reserve(8);
    this.length = this.bytes.writeDoubleLE(value, this.length);
  }

  string(text: string): void {
    const length = Buffer.byteLength(text);
    this.unsigned(length);
    this.reserve(length);
    this.length += this.bytes.write(text, this.length);
  }

  delta(dx: number, dy: number): void {
    const direction = directionOf(dx, dy);
    if (direction >= 0) this.unsigned(16 * Math.abs(dx || dy) + 2 * direction);
    else {
      this.unsigned(4 * Math.abs(dx) + (dx < 0 ? 3 : 1));
      this.signed(dy);
    }
  }

  /** The steps from the first point on. */
  pointList(points: ArrayLike<number>, isPolygon: boolean): void {
    const type = pointListType(points, isPolygon);
    const steps = points.length / 2 - (isPolygon && type < 2 ? 2 : 1);
    this.byte(type);
    this.unsigned(steps);
    for (let at = 0; at < 2 * steps; at += 2) {
      const dx = points[at + 2] - points[at];
      const dy = points[at + 3] - points[at + 1];
      if (type < 2) this.signed(dx + dy);
      else if (type < 4) this.unsigned(Math.abs(dx || dy) * (1 << type) + directionOf(dx, dy));
      else this.delta(dx, dy);
    }
  }

  /** Of two places or more. */
  lattice({ columns, rows, columnX, columnY, rowX, rowY }: Repetition): void {
    if (columns === 1 || rows === 1) {
      const [dx, dy] = rows === 1 ? [columnX, columnY] : [rowX, rowY];
      const direction = directionOf(dx, dy);
      const isPlain = direction === 0 || direction === 1;
      this.byte(isPlain ? 2 + direction : 9);
      this.unsigned(columns * rows - 2);
      if (isPlain) this.unsigned(dx + dy);
      else this.delta(dx, dy);
      return;
    }
    const isPlain = columnX >= 0 && columnY === 0 && rowX === 0 && rowY >= 0;
    this.byte(isPlain ? 1 : 8);
    this.unsigned(columns - 2);
    this.unsigned(rows - 2);
    if (isPlain) {
      this.unsigned(columnX);
      this.unsigned(rowY);
    } else {
      this.delta(columnX, columnY);
      this.delta(rowX, rowY);
    }
  }

  /** Two x y pairs or more, as steps on the coarsest grid that holds them. */
  scatter(places: Int32Array): void {
    let grid = 0;
    for (let at = 2; at < places.length && grid !== 1; at++) {
      const step = places[at] - places[at - 2];
      if (step % grid !== 0) grid = greatestCommonDivisor(grid, step);
    }
    grid ||= 1;
    this.byte(grid > 1 ? 11 : 10);
    this.unsigned(places.length / 2 - 2);
    if (grid > 1) this.unsigned(grid);
    for (let at = 2; at < places.length; at += 2) {
      this.delta((places[at] - places[at - 2]) / grid, (places[at + 1] - places[at - 1]) / grid);
    }
  }

  /** As `take`, but as a compressed block where that is shorter. The sink must hold whole records. */
  takeCompressed(): Buffer {
    const { length } = this;
    if (length <= 2 * LEAST_SAVING) return this.take();
    const deflated = deflateRawSync(this.bytes.subarray(0, length));
    if (deflated.length + LEAST_SAVING < length) {
      this.length = 0;
      for (const field of [Oasis.CBLOCK, 0, length, deflated.length]) this.unsigned(field);
      this.append(deflated);
    }
    return this.take();
  }
}
