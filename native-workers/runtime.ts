/** All that an engine knows of its surroundings: a way to fan out tasks, a progress callback and a cancel flag. */

/** One shared integer, set to 1 to ask a job and its tasks to stop. */
export type CancelFlag = Int32Array;

export class Cancelled extends Error {
  override readonly name = "Cancelled";
}

export function isCancelled(flag: CancelFlag): boolean {
  return Atomics.load(flag, 0) !== 0;
}

/** Long loops call this several times a second. */
export function throwIfCancelled(flag: CancelFlag): void {
  if (isCancelled(flag)) throw new Cancelled("cancelled");
}

/**
 * A function that may run on another thread. Its input and output are structured-cloned, so bulk data goes in
 * SharedArrayBuffers. Export it from `<engine>/tasks.ts` under `name`: that is where a worker looks for it.
 */
export interface Task<Input, Output> {
  readonly engine: string;
  readonly name: string;
  run(input: Input, cancel: CancelFlag): Output | Promise<Output>;
}

export interface Progress {
  /** A few words, such as "checking tiles". */
  readonly stage: string;
  /** Of the stage, from 0 to 1; absent if unknown. */
  readonly fraction?: number;
}

export interface Runtime {
  /** How many tasks can run at once. */
  readonly workers: number;
  readonly cancel: CancelFlag;
  run<Input, Output>(task: Task<Input, Output>, input: Input): Promise<Output>;
  onProgress(progress: Progress): void;
}

/** Runs tasks on the calling thread, split as if for `workers` of them: for work inside a task, and for tests. */
export function inlineRuntime(workers = 1, cancel: CancelFlag = new Int32Array(new SharedArrayBuffer(4))): Runtime {
  return { workers, cancel, run: async (task, input) => task.run(input, cancel), onProgress: () => {} };
}
