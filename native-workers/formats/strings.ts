/** Decodes the strings of a binary file. */
import { decodeBytes } from "../../core/text.ts";

const SLOT_BITS = 13;
const LONGEST_SHARED = 256;
const HASH_PRIME = 0x01000193;

export function decodeString(bytes: Buffer, start: number, end: number): string {
  for (let at = start; at < end; at++) if (bytes[at] > 0x7f) return decodeBytes(bytes.subarray(start, end));
  return bytes.toString("latin1", start, end);
}

/** For strings that recur, as the names of masters do: a repeat costs no new string. */
export class StringPool {
  /** The last ASCII string with each hash. */
  readonly #recent: string[] = new Array(1 << SLOT_BITS).fill("");

  decode(bytes: Buffer, start: number, end: number): string {
    let hash = 0;
    let bits = 0;
    for (let at = start; at < end; at++) {
      hash = Math.imul(hash ^ bytes[at], HASH_PRIME);
      bits |= bytes[at];
    }
    if (bits > 0x7f) return decodeBytes(bytes.subarray(start, end));
    const slot = (hash ^ (hash >>> SLOT_BITS)) & ((1 << SLOT_BITS) - 1);
    const known = this.#recent[slot];
    if (known.length === end - start) {
      let at = start;
      while (at < end && known.charCodeAt(at - start) === bytes[at]) at++;
      if (at === end) return known;
    }
    const text = bytes.toString("latin1", start, end);
    if (text.length <= LONGEST_SHARED) this.#recent[slot] = text;
    return text;
  }
}
