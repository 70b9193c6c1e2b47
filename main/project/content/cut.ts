/**
 * Cuts long columns into chunks where their content says so, not at fixed offsets. An insertion or a deletion then
 * changes the chunk that it falls in, and the later chunks stay as they are and are stored once.
 *
 * Readers do not depend on where the cuts fall.
 */

export interface ChunkSizes {
  readonly least: number;
  /** Past `least`, one place in 2 to this power ends a chunk. */
  readonly bits: number;
  readonly most: number;
}

/** About 6 kB on average, and never over 32 kB. */
export const WORD_CHUNKS: ChunkSizes = { least: 512, bits: 10, most: 8192 };
export const BYTE_CHUNKS: ChunkSizes = { least: 1024, bits: 11, most: 32768 };
export const ROW_CHUNKS: ChunkSizes = { least: 32, bits: 7, most: 1024 };

const GOLDEN_RATIO = 0x9e3779b1;
/** The rolling hash shifts by one bit a value, so it forgets a value after this many. */
const WINDOW = 32;

/** Where each chunk of `values` ends. A gear hash (Xia and others, 2014), with a multiplication for its table. */
export function chunkEnds(values: Int32Array | Uint8Array, { least, bits, most }: ChunkSizes): number[] {
  const ends: number[] = [];
  for (let start = 0; start < values.length; ) {
    const limit = Math.min(start + most, values.length);
    let at = Math.min(start + least - WINDOW, limit);
    for (let rolling = 0; at < limit; ) {
      const mixed = Math.imul(values[at++] + 1, GOLDEN_RATIO);
      rolling = ((rolling << 1) + (mixed ^ (mixed >>> 15))) | 0;
      if (at - start >= least && Math.imul(rolling, GOLDEN_RATIO) >>> (32 - bits) === 1) break;
    }
    ends.push(at);
    start = at;
  }
  return ends;
}

/** One word that stands for a row's name when rows are cut. */
export function textWord(text: string): number {
  let word = 0;
  for (let at = 0; at < text.length; at++) word = (Math.imul(word, 31) + text.charCodeAt(at)) | 0;
  return word;
}

export function pointWord(x: number, y: number): number {
  return (Math.imul(x, GOLDEN_RATIO) + y) | 0;
}
