/** Turns what a job throws into what its user should read. */
import { InputError } from "../../core/input-error.ts";
import { asFileError } from "../files/file-errors.ts";

const WRITING_CALLS = ["write", "fsync", "rename", "mkdir", "unlink", "copyfile", "ftruncate"];

/** A refusal by the file system that no reader or writer has explained, as an input error; anything else unchanged. */
export function explainFileError(error: unknown): unknown {
  const { syscall = "", path, dest = path } = (error ?? {}) as NodeJS.ErrnoException & { dest?: string };
  if (dest === undefined && syscall !== "write") return error;
  return asFileError(error, WRITING_CALLS.includes(syscall) ? "write" : "read", dest ?? "the output");
}

/** Engines do not know the name of the file that they work on, so their input errors get it here. */
export function placeError(error: unknown, file: string | undefined): unknown {
  if (!(error instanceof InputError) || file === undefined || error.place?.file) return error;
  return new InputError(error.reason, { ...error.place, file });
}
