/** Puts the operating system's refusals into words, as input errors that name the file. */
import { InputError } from "../../core/input-error.ts";

const REASONS: Readonly<Record<string, string>> = {
  EACCES: "permission denied",
  EPERM: "permission denied",
  EROFS: "the disk is read-only",
  EISDIR: "it is a folder",
  ENOTDIR: "part of its path is not a folder",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file is too large for its disk",
  ENAMETOOLONG: "the name is too long",
  ELOOP: "its symbolic links form a loop",
  EBUSY: "another program is using it",
};

/** Anything that is not the failure of a system call comes back as it is. */
export function asFileError(error: unknown, action: "read" | "write", file: string): unknown {
  const { code, syscall, message } = (error ?? {}) as NodeJS.ErrnoException;
  if (!code || !syscall) return error;
  if (code === "ENOENT") {
    return new InputError(action === "read" ? "no such file" : "cannot write: its folder does not exist", { file });
  }
  return new InputError(`cannot ${action}: ${REASONS[code] ?? message}`, { file });
}
