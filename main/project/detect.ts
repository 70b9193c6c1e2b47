/** Tells a project from a layout file by its content. Light enough to load for every command. */
import { closeSync, openSync, readSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import type BetterSqlite from "better-sqlite3";

const SQLITE_HEADER = Buffer.from("SQLite format 3\0");
const LEAST_PAGE_BYTES = 512;

function hasHeader(path: string): boolean {
  const start = Buffer.alloc(SQLITE_HEADER.length);
  const descriptor = openSync(path, "r");
  try {
    readSync(descriptor, start, 0, start.length, 0);
  } finally {
    closeSync(descriptor);
  }
  return start.equals(SQLITE_HEADER);
}

function sqliteAccepts(path: string): boolean {
  const Database: typeof BetterSqlite = createRequire(import.meta.filename)("better-sqlite3");
  const database = new Database(resolve(path), { timeout: 0, fileMustExist: true });
  try {
    database.pragma("schema_version");
    return true;
  } catch (error) {
    return (error as { code?: string }).code !== "SQLITE_NOTADB" || hasHeader(path);
  } finally {
    database.close();
  }
}

/** True for any SQLite file: `Project.open` says what is wrong with one that is foreign or damaged. */
export function isProjectFile(path: string): boolean {
  try {
    const file = statSync(path);
    if (!file.isFile() || file.size < SQLITE_HEADER.length) return false;
    // Closing any descriptor of a file drops all of the process's POSIX locks on it, SQLite's too. So a file of whole
    // pages, which could be a project that is open here, is opened only through SQLite.
    return file.size % LEAST_PAGE_BYTES === 0 ? sqliteAccepts(path) : hasHeader(path);
  } catch {
    return false;
  }
}
