/** Small layouts and scratch projects for the tests of the store. */
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import Database from "better-sqlite3";
import { onTestFinished } from "vitest";
import type { Library } from "../../../core/cells/library.ts";
import { Project } from "../../../main/project/project.ts";
import { smallLibrary } from "./layouts.ts";

export function scratchPath(name = "p.cuttle"): string {
  const folder = mkdtempSync(join(tmpdir(), "cuttle-store-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return join(folder, name);
}

/** Closed when the test ends. */
export function openForTest(...parameters: Parameters<typeof Project.open>): Project {
  const project = Project.open(...parameters);
  onTestFinished(() => project.close());
  return project;
}

export function storedProject(library: Library = smallLibrary()): string {
  const path = scratchPath();
  Project.create(path, { library }).close();
  return path;
}

/** Goes round Cuttle, as a user of `sqlite3` would. */
export function sql(path: string, statement: string): unknown[][] {
  const database = new Database(path);
  try {
    const prepared = database.prepare(statement);
    if (prepared.reader) return prepared.raw().all() as unknown[][];
    prepared.run();
    return [];
  } finally {
    database.close();
  }
}
