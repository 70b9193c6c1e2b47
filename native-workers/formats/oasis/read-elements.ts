/** The elements of OASIS cells, and the modal variables that let each one leave out what it shares with the last. */
import type { Label, ShapeKind, ShapesBuilder } from "../../../core/cells/shapes.ts";
import { BOX_STRIDE } from "../../../core/geometry/box.ts";
import { CUSTOM_ENDS, FLUSH_ENDS, PATH_HEADER, ROUND_ENDS, SQUARE_ENDS } from "../../../core/geometry/paths.ts";
import { normaliseAngle } from "../../../core/geometry/transform.ts";
import type { Budget } from "../limits.ts";
import { isCoordinate, isRectangle, OUT_OF_RANGE, PointScratch, type ViewBuilder } from "../reading.ts";
import type { ByteStream } from "./byte-stream.ts";
import { type Name, NameTable } from "./names.ts";
import { Placements } from "./placements.ts";
import { Offsets, Places, readPointList } from "./point-runs.ts";
import * as Oasis from "./records.ts";
import { COMPACT_TYPES, compactCorners, compactSize, trapezoidCorners } from "./trapezoids.ts";

/** No unsigned field can have this value. */
const UNSET = -1;

/** What a cell's records remember of one another. Placements, texts and shapes each have a position of their own. */
class Modal {
  isRelative = false;
  readonly placementAt = { x: 0, y: 0 };
  readonly textAt = { x: 0, y: 0 };
  readonly shapeAt = { x: 0, y: 0 };
  layer = UNSET;
  datatype = UNSET;
  textLayer = UNSET;
  textType = UNSET;
  width = UNSET;
  height = UNSET;
  halfWidth = UNSET;
  radius = UNSET;
  compactType = UNSET;
  beginExtension: number | undefined;
  endExtension: number | undefined;
  master: Name | undefined;
  text: Name | undefined;
  shapes: ShapesBuilder | undefined;
}

/** What the last element became, for the properties that follow it: `count` things of one kind from `first` on. */
export interface Made {
  kind: ShapeKind | "instance" | "nothing";
  shapes: ShapesBuilder | undefined;
  /** Those of the last text. */
  labels: readonly Label[];
  first: number;
  count: number;
}

export class ElementReader {
  readonly cellNames: NameTable;
  readonly texts: NameTable;
  readonly placements = new Placements();
  readonly made: Made = { kind: "nothing", shapes: undefined, labels: [], first: 0, count: 0 };
  readonly #stream: ByteStream;
  readonly #budget: Budget;
  readonly #scratch = new PointScratch();
  readonly #once = Places.single();
  readonly #repeated = new Places();
  readonly #polygonPoints = new Offsets();
  readonly #pathPoints = new Offsets();
  readonly #corners = new Offsets();
  readonly #path = { width: 0, ends: 0, beginExtension: 0, endExtension: 0, points: this.#scratch.take(0) };
  /** The labels whose texts were not yet known, each beside its name. */
  readonly #unnamedLabels: { text: string }[] = [];
  readonly #labelNames: Name[] = [];
  #modal = new Modal();

  constructor(stream: ByteStream, budget: Budget) {
    this.cellNames = new NameTable("CELLNAME", stream, budget);
    this.texts = new NameTable("TEXTSTRING", stream, budget);
    this.#stream = stream;
    this.#budget = budget;
  }

  beginCell(): void {
    this.#modal = new Modal();
    this.#repeated.count = 0;
    this.#polygonPoints.clear();
    this.#pathPoints.clear();
  }

  setRelative(isRelative: boolean): void {
    this.#modal.isRelative = isRelative;
  }

  fillInNames(): void {
    this.cellNames.requireComplete();
    this.texts.requireComplete();
    const labels = this.#unnamedLabels;
    for (let at = 0; at < labels.length; at++) labels[at].text = this.#labelNames[at].text as string;
  }

  read(record: number, builder: ViewBuilder): void {
    const fields = this.#stream.byte();
    if (record === Oasis.RECTANGLE) this.#readRectangle(fields, builder);
    else if (record <= Oasis.GENERAL_PLACEMENT) this.#readPlacement(record, fields);
    else if (record === Oasis.POLYGON) this.#readPolygon(fields, builder);
    else if (record === Oasis.PATH) this.#readPath(fields, builder);
    else if (record === Oasis.TEXT) this.#readText(fields, builder);
    else if (record === Oasis.CIRCLE) this.#readCircle(fields, builder);
    else if (record === Oasis.XGEOMETRY) this.#skipExtension(fields);
    else this.#readTrapezoid(record, fields, builder);
  }

  #lacks(what: string): never {
    this.#stream.fail(`a record reuses the ${what} before any is given`);
  }

  #field(isPresent: number, last: number, what: string): number {
    if (isPresent) return this.#stream.unsigned();
    return last === UNSET ? this.#lacks(what) : last;
  }

  #layerOf(builder: ViewBuilder, layer: number, datatype: number): ShapesBuilder {
    if (Math.max(layer, datatype) > Oasis.MAX_LAYER_NUMBER) this.#stream.fail("a layer's number is over 32 bits");
    return builder.numbered(layer, datatype);
  }

  #readLayer(fields: number, builder: ViewBuilder): ShapesBuilder {
    const modal = this.#modal;
    if (modal.shapes && !(fields & (Oasis.HAS_LAYER | Oasis.HAS_DATATYPE))) return modal.shapes;
    modal.layer = this.#field(fields & Oasis.HAS_LAYER, modal.layer, "layer");
    modal.datatype = this.#field(fields & Oasis.HAS_DATATYPE, modal.datatype, "datatype");
    modal.shapes = this.#layerOf(builder, modal.layer, modal.datatype);
    return modal.shapes;
  }

  /** Reads the position into `at`, and then the repetition. */
  #readPlaces(fields: number, at: { x: number; y: number }): Places {
    const stream = this.#stream;
    const isRelative = this.#modal.isRelative;
    if (fields & Oasis.HAS_X) at.x = stream.signed() + (isRelative ? at.x : 0);
    if (fields & Oasis.HAS_Y) at.y = stream.signed() + (isRelative ? at.y : 0);
    if (!(fields & Oasis.HAS_REPETITION)) return this.#once;
    this.#repeated.read(stream, this.#budget);
    return this.#repeated;
  }

  #requireInRange(places: Places, x1: number, y1: number, x2: number, y2: number): void {
    const isLowSound = isCoordinate(x1 + places.minX) && isCoordinate(y1 + places.minY);
    if (!(isLowSound && isCoordinate(x2 + places.maxX) && isCoordinate(y2 + places.maxY))) {
      this.#stream.fail(OUT_OF_RANGE);
    }
  }

  #setMade(kind: Made["kind"], shapes: ShapesBuilder | undefined, last: number, count: number): void {
    const made = this.made;
    made.kind = kind;
    made.shapes = shapes;
    made.first = last + 1 - count;
    made.count = count;
  }

  #readRectangle(fields: number, builder: ViewBuilder): void {
    const modal = this.#modal;
    const shapes = this.#readLayer(fields, builder);
    const width = this.#field(fields & Oasis.HAS_WIDTH, modal.width, "width");
    const height = fields & Oasis.IS_SQUARE ? width : this.#field(fields & Oasis.HAS_HEIGHT, modal.height, "height");
    modal.width = width;
    modal.height = height;
    const places = this.#readPlaces(fields, modal.shapeAt);
    const { x, y } = modal.shapeAt;
    this.#addBoxes(shapes, places, x, y, x + width, y + height);
  }

  #addBoxes(shapes: ShapesBuilder, places: Places, x1: number, y1: number, x2: number, y2: number): void {
    this.#requireInRange(places, x1, y1, x2, y2);
    this.#budget.spendInts(BOX_STRIDE * places.count);
    const offsets = places.offsets();
    let last = 0;
    for (let at = 0, end = 2 * places.count; at < end; at += 2) {
      const dx = offsets[at];
      const dy = offsets[at + 1];
      last = shapes.addBox((x1 + dx) | 0, (y1 + dy) | 0, (x2 + dx) | 0, (y2 + dy) | 0);
    }
    this.#setMade("box", shapes, last, places.count);
  }

  #readPolygon(fields: number, builder: ViewBuilder): void {
    const shapes = this.#readLayer(fields, builder);
    if (fields & Oasis.HAS_POINTS) readPointList(this.#stream, this.#polygonPoints, true, this.#budget);
    else if (this.#polygonPoints.list.length === 0) this.#lacks("polygon's points");
    this.#addOutlines("polygon", shapes, this.#polygonPoints, fields);
  }

  /** Reads the places, and puts a polygon or `#path` at each. */
  #addOutlines(kind: "polygon" | "path", shapes: ShapesBuilder, outline: Offsets, fields: number): void {
    const places = this.#readPlaces(fields, this.#modal.shapeAt);
    const { x, y } = this.#modal.shapeAt;
    const { data, length } = outline.list;
    const points = this.#scratch.take(length);
    if (kind === "polygon" && length < 6) this.#stream.fail("a polygon has fewer than three points");
    if (kind === "polygon" && length === 8 && isRectangle(outline.list.view())) {
      this.#addBoxes(shapes, places, x + outline.minX, y + outline.minY, x + outline.maxX, y + outline.maxY);
      return;
    }
    this.#requireInRange(places, x + outline.minX, y + outline.minY, x + outline.maxX, y + outline.maxY);
    this.#budget.spendInts((length + PATH_HEADER) * places.count);
    const offsets = places.offsets();
    this.#path.points = points;
    let last = 0;
    for (let place = 0, end = 2 * places.count; place < end; place += 2) {
      const dx = x + offsets[place];
      const dy = y + offsets[place + 1];
      for (let at = 0; at < length; at += 2) {
        points[at] = data[at] + dx;
        points[at + 1] = data[at + 1] + dy;
      }
      last = kind === "path" ? shapes.addPath(this.#path) : shapes.addPolygon(points);
    }
    this.#setMade(kind, shapes, last, places.count);
  }

  #readExtension(scheme: number, last: number | undefined): number {
    if (scheme === Oasis.SAME_EXTENSION) return last ?? this.#lacks("path's extension");
    if (scheme === Oasis.STATED_EXTENSION) return this.#stream.signed();
    return scheme === Oasis.HALF_WIDTH_EXTENSION ? this.#modal.halfWidth : 0;
  }

  #setPath(halfWidth: number, ends: number, begin: number, end: number): void {
    if (!(isCoordinate(2 * halfWidth) && isCoordinate(begin) && isCoordinate(end))) this.#stream.fail(OUT_OF_RANGE);
    const path = this.#path;
    path.width = 2 * halfWidth;
    path.ends = ends;
    path.beginExtension = ends === CUSTOM_ENDS ? begin : 0;
    path.endExtension = ends === CUSTOM_ENDS ? end : 0;
  }

  #readPath(fields: number, builder: ViewBuilder): void {
    const modal = this.#modal;
    const shapes = this.#readLayer(fields, builder);
    const half = this.#field(fields & Oasis.HAS_WIDTH, modal.halfWidth, "path's width");
    modal.halfWidth = half;
    const schemes = fields & Oasis.HAS_EXTENSIONS ? this.#stream.unsigned() : 0;
    const begin = this.#readExtension((schemes >> 2) & 3, modal.beginExtension);
    const end = this.#readExtension(schemes & 3, modal.endExtension);
    modal.beginExtension = begin;
    modal.endExtension = end;
    const usualEnds = begin === 0 ? FLUSH_ENDS : SQUARE_ENDS;
    this.#setPath(half, begin === end && (begin === 0 || begin === half) ? usualEnds : CUSTOM_ENDS, begin, end);
    if (fields & Oasis.HAS_POINTS) readPointList(this.#stream, this.#pathPoints, false, this.#budget);
    else if (this.#pathPoints.list.length === 0) this.#lacks("path's points");
    this.#addOutlines("path", shapes, this.#pathPoints, fields);
  }

  /** A circle is a round-ended path of one point, which keeps it exact. */
  #readCircle(fields: number, builder: ViewBuilder): void {
    const modal = this.#modal;
    const shapes = this.#readLayer(fields, builder);
    modal.radius = this.#field(fields & Oasis.HAS_RADIUS, modal.radius, "radius");
    this.#setPath(modal.radius, ROUND_ENDS, 0, 0);
    this.#addOutlines("path", shapes, this.#outlineOf([0, 0]), fields);
  }

  #outlineOf(corners: readonly number[]): Offsets {
    this.#corners.clear();
    this.#corners.minX = this.#corners.maxX = corners[0];
    this.#corners.minY = this.#corners.maxY = corners[1];
    for (let at = 0; at < corners.length; at += 2) this.#corners.add(corners[at], corners[at + 1]);
    return this.#corners;
  }

  #readTrapezoid(record: number, fields: number, builder: ViewBuilder): void {
    const [stream, modal] = [this.#stream, this.#modal];
    const shapes = this.#readLayer(fields, builder);
    const isCompact = record === Oasis.CTRAPEZOID;
    if (isCompact) modal.compactType = this.#field(fields & Oasis.HAS_TYPE, modal.compactType, "trapezoid's type");
    if (modal.compactType >= COMPACT_TYPES) stream.fail(`unknown type of trapezoid ${modal.compactType}`);
    if (fields & Oasis.HAS_WIDTH) modal.width = stream.unsigned();
    if (fields & Oasis.HAS_HEIGHT) modal.height = stream.unsigned();
    if (isCompact) [modal.width, modal.height] = compactSize(modal.compactType, modal.width, modal.height);
    const { width, height } = modal;
    if (width < 0 || height < 0) this.#lacks("width or height");
    const a = isCompact || record === Oasis.TRAPEZOID_B ? 0 : stream.signed();
    const b = isCompact || record === Oasis.TRAPEZOID_A ? 0 : stream.signed();
    const corners = isCompact
      ? compactCorners(modal.compactType, width, height)
      : trapezoidCorners((fields & Oasis.IS_VERTICAL) !== 0, width, height, a, b);
    this.#addOutlines("polygon", shapes, this.#outlineOf(corners), fields);
  }

  /** Another tool's private shape. It still moves the modal variables. */
  #skipExtension(fields: number): void {
    const [stream, modal] = [this.#stream, this.#modal];
    stream.unsigned();
    if (fields & Oasis.HAS_LAYER) modal.layer = stream.unsigned();
    if (fields & Oasis.HAS_DATATYPE) modal.datatype = stream.unsigned();
    modal.shapes = undefined;
    stream.skip(stream.unsigned(), "string");
    this.#readPlaces(fields, modal.shapeAt);
    this.#setMade("nothing", undefined, 0, 0);
  }

  #readText(fields: number, builder: ViewBuilder): void {
    const modal = this.#modal;
    if (fields & Oasis.HAS_TEXT) modal.text = this.texts.read((fields & Oasis.TEXT_BY_NUMBER) !== 0);
    const name = modal.text ?? this.#lacks("text");
    modal.textLayer = this.#field(fields & Oasis.HAS_LAYER, modal.textLayer, "text's layer");
    modal.textType = this.#field(fields & Oasis.HAS_DATATYPE, modal.textType, "text's type");
    const shapes = this.#layerOf(builder, modal.textLayer, modal.textType);
    const places = this.#readPlaces(fields, modal.textAt);
    const { x, y } = modal.textAt;
    this.#requireInRange(places, x, y, x, y);
    this.#budget.spendObjects(places.count);
    const offsets = places.offsets();
    const labels: Label[] = [];
    let last = 0;
    for (let at = 0, end = 2 * places.count; at < end; at += 2) {
      const label: Label = { text: name.text ?? "", x: (x + offsets[at]) | 0, y: (y + offsets[at + 1]) | 0 };
      last = shapes.addLabel(label);
      labels.push(label);
      if (name.text !== undefined) continue;
      this.#unnamedLabels.push(label);
      this.#labelNames.push(name);
    }
    this.made.labels = labels;
    this.#setMade("label", shapes, last, places.count);
  }

  /** A lattice stays one array; any other repetition becomes separate instances. */
  #readPlacement(record: number, fields: number): void {
    const stream = this.#stream;
    const modal = this.#modal;
    if (fields & Oasis.HAS_MASTER) modal.master = this.cellNames.read((fields & Oasis.MASTER_BY_NUMBER) !== 0);
    const name = modal.master ?? this.#lacks("placed cell");
    let magnification = 1;
    let angle = 90 * ((fields >> 1) & 3);
    if (record === Oasis.GENERAL_PLACEMENT) {
      magnification = fields & Oasis.HAS_MAGNIFICATION ? stream.real() : 1;
      angle = fields & Oasis.HAS_ANGLE ? normaliseAngle(stream.real()) : 0;
      if (!(magnification > 0 && magnification < Infinity)) stream.fail(`impossible magnification ${magnification}`);
      if (Number.isNaN(angle)) stream.fail("an angle is not a finite number");
    }
    const orientation = ((fields >> 1) & 3) | (fields & Oasis.IS_MIRRORED ? 4 : 0);
    const places = this.#readPlaces(fields >> 1, modal.placementAt);
    const { x, y } = modal.placementAt;
    this.#requireInRange(places, x, y, x, y);
    const repetition = places.lattice;
    const separate = repetition ? this.#once : places;
    this.#budget.spendObjects(separate.count);
    const offsets = separate.offsets();
    const rarities =
      repetition || record === Oasis.GENERAL_PLACEMENT ? { angle, magnification, repetition } : undefined;
    for (let at = 0, end = 2 * separate.count; at < end; at += 2) {
      this.placements.add(name, orientation, (x + offsets[at]) | 0, (y + offsets[at + 1]) | 0, rarities);
    }
    this.#setMade("instance", undefined, this.placements.count - 1, separate.count);
  }
}
