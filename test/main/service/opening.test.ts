/** Reading layout files: on a thread, again when they change, and from a drop. */
import { readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import fc from "fast-check";
import { expect, test } from "vitest";
import { readLayoutFile, writeLayoutFile } from "../../../main/files/layout-files.ts";
import { packLibrary, unpackLibrary } from "../../../main/service/library-parcel.ts";
import type * as Protocol from "../../../main/service/protocol.ts";
import { readLayout } from "../../../main/service/reading-thread.ts";
import { anyLibrary } from "../../support/any-library.ts";
import { testFolder } from "../../support/processes.ts";
import { drawView, libraryOf, place } from "../../support/random-hierarchies.ts";
import { type TrialService, trialService } from "../../support/service.ts";

const PATIENCE = { timeout: 30_000 };

async function largeLayout(): Promise<string> {
  const path = join(testFolder(), "large.gds");
  const boxes = Array.from({ length: 140_000 }, (_, at): [number, number, number, number] => [at, 0, at + 1, 9]);
  const top = drawView({ "2/0": [[0, 0, 5, 5]] }, { instances: [place("comb", { x: 7 })] });
  await writeLayoutFile(path, libraryOf({ comb: drawView({ "1/0": boxes }), top }));
  return path;
}

async function documentOf(service: TrialService): Promise<Protocol.DocumentSummary> {
  return (await service.ask<Protocol.Session>("/session")).documents[0];
}

test("a large file comes from its thread whole, with progress, or else with its fault or cancelled", async () => {
  const path = await largeLayout();
  expect(statSync(path).size).toBeGreaterThan(2 << 20);
  const stages: string[] = [];
  const { library } = await readLayout({ path, tech: undefined }, { onProgress: ({ stage }) => stages.push(stage) });
  expect(isDeepStrictEqual(library, await readLayoutFile(path))).toBe(true);
  expect(stages).toContain("reading");

  const stop = new AbortController();
  const cancelled = readLayout({ path, tech: undefined }, { signal: stop.signal });
  stop.abort();
  await expect(cancelled).rejects.toMatchObject({ name: "Cancelled" });

  writeFileSync(path, readFileSync(path).subarray(0, (2 << 20) + 2));
  const place = { file: path, byte: expect.any(Number) };
  await expect(readLayout({ path, tech: undefined }, {})).rejects.toMatchObject({ name: "InputError", place });
});

test("any library crosses between threads unchanged", () => {
  fc.assert(
    fc.property(anyLibrary, (library) => {
      expect(unpackLibrary(structuredClone(packLibrary(library)[0]))).toEqual(library);
    }),
  );
});

test("windows that ask for a file at once get one document", async () => {
  const [path, service] = [await largeLayout(), await trialService()];
  const opened = await Promise.all([1, 2, 3].map(() => service.ask<Protocol.DocumentSummary>("/documents", { path })));
  expect(new Set(opened.map(({ id }) => id)).size).toBe(1);
});

test("a layout file is read again when it changes, stays while it is damaged, and its runs go stale", async () => {
  const path = join(testFolder(), "cell.cif");
  const write = (name: string): void =>
    writeFileSync(
      path,
      `DS 1; 9 ${name}; ${["CM1", "CM2", "CPG", "CAA"].map((layer) => `L ${layer}; B 160 120 80 0;`).join(" ")} DF; E`,
    );
  write("first");
  const service = await trialService(path);
  const { id } = await documentOf(service);
  const tops = async (): Promise<unknown> => (await service.ask<Protocol.DocumentContents>(`/documents/${id}`)).tops;
  const run = await service.finish(await service.ask("/jobs/info", { document: id }));
  expect(run).toMatchObject({ state: "done", stale: false });

  write("second");
  await expect.poll(tops, PATIENCE).toEqual(["second"]);
  expect(await service.ask(`/runs/${run.id}`)).toMatchObject({ stale: true });

  rmSync(path);
  await expect.poll(async () => (await documentOf(service)).problem, PATIENCE).toBe(`${path}: no such file`);
  expect(await tops()).toEqual(["second"]);
  write("third");
  await expect.poll(tops, PATIENCE).toEqual(["third"]);
  expect((await documentOf(service)).problem).toBeUndefined();

  const technologyFor = async (tech: string | null): Promise<unknown> =>
    (await service.ask<Protocol.DocumentSummary>(`/documents/${id}/reread`, { tech })).technology;
  expect(await technologyFor("sky130")).toMatchObject({ name: "sky130", guessed: false });
  expect(await technologyFor(null)).toMatchObject({ name: "scmos", guessed: true });
});

test("a Magic cell follows its subcells' files", async () => {
  const folder = testFolder();
  const leaf = (right: number): void =>
    writeFileSync(join(folder, "leaf.mag"), `magic\ntech scmos\n<< metal1 >>\nrect 0 0 ${right} 4\n<< end >>\n`);
  leaf(4);
  const top = "magic\ntech scmos\nuse leaf leaf_0\ntransform 1 0 0 0 1 0\nbox 0 0 4 4\n<< end >>\n";
  writeFileSync(join(folder, "top.mag"), top);
  const service = await trialService(join(folder, "top.mag"));
  const { id } = await documentOf(service);
  const right = async (): Promise<number> =>
    (await service.ask<Protocol.SceneSummary>(`/documents/${id}/scene?cell=top`)).box?.[2] ?? 0;
  const before = await right();
  leaf(40);
  await expect.poll(right, PATIENCE).toBeCloseTo(10 * before);
});

test("a dropped file of any size is kept once, under its own name only", async () => {
  const service = await trialService();
  const batch = crypto.randomUUID().slice(0, 8);
  const drop = (name: string, body: Uint8Array<ArrayBuffer> | string): Promise<Response> =>
    fetch(new URL(`/api/dropped?${new URLSearchParams({ batch, name })}`, service.url), {
      method: "PUT",
      headers: { Authorization: `Bearer ${service.token}` },
      body,
    });
  const { path, name }: Protocol.PathEntry = await (await drop("né à.gds", new Uint8Array(17 << 20))).json();
  expect(await (await drop("né à.gds", "again")).json()).toMatchObject({ path });
  expect([name, statSync(path).size]).toEqual(["né à.gds", 17 << 20]);
  for (const bad of ["..", "../up.gds", "a\\b", ""]) expect((await drop(bad, "x")).status, bad).toBe(400);
});
