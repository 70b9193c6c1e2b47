/** The elements of one GDSII structure. An element's records may come in any order, as some writers give them. */
import { type Instance, LAYOUT_VIEW } from "../../../core/cells/library.ts";
import type { Property } from "../../../core/cells/properties.ts";
import type { ShapeKind, ShapesBuilder, TextStyle } from "../../../core/cells/shapes.ts";
import { CUSTOM_ENDS, FLUSH_ENDS, PATH_HEADER, ROUND_ENDS, SQUARE_ENDS } from "../../../core/geometry/paths.ts";
import { normaliseAngle } from "../../../core/geometry/transform.ts";
import type { Budget } from "../limits.ts";
import type { Notes } from "../notes.ts";
import { isCoordinate, isRectangle, OUT_OF_RANGE, PointScratch, type ViewBuilder, withProperties } from "../reading.ts";
import { arrayOfRuns, runsAlong } from "./arrays.ts";
import type { RecordStream } from "./record-stream.ts";
import * as Gds from "./records.ts";

const ABSENT = -1;
const NO_POINTS = new Int32Array(0);

export class ElementReader {
  readonly #records: RecordStream;
  readonly #budget: Budget;
  readonly #notes: Notes;
  readonly #scratch = new PointScratch();
  readonly #path = { width: 0, ends: 0, beginExtension: 0, endExtension: 0, points: NO_POINTS as Int32Array };
  #lastStyle: { presentation: number; mirror: boolean; angle: number; size: number; style: TextStyle } | undefined;

  // The element being read.
  #start = 0;
  #kind = 0;
  #layer = ABSENT;
  #datatype = 0;
  #points: Int32Array = NO_POINTS;
  #text: string | undefined;
  #presentation = ABSENT;
  #mirror = false;
  #angle = 0;
  #magnification = ABSENT;
  #columns = 0;
  #rows = 0;
  #properties: Property[] | undefined;

  constructor(records: RecordStream, budget: Budget, notes: Notes) {
    this.#records = records;
    this.#budget = budget;
    this.#notes = notes;
  }

  /** Reads the element that the current record opens. */
  read(builder: ViewBuilder): void {
    this.#readRecords();
    const kind = this.#kind;
    if (this.#points.length === 0 && kind !== Gds.BOUNDARY && kind !== Gds.PATH) this.#lacks("points");
    if (kind === Gds.SREF || kind === Gds.AREF) this.#addInstance(builder);
    else if (kind === Gds.NODE) this.#note("NODE elements, which have no area, are left out");
    else if (this.#layer === ABSENT) this.#lacks("LAYER record");
    else if (kind === Gds.TEXT) this.#addLabel(builder);
    else if (kind === Gds.PATH) this.#addPath(builder);
    else this.#addBoundary(builder);
  }

  /** The property that the current PROPATTR record opens. */
  readProperty(): Property {
    const records = this.#records;
    const name = records.uint16();
    if (records.next() !== Gds.PROPVALUE) records.unexpected("after PROPATTR");
    this.#budget.spendObjects(1);
    return { name, value: records.string() };
  }

  #note(remark: string): void {
    this.#notes.add(remark, `in cell ${this.#records.cell}`);
  }

  #fail(reason: string): never {
    this.#records.fail(`${Gds.RECORD_NAMES[this.#kind >> 8]} element ${reason}`, this.#start);
  }

  #lacks(what: string): never {
    this.#fail(`has no ${what}`);
  }

  #readRecords(): void {
    const records = this.#records;
    const path = this.#path;
    this.#start = records.position;
    this.#kind = records.code;
    this.#layer = this.#presentation = this.#magnification = ABSENT;
    this.#datatype = this.#angle = this.#columns = this.#rows = 0;
    path.width = path.ends = path.beginExtension = path.endExtension = 0;
    this.#points = NO_POINTS;
    this.#mirror = false;
    this.#text = this.#properties = undefined;
    for (let code = records.next(); code !== Gds.ENDEL; code = records.next()) {
      if (code === Gds.XY) this.#readPoints();
      else if (code === Gds.LAYER) this.#layer = records.uint16();
      else if (code === Gds.DATATYPE || code === Gds.TEXTTYPE) this.#datatype = records.uint16();
      else if (code === Gds.SNAME || code === Gds.STRING) this.#text = records.string();
      else if (code === Gds.WIDTH) path.width = records.int32();
      else if (code === Gds.PATHTYPE) path.ends = records.uint16();
      else if (code === Gds.ANGLE) this.#angle = tidyAngle(records.real());
      else if (code === Gds.MAG) this.#magnification = Math.max(0, records.real());
      else this.#readRarerRecord(code);
    }
  }

  #readRarerRecord(code: number): void {
    const records = this.#records;
    if (code === Gds.STRANS) {
      const bits = records.uint16();
      this.#mirror = (bits & Gds.MIRRORED) !== 0;
      if (bits & Gds.ABSOLUTE) this.#note("absolute angles and magnifications are read as relative");
    } else if (code === Gds.PROPATTR) {
      this.#properties ??= [];
      this.#properties.push(this.readProperty());
    } else if (code === Gds.COLROW) {
      this.#columns = records.uint16(0);
      this.#rows = records.uint16(1);
    } else if (code === Gds.PRESENTATION) this.#presentation = records.uint16();
    else if (code === Gds.BGNEXTN) this.#path.beginExtension = records.int32();
    else if (code === Gds.ENDEXTN) this.#path.endExtension = records.int32();
    else if (code === Gds.BOXTYPE || code === Gds.NODETYPE) this.#datatype = records.uint16();
    else if (code === Gds.ELFLAGS || code === Gds.PLEX) this.#note(`${records.name} records are left out`);
    else records.unexpected(`in a ${Gds.RECORD_NAMES[this.#kind >> 8]} element`);
  }

  /** Several XY records add up, which is how some writers pass the limit on a record's length. */
  #readPoints(): void {
    const { view, start, end } = this.#records;
    const bytes = end - start - Gds.RECORD_HEADER;
    if (bytes % 8 !== 0) this.#records.fail(`XY record of ${bytes} bytes holds part of a point`);
    let index = this.#points.length;
    const points = this.#scratch.take(index + bytes / 4);
    for (let at = start + Gds.RECORD_HEADER; at < end; at += 4) points[index++] = view.getInt32(at);
    this.#points = points;
  }

  #annotate(shapes: ShapesBuilder, kind: ShapeKind, index: number): void {
    if (this.#properties) shapes.addNote({ kind, index, properties: this.#properties });
  }

  #addBoundary(builder: ViewBuilder): void {
    let points = this.#points;
    const last = points.length - 2;
    if (last > 0 && points[0] === points[last] && points[1] === points[last + 1]) points = this.#scratch.take(last);
    if (points.length < 6) {
      this.#note("boundaries of fewer than three points are left out");
      return;
    }
    const shapes = builder.numbered(this.#layer, this.#datatype);
    if (isRectangle(points)) this.#annotate(shapes, "box", shapes.addBox(points[0], points[1], points[4], points[5]));
    else this.#annotate(shapes, "polygon", shapes.addPolygon(points));
  }

  #addPath(builder: ViewBuilder): void {
    const path = this.#path;
    path.points = this.#points;
    if (path.points.length === 0) {
      this.#note("paths without points are left out");
      return;
    }
    if (path.width < 0) {
      this.#note("absolute path widths are read as relative");
      if (path.ends === SQUARE_ENDS)
        this.#note("KLayout shortens square-ended paths of absolute width; here they extend");
      path.width = -path.width;
      if (!isCoordinate(path.width)) this.#records.fail(OUT_OF_RANGE, this.#start);
    }
    if (path.ends !== CUSTOM_ENDS) {
      path.beginExtension = path.endExtension = 0;
      if (path.ends !== FLUSH_ENDS && path.ends !== ROUND_ENDS && path.ends !== SQUARE_ENDS) {
        this.#note("paths of an unknown type are read with flush ends");
        path.ends = FLUSH_ENDS;
      }
    }
    this.#budget.spendInts(PATH_HEADER);
    const shapes = builder.numbered(this.#layer, this.#datatype);
    this.#annotate(shapes, "path", shapes.addPath(path));
  }

  #addLabel(builder: ViewBuilder): void {
    const text = this.#text ?? this.#lacks("STRING record");
    const x = this.#points[0];
    const y = this.#points[1];
    const style = this.#textStyle();
    this.#budget.spendObjects(1);
    const shapes = builder.numbered(this.#layer, this.#datatype);
    this.#annotate(shapes, "label", shapes.addLabel(style ? { text, x, y, style } : { text, x, y }));
  }

  /** Neighbouring labels mostly have one style, and then share its object. */
  #textStyle(): TextStyle | undefined {
    const presentation = this.#presentation;
    const mirror = this.#mirror;
    const angle = this.#angle;
    const size = this.#magnification;
    if (presentation === ABSENT && !mirror && angle === 0 && size === ABSENT) return undefined;
    const last = this.#lastStyle;
    if (last?.presentation === presentation && last.mirror === mirror && last.angle === angle && last.size === size) {
      return last.style;
    }
    const style: { -readonly [Key in keyof TextStyle]: TextStyle[Key] } = {};
    if (angle !== 0) style.angle = angle;
    if (mirror) style.mirror = true;
    if (size !== ABSENT) style.size = tidyReal(size);
    if (presentation !== ABSENT) {
      if (presentation & 0x30) style.font = (presentation >> 4) & 3;
      style.horizontal = Gds.HORIZONTAL[presentation & 3] ?? "left";
      style.vertical = Gds.VERTICAL[(presentation >> 2) & 3] ?? "top";
    }
    this.#lastStyle = { presentation, mirror, angle, size, style };
    return style;
  }

  #addInstance(builder: ViewBuilder): void {
    const cell = this.#text ?? this.#lacks("SNAME record");
    if (this.#magnification === 0) this.#fail("has a magnification that is not positive");
    const magnification = this.#magnification === ABSENT ? 1 : tidyReal(this.#magnification);
    const points = this.#points;
    const transform = { x: points[0], y: points[1], angle: this.#angle, mirror: this.#mirror, magnification };
    const plain: Instance = { cell, view: LAYOUT_VIEW, transform };
    const instance = this.#properties ? withProperties(plain, this.#properties) : plain;
    if (this.#kind === Gds.AREF) this.#addArray(builder, instance);
    else {
      this.#budget.spendObjects(1);
      builder.instances.push(instance);
    }
  }

  #addArray(builder: ViewBuilder, instance: Instance): void {
    const points = this.#points;
    if (points.length < 6) this.#fail(`has ${points.length / 2} points, not 3`);
    if (this.#columns === 0 || this.#rows === 0) this.#fail(`has ${this.#columns} columns and ${this.#rows} rows`);
    const columnRuns = runsAlong(points[2] - points[0], points[3] - points[1], this.#columns);
    const rowRuns = runsAlong(points[4] - points[0], points[5] - points[1], this.#rows);
    const pieces = columnRuns.length * rowRuns.length;
    if (pieces > 1) this.#note("arrays whose pitch is off the grid are split, with each place rounded");
    this.#budget.spendObjects(2 * pieces);
    for (const column of columnRuns) {
      if (column.count < this.#columns) this.#budget.spendInts(this.#columns / columnRuns.length);
      for (const row of rowRuns) {
        const array = arrayOfRuns(instance, column, row);
        const { x, y } = array.transform;
        if (![x, y, column.stepX, column.stepY, row.stepX, row.stepY].every(isCoordinate)) {
          this.#records.fail(OUT_OF_RANGE, this.#start);
        }
        builder.instances.push(array);
      }
    }
  }
}

/** Whole angles are kept as small integers, which need no box of their own in each instance. */
function tidyAngle(degrees: number): number {
  const whole = degrees | 0;
  return whole === degrees && whole >= 0 && whole < 360 ? whole : normaliseAngle(degrees);
}

/** Writers' conversions to base 16 differ in the last bits; 0.001 should be 0.001. */
export function tidyReal(value: number): number {
  return Number.isInteger(value) ? value : Number(value.toPrecision(14));
}
