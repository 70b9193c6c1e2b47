/** The two lists of points that OASIS records share and reuse: outlines, and the places of a repetition. */
import type { Repetition } from "../../../core/cells/library.ts";
import { IntList } from "../../../core/geometry/int-list.ts";
import { MAX_COORDINATE } from "../../../core/geometry/units.ts";
import type { Budget } from "../limits.ts";
import type { ByteStream } from "./byte-stream.ts";

/**
 * Offsets from a record's position. They are kept modulo 2³², and their bounds exactly: whoever finds the bounds in
 * range may add offsets with wrap-around.
 */
export class Offsets {
  readonly list = new IntList();
  minX = 0;
  minY = 0;
  maxX = 0;
  maxY = 0;

  clear(): void {
    this.list.length = this.minX = this.minY = this.maxX = this.maxY = 0;
  }

  add(x: number, y: number): void {
    this.list.push2(x, y);
    this.cover(x, y);
  }

  cover(x: number, y: number): void {
    if (x < this.minX) this.minX = x;
    if (x > this.maxX) this.maxX = x;
    if (y < this.minY) this.minY = y;
    if (y > this.maxY) this.maxY = y;
  }
}

/** Fills `points` from the origin on. A polygon of alternating edges leaves its last corner implied. */
export function readPointList(stream: ByteStream, points: Offsets, isPolygon: boolean, budget: Budget): void {
  const type = stream.unsigned();
  if (type > 5) stream.fail(`unknown type of point list ${type}`);
  const count = stream.count();
  budget.spendInts(Math.max(0, 2 * count - points.list.data.length));
  points.clear();
  points.add(0, 0);
  let x = 0;
  let y = 0;
  let stepX = 0;
  let stepY = 0;
  for (let index = 0; index < count; index++) {
    if (type < 2) {
      if ((index + type) & 1) y += stream.signed();
      else x += stream.signed();
    } else {
      const deltaX = type < 4 ? stream.directedDelta(type) : stream.delta();
      stepX = type === 5 ? stepX + deltaX : deltaX;
      stepY = type === 5 ? stepY + stream.deltaY : stream.deltaY;
      x += stepX;
      y += stepY;
    }
    points.add(x, y);
  }
  if (isPolygon && type < 2) {
    if ((count + type) & 1) points.add(x, 0);
    else points.add(0, y);
  }
}

/** The places of one element. A lattice is spelt out only when something asks for its `offsets`. */
export class Places extends Offsets {
  count = 0;
  lattice: Repetition | undefined;

  static single(): Places {
    const places = new Places();
    places.add(0, 0);
    places.count = 1;
    return places;
  }

  /** `count` x y pairs, at the start of the array. */
  offsets(): Int32Array {
    if (this.lattice && this.list.length === 0) {
      const { columns, rows, columnX, columnY, rowX, rowY } = this.lattice;
      this.list.reserve(2 * this.count);
      for (let row = 0; row < rows; row++) {
        for (let column = 0; column < columns; column++) {
          this.list.push2(column * columnX + row * rowX, column * columnY + row * rowY);
        }
      }
    }
    return this.list.data;
  }

  /** Leaves these places as they are if the repetition says to reuse them. */
  read(stream: ByteStream, budget: Budget): void {
    const type = stream.unsigned();
    if (type > 11) stream.fail(`unknown type of repetition ${type}`);
    if (type === 0) {
      if (this.count === 0) stream.fail("a repetition is reused before any is given");
      return;
    }
    this.clear();
    if (type <= 3 || type === 8 || type === 9) this.#readLattice(stream, type);
    else this.#readList(stream, type, budget);
  }

  #readLattice(stream: ByteStream, type: number): void {
    const columns = type === 3 ? 1 : stream.unsigned() + 2;
    const rows = type === 2 || type === 9 ? 1 : stream.unsigned() + 2;
    if (columns > MAX_COORDINATE || rows > MAX_COORDINATE) stream.fail(`a repetition of ${columns} by ${rows} places`);
    const columnX = type >= 8 ? stream.delta() : columns > 1 ? stream.unsigned() : 0;
    const columnY = type >= 8 ? stream.deltaY : 0;
    const rowX = type === 8 ? stream.delta() : 0;
    const rowY = type === 8 ? stream.deltaY : rows > 1 ? stream.unsigned() : 0;
    this.lattice = { columns, rows, columnX, columnY, rowX, rowY };
    this.count = columns * rows;
    this.cover((columns - 1) * columnX, (columns - 1) * columnY);
    this.cover((rows - 1) * rowX, (rows - 1) * rowY);
    this.cover((columns - 1) * columnX + (rows - 1) * rowX, (columns - 1) * columnY + (rows - 1) * rowY);
  }

  #readList(stream: ByteStream, type: number, budget: Budget): void {
    const steps = stream.count() + 1;
    const grid = type & 1 ? stream.unsigned() : 1;
    budget.spendInts(Math.max(0, 2 * steps - this.list.data.length));
    this.lattice = undefined;
    this.count = steps + 1;
    this.add(0, 0);
    let x = 0;
    let y = 0;
    for (let step = 0; step < steps; step++) {
      if (type < 6) x += grid * stream.unsigned();
      else if (type < 8) y += grid * stream.unsigned();
      else {
        x += grid * stream.delta();
        y += grid * stream.deltaY;
      }
      this.add(x, y);
    }
  }
}
