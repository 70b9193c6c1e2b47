/** How a task's outcome crosses between threads. Errors lose their class and fields on the way, so they go as data. */
import { InputError, type Place } from "../core/input-error.ts";
import { type CancelFlag, Cancelled, type Task } from "./runtime.ts";

export interface TaskRequest {
  readonly engine: string;
  /** Absent if the worker should only load the engine. */
  readonly name?: string;
  readonly input?: unknown;
  readonly cancel: CancelFlag;
}

export type TaskReply =
  | { readonly kind: "done"; readonly output: unknown }
  | { readonly kind: "cancelled" }
  | { readonly kind: "bad input"; readonly reason: string; readonly place: Place | undefined }
  | { readonly kind: "fault"; readonly message: string; readonly stack: string | undefined };

/** Loads each engine's `tasks.ts` when it is first needed. */
export type EngineTable = Readonly<Record<string, () => Promise<object>>>;

function isTask(value: unknown): value is Task<unknown, unknown> {
  return typeof value === "object" && value !== null && "run" in value && "name" in value;
}

/** The worker's side. Never throws. */
export async function answerTask(engines: EngineTable, request: TaskRequest): Promise<TaskReply> {
  const { engine, name, input, cancel } = request;
  try {
    if (!Object.hasOwn(engines, engine)) throw new Error(`the worker lists no engine "${engine}"`);
    const tasks = Object.values(await engines[engine]()).filter(isTask);
    if (name === undefined) return { kind: "done", output: undefined };
    const task = tasks.find((candidate) => candidate.name === name);
    if (!task) throw new Error(`${engine}/tasks.ts exports no task "${name}"`);
    return { kind: "done", output: await task.run(input, cancel) };
  } catch (error) {
    if (error instanceof Cancelled) return { kind: "cancelled" };
    if (error instanceof InputError) return { kind: "bad input", reason: error.reason, place: error.place };
    const { message, stack } = error instanceof Error ? error : new Error(String(error));
    return { kind: "fault", message, stack };
  }
}

/** The caller's side: the task's output, or the error that it threw. */
export function outputOf(reply: TaskReply): unknown {
  switch (reply.kind) {
    case "done":
      return reply.output;
    case "cancelled":
      throw new Cancelled("cancelled");
    case "bad input":
      throw new InputError(reply.reason, reply.place);
    case "fault":
      throw Object.assign(new Error(reply.message), { stack: reply.stack });
  }
}
