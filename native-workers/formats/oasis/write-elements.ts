/** Writes the elements of one OASIS cell. A field is left out if the modal variable already holds its value. */
import { countPlacements, type Instance, type Repetition } from "../../../core/cells/library.ts";
import type { Label } from "../../../core/cells/shapes.ts";
import { CUSTOM_ENDS, type Path, SQUARE_ENDS } from "../../../core/geometry/paths.ts";
import { isOrthogonal } from "../../../core/geometry/transform.ts";
import { isCoordinate } from "../reading.ts";
import type { LayerNumbers } from "../writing.ts";
import type { NameNumbers } from "./names.ts";
import type { RecordSink } from "./record-sink.ts";
import * as Oasis from "./records.ts";
import { latticeOf } from "./repeats.ts";

const UNSET = -1;

interface Position {
  x: number;
  y: number;
}

export class ElementWriter {
  /** Of the shapes and texts that follow. */
  layer: LayerNumbers = [0, 0];
  readonly #sink: RecordSink;
  readonly #placementAt: Position = { x: 0, y: 0 };
  readonly #textAt: Position = { x: 0, y: 0 };
  readonly #shapeAt: Position = { x: 0, y: 0 };
  readonly #last = {
    layer: UNSET,
    datatype: UNSET,
    textLayer: UNSET,
    textType: UNSET,
    width: UNSET,
    height: UNSET,
    halfWidth: UNSET,
    radius: UNSET,
    master: UNSET,
    text: UNSET,
  };
  #isRelative = false;
  #extensions = "";
  #lastRepetition: Buffer | undefined;
  /** Where the byte lies that says which fields the current record has. */
  #fieldsAt = 0;

  constructor(sink: RecordSink) {
    this.#sink = sink;
  }

  /** Steps compress better than positions, but other readers hold a step in 32 bits. */
  #begin(record: number, fields: number, from: Position, x: number, y: number): void {
    const sink = this.#sink;
    const isRelative = isCoordinate(Math.abs(x - from.x)) && isCoordinate(Math.abs(y - from.y));
    if (isRelative !== this.#isRelative) sink.byte(isRelative ? Oasis.XYRELATIVE : Oasis.XYABSOLUTE);
    this.#isRelative = isRelative;
    sink.byte(record);
    this.#fieldsAt = sink.length;
    sink.byte(fields);
  }

  #has(field: number): void {
    this.#sink.bytes[this.#fieldsAt] |= field;
  }

  /** Returns the value, for the modal variable. */
  #field(field: number, value: number, last: number): number {
    if (value !== last) {
      this.#has(field);
      this.#sink.unsigned(value);
    }
    return value;
  }

  #position(at: Position, x: number, y: number, shift = 0): void {
    if (x !== at.x) {
      this.#has(Oasis.HAS_X << shift);
      this.#sink.signed(this.#isRelative ? x - at.x : x);
    }
    if (y !== at.y) {
      this.#has(Oasis.HAS_Y << shift);
      this.#sink.signed(this.#isRelative ? y - at.y : y);
    }
    at.x = x;
    at.y = y;
  }

  #repetition(places: Repetition | Int32Array, shift = 0): void {
    const sink = this.#sink;
    const start = sink.length;
    this.#has(Oasis.HAS_REPETITION << shift);
    if (places instanceof Int32Array) sink.scatter(places);
    else sink.lattice(places);
    const written = sink.bytes.subarray(start, sink.length);
    if (this.#lastRepetition?.equals(written)) {
      sink.length = start;
      sink.byte(0);
    } else this.#lastRepetition = Buffer.from(written);
  }

  #beginShape(record: number, places: Int32Array): void {
    const last = this.#last;
    this.#begin(record, 0, this.#shapeAt, places[0], places[1]);
    last.layer = this.#field(Oasis.HAS_LAYER, this.layer[0], last.layer);
    last.datatype = this.#field(Oasis.HAS_DATATYPE, this.layer[1], last.datatype);
  }

  #endShape(places: Int32Array): void {
    this.#position(this.#shapeAt, places[0], places[1]);
    if (places.length > 2) this.#repetition(latticeOf(places) ?? places);
  }

  /** Here and below, `places` are x y pairs: of the lower left corner, or of the first point. */
  rectangle(width: number, height: number, places: Int32Array): void {
    const last = this.#last;
    this.#beginShape(Oasis.RECTANGLE, places);
    last.width = this.#field(Oasis.HAS_WIDTH, width, last.width);
    if (width === height) this.#has(Oasis.IS_SQUARE);
    else this.#field(Oasis.HAS_HEIGHT, height, last.height);
    last.height = height;
    this.#endShape(places);
  }

  polygon(points: ArrayLike<number>, places: Int32Array): void {
    this.#beginShape(Oasis.POLYGON, places);
    this.#has(Oasis.HAS_POINTS);
    this.#sink.pointList(points, true);
    this.#endShape(places);
  }

  circle(radius: number, places: Int32Array): void {
    this.#beginShape(Oasis.CIRCLE, places);
    this.#last.radius = this.#field(Oasis.HAS_RADIUS, radius, this.#last.radius);
    this.#endShape(places);
  }

  /** Of an even width. Round ends are written flush. */
  path({ width, ends, beginExtension, endExtension, points }: Path, places: Int32Array): void {
    const sink = this.#sink;
    const half = width / 2;
    this.#beginShape(Oasis.PATH, places);
    this.#last.halfWidth = this.#field(Oasis.HAS_WIDTH, half, this.#last.halfWidth);
    const usual = ends === SQUARE_ENDS ? half : 0;
    const both = ends === CUSTOM_ENDS ? [beginExtension, endExtension] : [usual, usual];
    if (both.join() !== this.#extensions) {
      const schemes = both.map((length) => {
        if (length === 0) return Oasis.NO_EXTENSION;
        return length === half ? Oasis.HALF_WIDTH_EXTENSION : Oasis.STATED_EXTENSION;
      });
      this.#has(Oasis.HAS_EXTENSIONS);
      sink.byte((schemes[0] << 2) | schemes[1]);
      for (const end of [0, 1]) if (schemes[end] === Oasis.STATED_EXTENSION) sink.signed(both[end]);
      this.#extensions = both.join();
    }
    this.#has(Oasis.HAS_POINTS);
    sink.pointList(points, false);
    this.#endShape(places);
  }

  text({ text, x, y }: Label, texts: NameNumbers): void {
    const last = this.#last;
    this.#begin(Oasis.TEXT, 0, this.#textAt, x, y);
    last.text = this.#field(Oasis.HAS_TEXT | Oasis.TEXT_BY_NUMBER, texts.numberOf(text), last.text);
    last.textLayer = this.#field(Oasis.HAS_LAYER, this.layer[0], last.textLayer);
    last.textType = this.#field(Oasis.HAS_DATATYPE, this.layer[1], last.textType);
    this.#position(this.#textAt, x, y);
  }

  placement(instance: Instance, cells: NameNumbers): void {
    const { transform, repetition } = instance;
    const { x, y, angle, mirror, magnification } = transform;
    const isPlain = isOrthogonal(transform);
    const fields = (mirror ? Oasis.IS_MIRRORED : 0) | (isPlain ? ((angle / 90) & 3) << 1 : 0);
    this.#begin(isPlain ? Oasis.PLACEMENT : Oasis.GENERAL_PLACEMENT, fields, this.#placementAt, x, y);
    const master = cells.numberOf(instance.cell);
    this.#last.master = this.#field(Oasis.HAS_MASTER | Oasis.MASTER_BY_NUMBER, master, this.#last.master);
    if (magnification !== 1) {
      this.#has(Oasis.HAS_MAGNIFICATION);
      this.#sink.real(magnification);
    }
    if (!isPlain && angle !== 0) {
      this.#has(Oasis.HAS_ANGLE);
      this.#sink.real(angle);
    }
    this.#position(this.#placementAt, x, y, 1);
    if (repetition && countPlacements(instance) > 1) this.#repetition(repetition, 1);
  }
}
