/** Checks on where a job's output goes, made before the work so that no long run ends in a refusal. */
import { accessSync, constants, statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { asFileError } from "../files/file-errors.ts";

/** A file is replaced by a new one in its folder, so it is the folder that must be writable. */
export function requireWritable(path: string): void {
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    accessSync(existing && !existing.isFile() ? path : dirname(resolve(path)), constants.W_OK);
  } catch (error) {
    throw asFileError(error, "write", path);
  }
}

/** Sees through links and, where the file system ignores it, letter case. */
export function isSameFile(one: string, other: string): boolean {
  const [a, b] = [one, other].map((path) => statSync(path, { throwIfNoEntry: false, bigint: true }));
  return a !== undefined && b !== undefined && a.dev === b.dev && a.ino === b.ino;
}
