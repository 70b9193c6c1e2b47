/** Undoes gzip and raw deflate, never past a limit. */
import { gunzipSync, inflateRawSync } from "node:zlib";
import { InputError, type Place } from "../../core/input-error.ts";
import { decodeText } from "../../core/text.ts";
import { describeBytes, inflationLimit, textInflationLimit } from "./limits.ts";

/** The least and the most that zlib takes as the size of its output buffer. */
const LEAST_CHUNK = 64;
const LARGEST_CHUNK = 2 ** 30;

/** With room for the whole result and one byte more, zlib fills one buffer and nothing is copied. */
function chunkSizeFor(expectedBytes: number): number {
  return Math.min(LARGEST_CHUNK, Math.max(LEAST_CHUNK, expectedBytes + 1));
}

function tooInflated(limit: number, file: string): InputError {
  const reason = `inflates past ${describeBytes(limit)}, the limit for a file of this size; gunzip it first`;
  return new InputError(reason, { file });
}

export function gunzipIfZipped(bytes: Uint8Array, file: string): Uint8Array {
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  const limit = inflationLimit(bytes.length);
  // The trailer states the length, but only of the last member, only modulo 2³², and perhaps falsely.
  const stated = bytes.length < 18 ? 0 : Buffer.from(bytes.subarray(-4)).readUInt32LE();
  const expected = stated <= limit ? Math.max(stated, bytes.length) : bytes.length;
  try {
    return gunzipSync(bytes, { maxOutputLength: limit, chunkSize: chunkSizeFor(expected) });
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === "ERR_BUFFER_TOO_LARGE") throw tooInflated(limit, file);
    if (code === "Z_BUF_ERROR") throw new InputError("truncated gzip stream", { file, byte: bytes.length });
    if (code?.startsWith("Z_")) throw new InputError(`damaged gzip stream: ${message}`, { file });
    throw error;
  }
}

/** `bytes` are what `gunzipIfZipped` made of a file of `storedBytes`. */
export function decodeInflatedText(bytes: Uint8Array, storedBytes: number, file: string): string {
  const limit = textInflationLimit(storedBytes);
  if (bytes.length > limit) throw tooInflated(limit, file);
  return decodeText(bytes, file);
}

export function inflateBlock(bytes: Uint8Array, length: number, place: Place): Uint8Array {
  let found = "more";
  try {
    const inflated = inflateRawSync(bytes, { maxOutputLength: length + 1, chunkSize: chunkSizeFor(length) });
    if (inflated.length === length) return inflated;
    if (inflated.length < length) found = String(inflated.length);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code?.startsWith("Z_")) throw new InputError(`damaged compressed block: ${message}`, place);
    if (code !== "ERR_BUFFER_TOO_LARGE") throw error;
  }
  throw new InputError(`a compressed block should hold ${length} bytes, but holds ${found}`, place);
}
