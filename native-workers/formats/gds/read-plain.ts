/**
 * Short cuts for what nearly all of a chip is: rectangles, and named instances at right angles. Each takes elements
 * only while their records are exactly the usual ones, and leaves any other to the general reader.
 */
import { LAYOUT_VIEW } from "../../../core/cells/library.ts";
import { INSTANCE_NAME_ATTRIBUTE } from "../../../core/cells/properties.ts";
import type { ShapesBuilder } from "../../../core/cells/shapes.ts";
import type { ViewBuilder } from "../reading.ts";
import type { RecordStream } from "./record-stream.ts";
import { MIRRORED, PROPVALUE, RECORD_HEADER, readReal, SNAME } from "./records.ts";

/** The first four bytes of records whose length is fixed. */
const BOUNDARY_WORD = 0x00040800;
const LAYER_WORD = 0x00060d02;
const DATATYPE_WORD = 0x00060e02;
const FIVE_POINTS_WORD = 0x002c1003;
const ENDEL_WORD = 0x00041100;
const SREF_WORD = 0x00040a00;
const STRANS_WORD = 0x00061a01;
const ANGLE_WORD = 0x000c1c05;
const ONE_POINT_WORD = 0x000c1003;
const PROPATTR_WORD = 0x00062b02;

/** Where a rectangle's records start. */
const LAYER_AT = 4;
const DATATYPE_AT = 10;
const XY_AT = 16;
const ENDEL_AT = 60;
const RECTANGLE_BYTES = 64;

const LONGEST_NAME_RECORD = 256;
const MOST_INSTANCE_BYTES = 2 * LONGEST_NAME_RECORD + 64;
/** The caller pays for instances after each run. */
const LONGEST_RUN = 1 << 18;

export function readRectangles(records: RecordStream, builder: ViewBuilder): void {
  const { view } = records;
  const last = records.filled - RECTANGLE_BYTES;
  let shapes: ShapesBuilder | undefined;
  let layer = 0;
  let datatype = 0;
  let at = records.end;
  for (; at <= last; at += RECTANGLE_BYTES) {
    if (view.getInt32(at) !== BOUNDARY_WORD || view.getInt32(at + XY_AT) !== FIVE_POINTS_WORD) break;
    if (view.getInt32(at + LAYER_AT) !== LAYER_WORD || view.getInt32(at + DATATYPE_AT) !== DATATYPE_WORD) break;
    if (view.getInt32(at + ENDEL_AT) !== ENDEL_WORD) break;
    const points = at + XY_AT + RECORD_HEADER;
    const x1 = view.getInt32(points);
    const y1 = view.getInt32(points + 4);
    const x2 = view.getInt32(points + 16);
    const y2 = view.getInt32(points + 20);
    // The second corner shares x with the first and y with the third, or the other way round.
    const upFirst = view.getInt32(points + 8) === x1 && view.getInt32(points + 12) === y2;
    const other = points + (upFirst ? 24 : 8);
    const rest = points + (upFirst ? 8 : 24);
    if (view.getInt32(other) !== x2 || view.getInt32(other + 4) !== y1) break;
    if (view.getInt32(rest) !== x1 || view.getInt32(rest + 4) !== y2) break;
    if (view.getInt32(points + 32) !== x1 || view.getInt32(points + 36) !== y1) break;
    const nextLayer = view.getUint16(at + LAYER_AT + RECORD_HEADER);
    const nextDatatype = view.getUint16(at + DATATYPE_AT + RECORD_HEADER);
    if (!shapes || nextLayer !== layer || nextDatatype !== datatype) {
      layer = nextLayer;
      datatype = nextDatatype;
      shapes = builder.numbered(layer, datatype);
    }
    shapes.addBox(x1, y1, x2, y2);
  }
  records.end = at;
}

/** Where the record at `at` ends, if it is a short string of this kind; otherwise 0. */
function endOfName(view: DataView, at: number, code: number): number {
  const length = view.getUint16(at);
  const isUsual = length >= RECORD_HEADER && length <= LONGEST_NAME_RECORD && length % 2 === 0;
  return isUsual && view.getUint16(at + 2) === code ? at + length : 0;
}

export function readInstances(records: RecordStream, { instances }: ViewBuilder): void {
  const { view } = records;
  const last = Math.min(records.filled - MOST_INSTANCE_BYTES, records.end + LONGEST_RUN);
  while (records.end <= last && view.getInt32(records.end) === SREF_WORD) {
    const masterAt = records.end + RECORD_HEADER;
    const masterEnd = endOfName(view, masterAt, SNAME);
    if (masterEnd === 0) return;
    let at = masterEnd;
    let bits = 0;
    let degrees = 0;
    if (view.getInt32(at) === STRANS_WORD) {
      bits = view.getUint16(at + RECORD_HEADER);
      at += RECORD_HEADER + 2;
    }
    if (view.getInt32(at) === ANGLE_WORD) {
      degrees = readReal(view, at + RECORD_HEADER);
      at += RECORD_HEADER + 8;
    }
    const angle = degrees | 0;
    if (bits & ~MIRRORED || angle !== degrees || angle < 0 || angle >= 360) return;
    if (view.getInt32(at) !== ONE_POINT_WORD) return;
    const x = view.getInt32(at + RECORD_HEADER);
    const y = view.getInt32(at + RECORD_HEADER + 4);
    at += RECORD_HEADER + 8;
    const isNamed = view.getInt32(at) === PROPATTR_WORD && view.getUint16(at + 4) === INSTANCE_NAME_ATTRIBUTE;
    const nameAt = at + RECORD_HEADER + 2;
    if (isNamed) at = endOfName(view, nameAt, PROPVALUE);
    if (at === 0 || view.getInt32(at) !== ENDEL_WORD) return;
    const cell = records.stringOf(masterAt, masterEnd, true);
    const transform = { x, y, angle, mirror: bits !== 0, magnification: 1 };
    if (isNamed) instances.push({ cell, view: LAYOUT_VIEW, transform, name: records.stringOf(nameAt, at, false) });
    else instances.push({ cell, view: LAYOUT_VIEW, transform });
    records.end = at + RECORD_HEADER;
  }
}
