/** Words for the ways in which a project's file can fail. */
import { accessSync, constants } from "node:fs";
import { dirname } from "node:path";
import { InputError } from "../../core/input-error.ts";

export const NOT_A_PROJECT = "not a Cuttle project";

export const DAMAGED = "the project is damaged: ";
export const REMEDY = "; cuttle import --salvage copies what is whole to a new project";

export function damageError(file: string, what: string): InputError {
  return new InputError(DAMAGED + what + REMEDY, { file });
}

const BAD_PAGE = "a page of the file is unreadable or missing";

/** SQLite cannot say whose content a bad page held. Any other error is returned as it is. */
export function placeBadPage(error: unknown, file: string, where: string): unknown {
  const isBadPage = error instanceof InputError && error.reason === DAMAGED + BAD_PAGE;
  return isBadPage ? damageError(file, `in ${where}, ${BAD_PAGE}`) : error;
}

function isWritable(path: string): boolean {
  try {
    accessSync(path, constants.W_OK);
    return true;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "ENOENT";
  }
}

/** Why the project cannot be changed, if its folder or file forbids it. */
export function whyReadOnly(file: string): string | undefined {
  if (!isWritable(dirname(file))) return "its folder is read-only; work on a copy in a folder that you can write to";
  if (!isWritable(file)) return "the file is read-only; make it writable, or work on a copy";
  return undefined;
}

function reasonFor(code: string, message: string, file: string, writing: boolean): string | undefined {
  const unchanged = writing ? "; nothing was changed" : "";
  if (/^(SQLITE_FULL|SQLITE_IOERR_SHMSIZE|ENOSPC|EDQUOT)/.test(code)) return `the disk is full${unchanged}`;
  if (/^SQLITE_(BUSY|LOCKED|PROTOCOL)/.test(code)) return `another program is keeping the project locked${unchanged}`;
  if (code === "SQLITE_NOTADB") return NOT_A_PROJECT;
  if (code.startsWith("SQLITE_CORRUPT")) return DAMAGED + BAD_PAGE;
  if (code === "SQLITE_ERROR" && /^no such|file format/.test(message)) return DAMAGED + message;
  if (code === "SQLITE_READONLY_DBMOVED") return `the project was moved or deleted while it was open${unchanged}`;
  if (/^(SQLITE_(READONLY|CANTOPEN|PERM)|EACCES|EPERM|EROFS)/.test(code)) {
    return `cannot ${writing ? "write" : "open"} the project: ${whyReadOnly(file) ?? "permission denied"}`;
  }
  if (/^(SQLITE_IOERR_WRITE|EFBIG)/.test(code))
    return `cannot write the project: the disk or a quota is full${unchanged}`;
  if (/^(SQLITE_IOERR|EIO)/.test(code)) return `the disk reported an error (${code})${unchanged}`;
  if (code === "ENAMETOOLONG") return "the name is too long";
  return undefined;
}

/** An `InputError` for whatever the user can mend; anything else as it is. */
export function explained(error: unknown, file: string, writing: boolean): unknown {
  const { code, message } = (error ?? {}) as { code?: unknown; message: string };
  const reason = typeof code === "string" ? reasonFor(code, message, file, writing) : undefined;
  return reason === undefined ? error : new InputError(reason, { file });
}
