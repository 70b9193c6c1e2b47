/** Input files: read whole, within the size limits, with gzip undone. */
import { closeSync, fstatSync, openSync, readFileSync, readSync, statSync } from "node:fs";
import { InputError } from "../../core/input-error.ts";
import { decodeInflatedText, gunzipIfZipped } from "../../native-workers/formats/inflate.ts";
import { describeBytes, MAX_FILE_BYTES } from "../../native-workers/formats/limits.ts";
import type { ByteSource } from "../../native-workers/formats/reading.ts";
import { asFileError } from "./file-errors.ts";

/** One system call takes under 2 GiB. */
const LONGEST_READ = 2 ** 30;

function readWhole(descriptor: number, file: string): Uint8Array {
  const status = fstatSync(descriptor);
  if (status.isCharacterDevice()) throw new InputError("cannot read: it is a device, not a file", { file });
  if (!status.isFile()) return readFileSync(descriptor);
  if (status.size > MAX_FILE_BYTES) {
    throw new InputError(`over the limit of ${describeBytes(MAX_FILE_BYTES)} for a file`, { file });
  }
  const bytes = Buffer.allocUnsafeSlow(status.size);
  let length = 0;
  while (length < bytes.length) {
    const read = readSync(descriptor, bytes, length, Math.min(bytes.length - length, LONGEST_READ), null);
    if (read === 0) break;
    length += read;
  }
  return bytes.subarray(0, length);
}

/** The bytes as they are on disk. */
export function readStoredBytes(path: string): Uint8Array {
  try {
    const descriptor = openSync(path, "r");
    try {
      return readWhole(descriptor, path);
    } finally {
      closeSync(descriptor);
    }
  } catch (error) {
    throw asFileError(error, "read", path);
  }
}

/** Lets `use` read a file in pieces. Gives nothing for a pipe, which can be read only once, or a file over the limit. */
export async function withByteSource<Result>(
  path: string,
  use: (source: ByteSource) => Promise<Result | undefined>,
): Promise<Result | undefined> {
  try {
    const status = statSync(path);
    if (!status.isFile() || status.size > MAX_FILE_BYTES) return undefined;
    const descriptor = openSync(path, "r");
    try {
      return await use({ size: status.size, read: (into, position) => readSync(descriptor, into, { position }) });
    } finally {
      closeSync(descriptor);
    }
  } catch (error) {
    throw asFileError(error, "read", path);
  }
}

export function readInputText(path: string): string {
  const stored = readStoredBytes(path);
  return decodeInflatedText(gunzipIfZipped(stored, path), stored.length, path);
}
