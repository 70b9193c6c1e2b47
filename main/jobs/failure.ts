/** Turns what a job throws into what its user should read. */
import { InputError } from "../../core/input-error.ts";

const FILE_SYSTEM_CAUSES: Readonly<Record<string, string>> = {
  EACCES: "permission denied",
  EBUSY: "in use by another program",
  EDQUOT: "the disk quota is used up",
  EEXIST: "already exists",
  EFBIG: "too large for this file system",
  EIO: "the disk reported an error",
  EISDIR: "is a folder, not a file",
  ELOOP: "a loop of symbolic links",
  ENAMETOOLONG: "the name is too long",
  ENOENT: "no such file or folder",
  ENOSPC: "the disk is full",
  ENOTDIR: "part of the path is not a folder",
  EPERM: "not permitted",
  EROFS: "the file system is read-only",
};

/** A refusal by the file system as an input error; any other error unchanged. */
export function explainFileError(error: unknown): unknown {
  if (!(error instanceof Error) || !("syscall" in error)) return error;
  const { code = "", path, dest } = error as NodeJS.ErrnoException & { dest?: string };
  const file = dest ?? path;
  if (!Object.hasOwn(FILE_SYSTEM_CAUSES, code)) return error;
  return new InputError(FILE_SYSTEM_CAUSES[code], file === undefined ? undefined : { file });
}

/** Engines do not know the name of the file that they work on, so their input errors get it here. */
export function placeError(error: unknown, file: string | undefined): unknown {
  if (!(error instanceof InputError) || file === undefined || error.place?.file) return error;
  return new InputError(error.reason, { ...error.place, file });
}
