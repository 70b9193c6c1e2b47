import { copyFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import Database from "better-sqlite3";
import { describe, expect, onTestFinished, test } from "vitest";
import { viewHash } from "../../../core/cells/hash.ts";
import { allAddresses } from "../../../core/cells/hierarchy.ts";
import { whyStale } from "../../../core/cells/staleness.ts";
import { packageRoot } from "../../../main/package-root.ts";
import { Connection } from "../../../main/project/connection.ts";
import type { Project } from "../../../main/project/project.ts";
import { MIGRATIONS, type Migration } from "../../../main/project/schema.ts";
import { inOrder } from "../../support/any-library.ts";
import { examplesIn, readManual } from "../../support/manual.ts";
import { openForTest, scratchPath, sql } from "./set-up.ts";
import { createShowcase } from "./showcase.ts";

const LATEST = MIGRATIONS.length;

function fixture(format: number): string {
  const path = scratchPath();
  copyFileSync(join(packageRoot(), "test", "fixtures", "projects", `format-${format}.cuttle`), path);
  return path;
}

function showcase(): string {
  const path = scratchPath();
  createShowcase(path);
  return path;
}

function stateOf(project: Project): unknown {
  const { library, results, checkpoints, waivers, bookmarks, records } = project;
  return {
    library: inOrder(library),
    hashes: allAddresses(library).map((address) => [viewHash(library, address), whyStale(library, address)]),
    technology: project.technologySource,
    history: project.history().map(({ description, undone }) => [description, undone]),
    snapshot: inOrder(project.snapshots.read("first").library),
    shelves: [results, checkpoints, waivers, bookmarks, records].map((shelf) => shelf.entries()),
  };
}

describe.each(MIGRATIONS.map((_, index) => index + 1))("a stored project of format %i", (format) => {
  test("holds what it held, at every step of its history", () => {
    const path = fixture(format);
    expect(sql(path, "PRAGMA user_version")).toEqual([[format]]);
    const [stored, fresh] = [openForTest(path), openForTest(showcase())];
    expect(stored.findDamage()).toEqual([]);
    for (const steps of [0, 1, -1, -1, -1]) {
      expect([stored, fresh].map((project) => project.travel(steps).length)).toEqual([steps ** 2, steps ** 2]);
      expect(stateOf(stored)).toEqual(stateOf(fresh));
    }
  });

  test("has, once opened, the tables of a new project", () => {
    const path = fixture(format);
    openForTest(path);
    const schema = "SELECT type, name, sql FROM sqlite_schema ORDER BY name";
    expect(sql(path, schema)).toEqual(sql(showcase(), schema));
  });
});

describe("a migration", () => {
  const addTable: Migration = (database) => database.exec("CREATE TABLE later AS SELECT DISTINCT cell FROM views");
  const addRow: Migration = (database) => void database.run("INSERT INTO later VALUES (?)", "more");
  const later = [...MIGRATIONS, addTable, addRow];

  test("runs each missing step once, in order", () => {
    const path = fixture(1);
    Connection.open(path, {}, later).close();
    Connection.open(path, {}, later).close();
    expect(sql(path, "SELECT * FROM later ORDER BY 1").flat()).toEqual(["filler", "inv", "more", "ring"]);
    expect(sql(path, "PRAGMA user_version")).toEqual([[LATEST + 2]]);
  });

  test("that fails leaves the project in its old format, and whole", () => {
    const path = fixture(1);
    const fail: Migration = (database) =>
      database.exec("PRAGMA max_page_count = 1; INSERT INTO later VALUES (zeroblob(1e6))");
    expect(() => Connection.open(path, {}, [...MIGRATIONS, addTable, fail])).toThrow("nothing was changed");
    expect(sql(path, "SELECT name FROM sqlite_schema WHERE name = 'later'")).toEqual([]);
    expect(sql(path, "PRAGMA user_version")).toEqual([[1]]);
    expect(openForTest(path).findDamage()).toEqual([]);
  });

  test.each(["DELETE", "WAL"])("of a read-only project is done in memory (journal mode %s)", (mode) => {
    const path = fixture(1);
    sql(path, `PRAGMA journal_mode = ${mode}`);
    const bytes = readFileSync(path);
    const connection = Connection.open(path, { readOnly: true }, later);
    expect(connection.value("SELECT count(*) FROM later")).toBe(4);
    expect(() => connection.write(() => {})).toThrow("read-only");
    connection.close();
    expect(readFileSync(path).equals(bytes)).toBe(true);
  });
});

describe("the manual", () => {
  test.each(examplesIn("project-format.md", "sql"))("prints what its query gives: $heading", ({ code, output }) => {
    const database = new Database(fixture(LATEST), { readonly: true });
    onTestFinished(() => void database.close());
    const query = database.prepare(code).raw();
    const rows = [query.columns().map(({ name }) => name), ...(query.all() as unknown[][])];
    expect(rows.map((row) => `${row.join("|")}\n`).join("")).toBe(output);
  });

  test("names every table and view, with every column", () => {
    const lines = readManual("project-format.md").split("\n");
    const columns = sql(
      fixture(LATEST),
      "SELECT t.name, c.name FROM sqlite_schema t, pragma_table_info(t.name) c WHERE t.name NOT LIKE 'sqlite%'",
    );
    const rowOf = (table: unknown): string => lines.find((line) => line.startsWith(`| \`${table}\` `)) ?? "";
    expect(columns.length).toBeGreaterThan(100);
    expect(columns.filter(([table, column]) => !rowOf(table).includes(`\`${column}\``))).toEqual([]);
  });
});
