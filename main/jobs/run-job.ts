/** The one way in which a job is run, for the command line, the service and the API alike. */
import { InputError } from "../../core/input-error.ts";
import { Cancelled, type Progress } from "../../native-workers/runtime.ts";
import { createContext } from "./context.ts";
import { explainFileError, placeError } from "./failure.ts";
import type { Job, Source } from "./job.ts";
import { requireWritable } from "./output-path.ts";
import { Pool } from "./pool.ts";
import { type JobRequest, jobRequestSchema, parseOptions } from "./request.ts";

export interface JobSurroundings {
  /** A pool that outlives the job. Without one, the job starts its own if it needs it, and ends it. */
  readonly pool?: Pool;
  /** Stands for the request's `input`, and is left open. */
  readonly source?: Source;
  /** Aborting it cancels the job. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
  readonly onNote?: (message: string) => void;
}

export interface JobOutcome<Result = unknown> {
  /** The `--json` document. */
  readonly result: Result;
  /** False if the job found violations, a mismatch or a conflict. */
  readonly clean: boolean;
  /** The result in words; its first line is the verdict. */
  readonly description: string;
  readonly notes: readonly string[];
}

/**
 * Rejects with `InputError` for what the user can mend, `Cancelled` once the signal has stopped the job, and
 * `WorkerLost` if a thread died. Anything else is our bug.
 */
export async function runJob<Result>(
  job: Job<Job["options"], Result>,
  given: JobRequest,
  surroundings: JobSurroundings = {},
): Promise<JobOutcome<Result>> {
  const { source, signal, onProgress, onNote } = surroundings;
  const request = parseOptions(jobRequestSchema, given);
  const options = parseOptions(job.options, request.options ?? {});
  const file = source?.path ?? request.input;
  if (job.input !== "none" && file === undefined) throw new InputError(`${job.name} needs a project or a layout file`);
  if (typeof options.output === "string") requireWritable(options.output);
  if (signal?.aborted) throw new Cancelled("cancelled");

  const pool = surroundings.pool ?? new Pool({ size: request.jobs });
  // A job that has ended, however it did, leaves no task running.
  const ended = new AbortController();
  const stop = signal ? AbortSignal.any([signal, ended.signal]) : ended.signal;
  const runtime = pool.runtime({ signal: stop, workers: request.jobs, onProgress });
  const notes: string[] = [];
  const note = (message: string): void => {
    if (notes.includes(message)) return;
    notes.push(message);
    onNote?.(message);
  };
  const { context, close } = createContext({ job: job.name, request, source, runtime, note });
  try {
    pool.warmUp(job.engines ?? []);
    const result = await job.run(options, context);
    return { result, clean: job.isClean?.(result) ?? true, description: job.describe(result), notes };
  } catch (error) {
    throw explainFileError(placeError(error, job.input === "none" ? undefined : file));
  } finally {
    ended.abort();
    await close();
    if (!surroundings.pool) await pool.close();
  }
}
