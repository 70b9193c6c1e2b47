/** A pool entry whose tasks misbehave on request. */
import { threadId } from "node:worker_threads";
import { InputError } from "../../../core/input-error.ts";
import { type Task, throwIfCancelled } from "../../../native-workers/runtime.ts";
import { answerTask, type TaskReply, type TaskRequest } from "../../../native-workers/task-reply.ts";

function task<Input, Output>(name: string, run: Task<Input, Output>["run"]): Task<Input, Output> {
  return { engine: "trial", name, run };
}

function arrive(counter: Int32Array): void {
  Atomics.add(counter, 0, 1);
  Atomics.notify(counter, 0);
}

export const tasks = {
  double: task("double", (value: number) => 2 * value),
  /** Returns only once `count` tasks are running at the same time. */
  meet: task("meet", ({ counter, count }: { counter: Int32Array; count: number }) => {
    arrive(counter);
    for (let seen = Atomics.load(counter, 0); seen < count; seen = Atomics.load(counter, 0))
      Atomics.wait(counter, 0, seen);
    return threadId;
  }),
  /** How many tasks were running when this one ended. */
  crowd: task("crowd", (counter: Int32Array) => {
    Atomics.add(counter, 0, 1);
    Atomics.wait(counter, 1, 0, 10);
    return Atomics.sub(counter, 0, 1);
  }),
  refuse: task("refuse", (): void => {
    throw new InputError("a bad record", { file: "chip.gds", byte: 12 });
  }),
  bug: task("bug", (): void => {
    throw new RangeError("our fault");
  }),
  crash: task("crash", (): void => process.exit(7)),
  hoard: task("hoard", (): void => {
    const hoard: object[] = [];
    while (hoard.push({ index: hoard.length })) {}
  }),
  obey: task("obey", (counter: Int32Array, cancel): void => {
    arrive(counter);
    for (;;) throwIfCancelled(cancel);
  }),
  ignore: task("ignore", (counter: Int32Array): void => {
    arrive(counter);
    Atomics.wait(counter, 1, 0);
  }),
};

export default function runTask(request: TaskRequest): Promise<TaskReply> {
  return answerTask({ trial: async () => tasks }, request);
}
