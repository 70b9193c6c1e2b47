import { execFile } from "node:child_process";
import { chmodSync, copyFileSync, readdirSync, readFileSync, statSync, truncateSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import Database from "better-sqlite3";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { findView, withViews } from "../../../core/cells/library.ts";
import { InputError } from "../../../core/input-error.ts";
import { Connection } from "../../../main/project/connection.ts";
import { isProjectFile, Project, type ProjectEvent } from "../../../main/project/project.ts";
import { inOrder } from "../../support/any-library.ts";
import { LEAF, scattered, smallLibrary, square, TOP } from "./layouts.ts";
import { openForTest, scratchPath, sql, storedProject } from "./set-up.ts";

const OTHER = [process.execPath, join(import.meta.dirname, "other-process.ts")];

async function run([program, ...words]: string[]): Promise<unknown> {
  return JSON.parse((await promisify(execFile)(program, words)).stdout);
}

describe("several programs", () => {
  test("lose none of each other's edits", async () => {
    const path = storedProject();
    await Promise.all(["a", "b", "c"].map((name) => run([...OTHER, "append", path, name])));
    const project = openForTest(path);
    const labels = findView(project.library, LEAF)?.layers.get("5/0")?.labels ?? [];
    expect(new Set(labels.map(({ text, x }) => text + x)).size).toBe(120);
    expect([project.history().length, project.findDamage()]).toEqual([120, []]);
  });

  test("see each other's changes, and can undo them, while an earlier library stays as it was", async () => {
    const path = storedProject();
    const project = openForTest(path);
    const earlier = project.library;
    const events: ProjectEvent[] = [];
    project.onChange((event) => events.push(event));
    await run([...OTHER, "append", path, "a"]);
    await vi.waitFor(() => expect(events.at(-1)?.version).toBe(40), 30_000);
    expect(events.at(-1)).toMatchObject({ action: "change", description: "a", views: [LEAF], external: true });
    expect(earlier).toEqual(smallLibrary());
    project.undo();
    expect(findView(project.library, LEAF)?.layers.get("5/0")?.labels).toHaveLength(39);
  });

  test("do not lose their locks when the file is recognised again", async () => {
    const path = storedProject();
    const project = openForTest(path);
    project.change("Grow", (edit) => edit.putView(TOP, square(1)));
    expect(isProjectFile(path)).toBe(true);
    await run([...OTHER, "append", path, "a"]);
    expect(readdirSync(dirname(path))).toContain("p.cuttle-wal");
  });

  test("can read while one writes, and are told if it never finishes", () => {
    const path = storedProject();
    const project = openForTest(path, { waitMilliseconds: 20 });
    project.change("Grow", (edit) => edit.putView(LEAF, square(11)));
    const hog = new Database(path).exec("BEGIN IMMEDIATE");
    onTestFinished(() => void hog.close());
    expect(findView(openForTest(path).library, LEAF)).toEqual(square(11));
    expect(() => project.undo()).toThrow("another program is keeping the project locked; nothing was changed");
  });
});

describe("a full disk", () => {
  test("refuses the change that does not fit, keeps those before it, and allows those after", async () => {
    const path = storedProject();
    const outcomes = await run(["sh", "-c", 'ulimit -f 1000 && exec "$@"', "sh", ...OTHER, "overfill", path]);
    const full = expect.stringMatching(/\.cuttle: .*disk.* is full; nothing was changed$/);
    expect(outcomes).toEqual(["done", full, "done", full, "done"]);
    expect(readdirSync(dirname(path))).toEqual(["p.cuttle"]);
    const project = openForTest(path);
    expect(project.history().map(({ description }) => description)).toEqual(["Small", "Small again"]);
    expect([project.library.cells.has("big"), project.results.keys(), project.findDamage()]).toEqual([false, [], []]);
  });

  test("is named as such when SQLite finds it so", () => {
    const connection = Connection.open(storedProject());
    onTestFinished(() => connection.close());
    connection.exec("PRAGMA max_page_count = 1");
    const fill = (): number => connection.run("INSERT INTO chunks VALUES (NULL, x'00', zeroblob(100000))");
    expect(() => connection.write(fill)).toThrow("the disk is full; nothing was changed");
  });
});

describe("what is not ours to write", () => {
  test.each([
    { folder: 0o555, file: 0o666, reason: "its folder is read-only" },
    { folder: 0o777, file: 0o444, reason: "the file is read-only" },
  ])("is read, and a change is refused: $reason", async ({ folder, file, reason }) => {
    const path = storedProject();
    {
      using project = Project.open(path);
      project.results.put("so that it has been written to", 1);
    }
    chmodSync(path, file);
    chmodSync(dirname(path), folder);
    const outcome = await run([...OTHER, "readOnly", path]).finally(() => chmodSync(dirname(path), 0o700));
    const refusal = expect.stringContaining(`.cuttle: cannot write the project: ${reason}`);
    const create = folder === 0o777 ? "done" : refusal;
    expect(outcome).toEqual({ readOnly: true, boxes: [0, 0, 10, 10], change: refusal, cache: "done", create });
  });

  test.each<[string, (path: string) => void]>([
    ["saved by a newer Cuttle, in format 999", (path) => sql(path, "PRAGMA user_version = 999")],
    ["not a Cuttle project: it is another program's SQLite database", (path) => sql(path, "PRAGMA application_id = 0")],
    ["not a Cuttle project: the file is empty", (path) => writeFileSync(path, "")],
    ["not a Cuttle project", (path) => writeFileSync(path, "text ".repeat(512))],
    ["the project is damaged", (path) => truncateSync(path, 9000)],
    ["its list of cells and settings does not match", (path) => sql(path, "UPDATE part_masters SET cell = 'lead'")],
    [
      "its list of cells and settings does not match",
      (path) => sql(path, "UPDATE settings SET value = 1 WHERE name = 'dbu'"),
    ],
    ["the project is damaged: no such table", (path) => sql(path, "DROP TABLE settings")],
  ])("is refused and left untouched: %s", (message, spoil) => {
    const path = storedProject();
    spoil(path);
    const bytes = readFileSync(path);
    expect(() => Project.open(path)).toThrow(InputError);
    expect(() => Project.open(path)).toThrow(message);
    expect(readFileSync(path).equals(bytes)).toBe(true);
    expect(readdirSync(dirname(path))).toEqual(["p.cuttle"]);
  });

  test("includes an open project that a newer Cuttle has since migrated", () => {
    const path = storedProject();
    const project = openForTest(path);
    sql(path, "PRAGMA user_version = 999");
    expect(() => project.change("Grow", (edit) => edit.putView(LEAF, square(11)))).toThrow("newer Cuttle");
  });

  test("includes a file that is in the way of a new project", () => {
    const path = storedProject();
    expect(() => Project.create(path)).toThrow("already exists");
    expect(() => Project.create(join(path, "below.cuttle"))).toThrow("there is no folder");
    expect(readdirSync(dirname(path))).toEqual(["p.cuttle"]);
  });
});

describe("damage", () => {
  test.each([
    [
      "UPDATE chunks SET data = zeroblob(16) WHERE data NOT NULL",
      /in layer 1\/0 of view layout of cell leaf, chunk \d+/,
    ],
    ["UPDATE instance_rows SET x = x + 1", /cell top, chunk \d+, of instances, does not match its hash/],
    ["DELETE FROM label_rows", /layer 2\/0 of view layout of cell top, chunk \d+, of labels/],
    ["DELETE FROM part_chunks WHERE kind = 'boxes'", /cell leaf, a chunk is missing/],
    ["DELETE FROM revision_layers WHERE layer = '1/0'", /the list of the parts of view layout of cell leaf/],
    ["UPDATE parts SET count = 5 WHERE x2 = 10", /the list of the parts of view layout of cell leaf/],
  ])("is found and placed: %s", (statement, message) => {
    const path = storedProject();
    sql(path, statement);
    const project = openForTest(path);
    expect(() => inOrder(project.library)).toThrow(message);
    expect(project.findDamage()).toEqual([expect.stringMatching(message)]);
  });

  test.each(["instance_rows", "revision_layers"])("to a whole page of %s is placed too", (table) => {
    const path = storedProject();
    const [[page, size]] = sql(
      path,
      `SELECT rootpage, page_size FROM sqlite_schema, pragma_page_size WHERE name = '${table}'`,
    ) as number[][];
    writeFileSync(path, readFileSync(path).fill(0, (page - 1) * size, page * size));
    expect(openForTest(path).findDamage()).toContain(
      "in view layout of cell top, a page of the file is unreadable or missing",
    );
  });

  test("to any byte gives an input error or the right content, never wrong content", () => {
    const library = withViews(smallLibrary(), [{ address: LEAF, view: scattered(300) }]);
    const [whole, path] = [readFileSync(storedProject(library)), scratchPath()];
    const used = [...whole.keys()].filter((at) => whole[at] !== 0);
    let refused = 0;
    for (let trial = 0; trial < 10 * Number(process.env.FUZZ_RUNS ?? 30); trial++) {
      const at = used[(trial * 7919) % used.length];
      writeFileSync(path, whole.with(at, whole[at] ^ (1 << (trial % 8))));
      try {
        using project = Project.open(path);
        expect(inOrder(project.library), `byte ${at}`).toEqual(inOrder(library));
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        refused++;
      }
    }
    expect(refused).toBeGreaterThan(50);
  });

  test("is mended by storing the same content again", () => {
    const path = storedProject();
    sql(path, "UPDATE chunks SET data = zeroblob(16) WHERE data NOT NULL");
    sql(path, "UPDATE instance_rows SET x = x + 1");
    const project = openForTest(path);
    project.change("Mend", (edit) => edit.setLibrary(smallLibrary()));
    expect(project.findDamage()).toEqual([]);
  });

  test("to the undo log refuses the undo", () => {
    const path = storedProject();
    const project = openForTest(path);
    project.change("Grow", (edit) => edit.putView(LEAF, square(11)));
    sql(path, "DELETE FROM change_views WHERE cell = 'leaf'");
    expect(() => project.undo()).toThrow("damaged");
    expect(findView(openForTest(path).library, LEAF)).toEqual(square(11));
  });

  test("to a cached result makes it absent, and to a waiver is an error", () => {
    const path = storedProject();
    const { results, waivers } = openForTest(path);
    for (const shelf of [results, waivers]) shelf.put("a", { violations: 3 });
    sql(path, `UPDATE records SET value = '{"violations":0}'`);
    expect(results.get("a")).toBeUndefined();
    expect(() => waivers.get("a")).toThrow('"a", among its waivers, does not match its hash');
  });
});

describe("the one file", () => {
  test("carries everything once the last program has closed it, even one that only read", () => {
    const [path, copy] = [storedProject(), scratchPath()];
    const writer = Project.open(path);
    writer.change("Grow", (edit) => edit.putView(LEAF, square(11)));
    writer.waivers.put("a", "fine");
    const reader = Project.open(path, { readOnly: true });
    expect(() => reader.undo()).toThrow("opened read-only");
    writer.close();
    reader.close();
    expect(readdirSync(dirname(path))).toEqual(["p.cuttle"]);
    copyFileSync(path, copy);
    const project = openForTest(copy);
    expect([findView(project.library, LEAF), project.waivers.get("a")]).toEqual([square(11), "fine"]);
    project.undo();
    expect(project.library).toEqual(smallLibrary());
  });

  test("is not touched by reading it", () => {
    const path = storedProject();
    const { mtimeMs } = statSync(path);
    using project = Project.open(path);
    inOrder(project.library);
    expect([readdirSync(dirname(path)), statSync(path).mtimeMs]).toEqual([["p.cuttle"], mtimeMs]);
  });

  test("does not take in the log left by a deleted project of the same name", () => {
    const [old, path] = [storedProject(), scratchPath()];
    openForTest(old).change("Grow", (edit) => edit.putView(LEAF, square(11)));
    copyFileSync(`${old}-wal`, `${path}-wal`);
    using project = Project.create(path);
    expect([project.library.cells.size, project.findDamage()]).toEqual([0, []]);
  });
});
