/**
 * The vocabulary of GDSII Stream. A record is big-endian throughout:
 *
 *     [ length: 2 bytes, header included | type: 1 | data type: 1 | data ... ]
 *
 * The codes here are the type and the data type together.
 */

export const HEADER = 0x0002;
export const BGNLIB = 0x0102;
export const LIBNAME = 0x0206;
export const UNITS = 0x0305;
export const ENDLIB = 0x0400;
export const BGNSTR = 0x0502;
export const STRNAME = 0x0606;
export const ENDSTR = 0x0700;
export const BOUNDARY = 0x0800;
export const PATH = 0x0900;
export const SREF = 0x0a00;
export const AREF = 0x0b00;
export const TEXT = 0x0c00;
export const LAYER = 0x0d02;
export const DATATYPE = 0x0e02;
export const WIDTH = 0x0f03;
export const XY = 0x1003;
export const ENDEL = 0x1100;
export const SNAME = 0x1206;
export const COLROW = 0x1302;
export const NODE = 0x1500;
export const TEXTTYPE = 0x1602;
export const PRESENTATION = 0x1701;
export const STRING = 0x1906;
export const STRANS = 0x1a01;
export const MAG = 0x1b05;
export const ANGLE = 0x1c05;
export const PATHTYPE = 0x2102;
export const ELFLAGS = 0x2601;
export const NODETYPE = 0x2a02;
export const PROPATTR = 0x2b02;
export const PROPVALUE = 0x2c06;
export const BOX = 0x2d00;
export const BOXTYPE = 0x2e02;
export const PLEX = 0x2f03;
export const BGNEXTN = 0x3003;
export const ENDEXTN = 0x3103;
export const STRCLASS = 0x3401;

/** By type. */
export const RECORD_NAMES: readonly string[] = `HEADER BGNLIB LIBNAME UNITS ENDLIB BGNSTR STRNAME ENDSTR BOUNDARY PATH
  SREF AREF TEXT LAYER DATATYPE WIDTH XY ENDEL SNAME COLROW TEXTNODE NODE TEXTTYPE PRESENTATION SPACING STRING STRANS
  MAG ANGLE UINTEGER USTRING REFLIBS FONTS PATHTYPE GENERATIONS ATTRTABLE STYPTABLE STRTYPE ELFLAGS ELKEY LINKTYPE
  LINKKEYS NODETYPE PROPATTR PROPVALUE BOX BOXTYPE PLEX BGNEXTN ENDEXTN TAPENUM TAPECODE STRCLASS RESERVED FORMAT MASK
  ENDMASKS LIBDIRSIZE SRFNAME LIBSECUR`.split(/\s+/);

/** By type, for the records above. */
export const DATA_TYPES = "22650260000002233062002106155000020000100022602333001";

export const RECORD_HEADER = 4;
export const MAX_RECORD_DATA = 0xfffe - RECORD_HEADER;
export const MAX_POINTS = Math.floor(MAX_RECORD_DATA / 8);
export const MAX_ARRAY_SIDE = 0x7fff;
export const MAX_NUMBER = 0xffff;

/** The bits of STRANS. */
export const MIRRORED = 0x8000;
export const ABSOLUTE = 0x0006;

/** By their two-bit codes in PRESENTATION. */
export const HORIZONTAL = ["left", "centre", "right"] as const;
export const VERTICAL = ["top", "middle", "bottom"] as const;

const POWERS = Float64Array.from({ length: 128 }, (_, exponent) => 2 ** (4 * (exponent - 64) - 56));

/** A real is a sign, a power of 16 in excess 64, and a 56-bit fraction. */
export function readReal(view: DataView, at: number): number {
  const high = view.getUint32(at);
  const fraction = (high & 0xffffff) * 0x100000000 + view.getUint32(at + 4);
  return (high >>> 31 ? -fraction : fraction) * POWERS[(high >>> 24) & 0x7f];
}

export function writeReal(view: DataView, at: number, value: number): void {
  let fraction = Math.abs(value);
  let exponent = fraction === 0 ? 0 : 64;
  for (; fraction >= 1 && exponent < 127; exponent++) fraction /= 16;
  for (; fraction < 1 / 16 && exponent > 0; exponent--) fraction *= 16;
  const high = Math.floor(fraction * 2 ** 24);
  view.setUint32(at, (value < 0 ? 2 ** 31 : 0) + exponent * 2 ** 24 + high);
  view.setUint32(at + 4, (fraction * 2 ** 24 - high) * 2 ** 32);
}
