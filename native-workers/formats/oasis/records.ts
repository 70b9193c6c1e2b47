/** The vocabulary of OASIS (SEMI P39). A record is its number, often a byte saying which fields follow, then those. */

export const PAD = 0;
export const START = 1;
export const END = 2;
/** Each name record has a twin, one higher, that states its reference number. */
export const CELLNAME = 3;
export const TEXTSTRING = 5;
export const PROPNAME = 7;
export const PROPSTRING = 9;
export const LAYERNAME = 11;
export const TEXT_LAYERNAME = 12;
export const CELL_BY_NUMBER = 13;
export const CELL_BY_NAME = 14;
export const XYABSOLUTE = 15;
export const XYRELATIVE = 16;
export const PLACEMENT = 17;
export const GENERAL_PLACEMENT = 18;
export const TEXT = 19;
export const RECTANGLE = 20;
export const POLYGON = 21;
export const PATH = 22;
export const TRAPEZOID = 23;
export const TRAPEZOID_A = 24;
export const TRAPEZOID_B = 25;
export const CTRAPEZOID = 26;
export const CIRCLE = 27;
export const PROPERTY = 28;
export const SAME_PROPERTY = 29;
export const XNAME = 30;
export const XELEMENT = 32;
export const XGEOMETRY = 33;
export const CBLOCK = 34;

/** The bits that say which fields a shape or a text has. A field left out has the value that it last had. */
export const HAS_LAYER = 0x01;
export const HAS_DATATYPE = 0x02;
export const HAS_REPETITION = 0x04;
export const HAS_Y = 0x08;
export const HAS_X = 0x10;
export const HAS_HEIGHT = 0x20;
export const HAS_WIDTH = 0x40;
export const HAS_POINTS = 0x20;
export const HAS_RADIUS = 0x20;
export const HAS_TEXT = 0x40;
export const TEXT_BY_NUMBER = 0x20;
export const HAS_EXTENSIONS = 0x80;
export const HAS_TYPE = 0x80;
export const IS_SQUARE = 0x80;
export const IS_VERTICAL = 0x80;

/** A placement's bits. Those for x, y and the repetition are a shape's, one place higher. */
export const IS_MIRRORED = 0x01;
export const HAS_ANGLE = 0x02;
export const HAS_MAGNIFICATION = 0x04;
export const MASTER_BY_NUMBER = 0x40;
export const HAS_MASTER = 0x80;

/** A property's bits. The upper four count its values. */
export const IS_STANDARD = 0x01;
export const NAME_BY_NUMBER = 0x02;
export const HAS_NAME = 0x04;
export const SAME_VALUES = 0x08;
export const COUNT_FOLLOWS = 15;

/** The types of property values. Those below `UNSIGNED` are reals; each string's twin by number is three higher. */
export const DOUBLE = 7;
export const UNSIGNED = 8;
export const SIGNED = 9;
export const ASCII_STRING = 10;
export const BINARY_STRING = 11;
export const FIRST_STRING_NUMBER = 13;
export const LAST_STRING_NUMBER = 15;

/** How a path ends. */
export const SAME_EXTENSION = 0;
export const NO_EXTENSION = 1;
export const HALF_WIDTH_EXTENSION = 2;
export const STATED_EXTENSION = 3;

/** East, north, west, south, then the diagonals anticlockwise from north-east. */
export const DIRECTION_X = Int8Array.of(1, 0, -1, 0, 1, -1, -1, 1);
export const DIRECTION_Y = Int8Array.of(0, 1, 0, -1, 1, 1, -1, -1);

/** Cell names, texts, property names, property strings, layer names and extension names: a flag and an offset each. */
export const NAME_TABLES = 6;
export const MAX_LAYER_NUMBER = 2 ** 32 - 1;
export const END_RECORD_BYTES = 256;
export const CRC32 = 1;
export const CHECKSUM32 = 2;

/** The standard property that stands for a GDSII one: its attribute, then its text. */
export const GDS_PROPERTY = "S_GDS_PROPERTY";
/** OASIS texts have no style of their own, so ours travels as this property: JSON of a `TextStyle`. */
export const TEXT_STYLE_PROPERTY = "CUTTLE_TEXT_STYLE";
/** Nor has an OASIS library a name, so ours travels as this property of the file. */
export const LIBRARY_NAME_PROPERTY = "CUTTLE_LIBRARY_NAME";
