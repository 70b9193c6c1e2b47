/**
 * The Piscina pool behind `Runtime`. Its threads start on first use, and any number of jobs can share it.
 *
 * Invariant: a job never has more tasks with Piscina than it has workers. The rest wait here, so that jobs take
 * turns, `--jobs` holds in a shared pool, and a cancelled job's waiting tasks never start.
 */
import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import type { ResourceLimits } from "node:worker_threads";
import type { Piscina } from "piscina";
import { Cancelled, type Progress, type Runtime, type Task, throwIfCancelled } from "../../native-workers/runtime.ts";
import { outputOf, type TaskReply, type TaskRequest } from "../../native-workers/task-reply.ts";
import { entryFile } from "../package-root.ts";

/** Threads beyond these start only when there are tasks for them, so a small job on a big machine stays cheap. */
const EAGER_THREADS = 8;
const IDLE_MILLISECONDS = 60_000;
/** How long a running task has to notice the cancel flag before its thread is ended. */
const GRACE_MILLISECONDS = 800;

/** A thread died under a task. The pool replaces it, and other jobs go on. */
export class WorkerLost extends Error {
  override readonly name = "WorkerLost";
}

export interface PoolOptions {
  /** By default, one a core. */
  readonly size?: number;
  /** Another entry file than `native-workers/worker.ts`. */
  readonly workerFile?: string;
  readonly resourceLimits?: ResourceLimits;
}

export interface RuntimeOptions {
  /** Aborting it raises the cancel flag. */
  readonly signal?: AbortSignal;
  /** Use no more of the pool than this. */
  readonly workers?: number;
  readonly onProgress?: (progress: Progress) => void;
}

export class Pool {
  readonly size: number;
  readonly #options: PoolOptions;
  #threads: Piscina<TaskRequest, TaskReply> | undefined;

  constructor(options: PoolOptions = {}) {
    this.size = options.size ?? availableParallelism();
    this.#options = options;
  }

  /** Starts the threads and has them load these engines, while the caller reads its input. */
  warmUp(engines: readonly string[]): void {
    const cancel = new Int32Array(new SharedArrayBuffer(4));
    for (const engine of engines) {
      for (let thread = 0; thread < Math.min(this.size, EAGER_THREADS); thread++) {
        // Whatever goes wrong here goes wrong again, and is reported, with the first real task.
        this.#started()
          .run({ engine, cancel })
          .catch(() => {});
      }
    }
  }

  /** The pool as one job sees it. */
  runtime({ signal, workers: wanted = this.size, onProgress = () => {} }: RuntimeOptions = {}): Runtime {
    const workers = Math.min(wanted, this.size);
    const cancel = new Int32Array(new SharedArrayBuffer(4));
    const turns = new Turns(workers);
    const running = new Set<AbortController>();
    const stop = (): void => {
      Atomics.store(cancel, 0, 1);
      if (running.size === 0) return;
      setTimeout(() => {
        for (const task of running) task.abort();
      }, GRACE_MILLISECONDS).unref();
    };
    if (signal?.aborted) stop();
    else signal?.addEventListener("abort", stop, { once: true });

    const run = async <Input, Output>({ engine, name }: Task<Input, Output>, input: Input): Promise<Output> => {
      const wait = turns.take();
      if (wait) await wait;
      const ending = new AbortController();
      try {
        throwIfCancelled(cancel);
        running.add(ending);
        return outputOf(await this.#send({ engine, name, input, cancel }, ending.signal)) as Output;
      } finally {
        running.delete(ending);
        turns.release();
      }
    };
    return { workers, cancel, run, onProgress };
  }

  /** Ends the threads at once. A later task starts new ones. */
  async close(): Promise<void> {
    const threads = this.#threads;
    this.#threads = undefined;
    await threads?.destroy();
  }

  async #send(request: TaskRequest, signal: AbortSignal): Promise<TaskReply> {
    try {
      return await this.#started().run(request, { signal });
    } catch (error) {
      if (signal.aborted) throw new Cancelled("cancelled");
      const { code, name, message } = error as NodeJS.ErrnoException;
      if (name === "DataCloneError") throw error;
      const cause =
        code === "ERR_WORKER_OUT_OF_MEMORY" ? "ran out of memory; try a smaller cell" : `stopped (${message})`;
      throw new WorkerLost(`a worker of the ${request.engine} engine ${cause}`, { cause: error });
    }
  }

  #started(): Piscina<TaskRequest, TaskReply> {
    if (this.#threads) return this.#threads;
    // Required, not imported, so that the threads start before the caller's next long computation.
    const piscina: typeof import("piscina") = createRequire(import.meta.filename)("piscina");
    const threads = new piscina.Piscina<TaskRequest, TaskReply>({
      filename: this.#options.workerFile ?? entryFile("native-workers/worker.ts", "worker.cjs"),
      minThreads: Math.min(this.size, EAGER_THREADS),
      maxThreads: this.size,
      idleTimeout: IDLE_MILLISECONDS,
      resourceLimits: this.#options.resourceLimits,
      // The host's flags, such as `--input-type`, may be ones that a worker refuses.
      execArgv: process.execArgv.filter((flag) => /^--(cpu-prof|heap-prof|enable-source-maps)/.test(flag)),
      stricterFIFO: true,
      recordTiming: false,
    });
    // A thread that dies while idle harms no job, and is replaced. One that cannot start is not, and if none is left,
    // Piscina would keep its queue waiting for ever.
    threads.on("error", () => {
      if (threads.threads.length === 0 && this.#threads === threads) void this.close();
    });
    this.#threads = threads;
    return threads;
  }
}

/** A counting semaphore that serves in order of arrival. */
class Turns {
  #free: number;
  #waiting: (() => void)[] = [];
  #next = 0;

  constructor(count: number) {
    this.#free = count;
  }

  /** Returns nothing if a turn is free now, so that a task can be posted without yielding. */
  take(): Promise<void> | undefined {
    if (this.#free === 0) return new Promise((resolve) => this.#waiting.push(resolve));
    this.#free--;
    return undefined;
  }

  release(): void {
    if (this.#next === this.#waiting.length) {
      this.#free++;
      return;
    }
    this.#waiting[this.#next++]();
    if (this.#next === this.#waiting.length) [this.#waiting, this.#next] = [[], 0];
  }
}
