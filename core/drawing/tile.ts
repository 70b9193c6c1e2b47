/**
 * A picture is cut into square tiles on a grid of device pixels that starts at the cell's origin, with y upwards.
 * A tile holds no colour: only a mask for each layer, giving each pixel one of sixteen states.
 *
 *     tile = [ layer:u32 length:u32 spans... | ... ]         little-endian
 *     span = head:u16 bytes...     a head with its top bit set repeats one byte; otherwise it counts the bytes
 *
 * A byte is two pixels, the left one in the low bits. Rows run from the bottom. Empty layers are left out.
 */

export const TILE_SIDE = 256;
export const MASK_BYTES = (TILE_SIDE * TILE_SIDE) / 2;

/** States from 1 to this say how much of the pixel is covered by shapes too thin to outline. */
export const FULL_COVERAGE = 13;
export const INTERIOR = 14;
export const FRAME = 15;

/** The layer of the boxes that stand for cells beyond the depth limit. No file can name a layer so. */
export const CELL_BOXES = "";

const PLY_STRIDE = 1 << 24;

/**
 * A tile may hold several pictures, called plies. The shown view is ply 0. Ply 1 is the cell that has been descended
 * into, or else a second view; plies 2 and 3 are then what only the first and only the second covers.
 */
export function plyLayer(ply: number, layer: number): number {
  return ply * PLY_STRIDE + layer;
}

/** The square root spends most states on thin coverage, where the eye notices. Any coverage at all shows. */
export function stateOfCoverage(coverage: number): number {
  return coverage <= 0 ? 0 : Math.max(1, Math.round(FULL_COVERAGE * Math.sqrt(Math.min(1, coverage))));
}

export const LEVELS_PER_OCTAVE = 16;
export const NEAREST_LEVEL = -8 * LEVELS_PER_OCTAVE;
export const FARTHEST_LEVEL = 28 * LEVELS_PER_OCTAVE;

/** Database units to a pixel. Zoom comes in levels so that a tile, once drawn, is asked for again. */
export function unitsPerPixel(level: number): number {
  return 2 ** (level / LEVELS_PER_OCTAVE);
}

export const REPEAT = 0x8000;
const LONGEST_SPAN = REPEAT - 1;
const SHORTEST_REPEAT = 6;
const SHORTEST_BLOCK_COPY = 48;
const MASK_HEADER = 8;

export interface LayerMask {
  /** An index into the layers of the drawn view. */
  readonly layer: number;
  readonly spans: Uint8Array;
}

const MOST_SPAN_BYTES = MASK_BYTES + 16;

export function compressMask(pairs: Uint8Array): Uint8Array {
  const spans = new Uint8Array(MOST_SPAN_BYTES);
  let length = 0;
  let written = 0;
  const writeHead = (head: number): void => {
    spans[length++] = head & 255;
    spans[length++] = head >> 8;
  };
  const copyUpTo = (end: number): void => {
    while (written < end) {
      const count = Math.min(LONGEST_SPAN, end - written);
      writeHead(count);
      if (count < SHORTEST_BLOCK_COPY) for (let at = 0; at < count; at++) spans[length + at] = pairs[written + at];
      else spans.set(pairs.subarray(written, written + count), length);
      length += count;
      written += count;
    }
  };
  for (let at = 0; at < MASK_BYTES; ) {
    const pair = pairs[at];
    const limit = Math.min(MASK_BYTES, at + LONGEST_SPAN);
    let end = at + 1;
    while (end < limit && pairs[end] === pair) end++;
    if (end - at >= SHORTEST_REPEAT) {
      copyUpTo(at);
      writeHead(REPEAT | (end - at));
      spans[length++] = pair;
      written = end;
    }
    at = end;
  }
  copyUpTo(MASK_BYTES);
  return spans.subarray(0, length);
}

/** Also the framing of several tiles in one reply, with each tile's place in the request for its `layer`. */
export function joinMasks(masks: readonly LayerMask[]): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(masks.reduce((sum, { spans }) => sum + MASK_HEADER + spans.length, 0));
  const words = new DataView(bytes.buffer);
  let at = 0;
  for (const { layer, spans } of masks) {
    words.setUint32(at, layer, true);
    words.setUint32(at + 4, spans.length, true);
    bytes.set(spans, at + MASK_HEADER);
    at += MASK_HEADER + spans.length;
  }
  return bytes;
}

export function splitMasks(bytes: Uint8Array): LayerMask[] {
  const words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const masks: LayerMask[] = [];
  for (let at = 0; at < bytes.length; ) {
    const end = at + MASK_HEADER + words.getUint32(at + 4, true);
    masks.push({ layer: words.getUint32(at, true), spans: bytes.subarray(at + MASK_HEADER, end) });
    at = end;
  }
  return masks;
}
