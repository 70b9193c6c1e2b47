import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import type { Session } from "../../../main/service/protocol.ts";
import { testFolder } from "../../support/processes.ts";
import { trialService } from "../../support/service.ts";

async function serveWith(content: string | Buffer) {
  const file = join(testFolder(), "preferences.json");
  writeFileSync(file, content);
  const service = await trialService(undefined, file);
  return {
    file,
    session: (): Promise<Session> => service.ask("/session"),
    change: (changes: object): Promise<unknown> => service.ask("/preferences", changes, "PATCH"),
    text: (): string => readFileSync(file, "utf8"),
  };
}

test("preferences are read as an editor saves them, and a change keeps the comments", async () => {
  const typed = '\ufeff// Mine\r\n{\r\n  "theme": "light", /* by day */\r\n  "snap": 1,\r\n  "labels": false,\r\n}\r\n';
  const { file, change, text } = await serveWith(Buffer.from(typed, "utf16le"));
  await change({ labels: null, recent: ["a"] });
  expect(text()).toMatch(/^\/\/ Mine\n.*by day/s);
  const { preferences } = await (await trialService(undefined, file)).ask<Session>("/session");
  expect(preferences).toEqual({ theme: "light", snap: 1, recent: ["a"] });
});

test.each(["", " \n", "// Nothing yet", '{ "a": 1, }', '{ "a": 1, "a": 2 }', '{ "b": 1, "b": 3, "a": 0 }'])(
  "changes to %j last",
  async (content) => {
    const { file, change } = await serveWith(content);
    await change({ a: null, b: 2 });
    expect((await (await trialService(undefined, file)).ask<Session>("/session")).preferences).toEqual({ b: 2 });
  },
);

test("a slip is named by its line, and changes wait for it to be mended", async () => {
  const slip = '{\n  "theme": "light"\n  "labels": false\n}';
  const { file, session, change, text } = await serveWith(slip);
  expect(await change({ a: 1 })).toEqual({ a: 1 });
  expect([(await session()).preferencesProblem, text()]).toEqual([`${file}, line 3: comma expected`, slip]);

  writeFileSync(file, slip.replace('"light"', '"light",'));
  await expect.poll(() => JSON.parse(text()), { timeout: 30_000 }).toEqual({ theme: "light", labels: false, a: 1 });
  expect((await session()).preferencesProblem).toBeUndefined();
});

test("two services follow each other's changes", async () => {
  const { file, session, change } = await serveWith("{}");
  await change({ a: 1 });
  await (await trialService(undefined, file)).ask("/preferences", { b: 2 }, "PATCH");
  await expect.poll(async () => (await session()).preferences, { timeout: 30_000 }).toEqual({ a: 1, b: 2 });
});
