/** Output files. Invariant: a path holds either what it held before or the whole of the new content. */
import { type FileHandle, open, realpath, rename, rm, stat, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { pipeline, Readable } from "node:stream";
import { createGzip } from "node:zlib";
import { asFileError } from "./file-errors.ts";

/** Pieces are written as they come, so a large file is never whole in memory. */
export type FileContent = string | Uint8Array | Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>;

async function replaceFile(target: string, data: FileContent, mode: number | undefined): Promise<void> {
  const temporary = join(dirname(target), `.cuttle-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
  const handle: FileHandle = await open(temporary, "wx");
  try {
    try {
      await writeFile(handle, data);
      if (mode !== undefined) await handle.chmod(mode & 0o777);
      await handle.sync();
    } finally {
      await handle.close();
    }
    await rename(temporary, target);
  } catch (error) {
    await rm(temporary, { force: true });
    throw error;
  }
}

/** Keeps the permissions of a file that it replaces, and writes through a symbolic link. */
export async function writeFileAtomically(path: string, data: FileContent): Promise<void> {
  try {
    const existing = await stat(path).catch(() => undefined);
    // A pipe or a device cannot be replaced, only written to.
    if (existing && !existing.isFile()) await writeFile(path, data);
    else await replaceFile(existing ? await realpath(path) : path, data, existing?.mode);
  } catch (error) {
    throw asFileError(error, "write", path);
  }
}

/** The pieces as one gzip stream. A failure in making them reaches whoever reads it. */
export function gzipped(pieces: Iterable<Uint8Array>): AsyncIterable<Uint8Array> {
  return {
    [Symbol.asyncIterator]: () => pipeline(Readable.from(pieces), createGzip(), () => {})[Symbol.asyncIterator](),
  };
}
