import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { InputError } from "../../../core/input-error.ts";
import { Pool, WorkerLost } from "../../../main/jobs/pool.ts";
import { Cancelled } from "../../../native-workers/runtime.ts";
import { tasks } from "./trial-worker.ts";

const workerFile = join(import.meta.dirname, "trial-worker.ts");
const pool = new Pool({ size: 2, workerFile, resourceLimits: { maxOldGenerationSizeMb: 64 } });
afterAll(() => pool.close());

const newCounter = (): Int32Array => new Int32Array(new SharedArrayBuffer(8));
const arrivals = (counter: Int32Array, count: number): Promise<void> =>
  expect.poll(() => Atomics.load(counter, 0), { timeout: 60_000 }).toBe(count);

test("tasks run at once on different threads, and share memory", async () => {
  const runtime = pool.runtime();
  const input = { counter: newCounter(), count: 2 };
  const threads = await Promise.all([runtime.run(tasks.meet, input), runtime.run(tasks.meet, input)]);
  expect(new Set(threads).size).toBe(2);
});

test("every task of a long queue gets its own answer", async () => {
  const runtime = pool.runtime();
  const inputs = Array.from({ length: 500 }, (_, index) => index);
  expect(await Promise.all(inputs.map((input) => runtime.run(tasks.double, input)))).toEqual(inputs.map((n) => 2 * n));
});

test("a job limited to one worker never runs two tasks at once", async () => {
  const runtime = pool.runtime({ workers: 1 });
  const counter = newCounter();
  expect(await Promise.all([1, 2, 3, 4].map(() => runtime.run(tasks.crowd, counter)))).toEqual([1, 1, 1, 1]);
});

test("errors keep their class, place and stack between threads", async () => {
  const runtime = pool.runtime();
  const refusal = await runtime.run(tasks.refuse, undefined).catch((error) => error);
  expect(refusal).toBeInstanceOf(InputError);
  expect(refusal).toMatchObject({ message: "chip.gds, byte 12: a bad record", place: { byte: 12 } });
  const bug = await runtime.run(tasks.bug, undefined).catch((error) => error);
  expect(bug).not.toBeInstanceOf(InputError);
  expect(bug.stack).toMatch(/RangeError: our fault[\s\S]*trial-worker/);
  await expect(runtime.run({ ...tasks.double, engine: "absent" }, 1)).rejects.toThrow('no engine "absent"');
});

test.each([
  ["crash", /stopped/],
  ["hoard", /ran out of memory/],
] as const)("a worker that dies of a %s fails its job alone", async (name, message) => {
  const input = { counter: newCounter(), count: 2 };
  const other = pool.runtime();
  const waiting = other.run(tasks.meet, input);
  const error = await pool
    .runtime()
    .run(tasks[name], undefined)
    .catch((thrown) => thrown);
  expect(error).toBeInstanceOf(WorkerLost);
  expect(error.message).toMatch(message);
  expect(new Set(await Promise.all([waiting, other.run(tasks.meet, input)])).size).toBe(2);
});

test.each(["obey", "ignore"] as const)("cancelling stops tasks that %s the flag, and starts no more", async (name) => {
  const stop = new AbortController();
  const runtime = pool.runtime({ signal: stop.signal });
  const counter = newCounter();
  const endings = Promise.all([1, 2, 3, 4].map(() => runtime.run(tasks[name], counter).catch((error) => error)));
  await arrivals(counter, 2);
  stop.abort();
  for (const ending of await endings) expect(ending).toBeInstanceOf(Cancelled);
  expect(counter[0]).toBe(2);
  expect(await pool.runtime().run(tasks.double, 4)).toBe(8);
});

test("an entry file that cannot load fails the task rather than hanging it", async () => {
  const broken = new Pool({ size: 1, workerFile: join(import.meta.dirname, "absent.ts") });
  for (const input of [1, 2]) await expect(broken.runtime().run(tasks.double, input)).rejects.toThrow(WorkerLost);
  await broken.close();
});
