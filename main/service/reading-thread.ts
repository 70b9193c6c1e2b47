/**
 * Reads a layout file on a thread of its own. Readers never yield, so on the service's thread a large file would hold
 * up every window, and could neither show its progress nor be cancelled.
 *
 * This module is both sides: the thread runs the same file.
 */
import { statSync } from "node:fs";
import { type MessagePort, parentPort, Worker, workerData } from "node:worker_threads";
import type { Library } from "../../core/cells/library.ts";
import { InputError, type Place } from "../../core/input-error.ts";
import { Cancelled, inlineRuntime, type Progress } from "../../native-workers/runtime.ts";
import { type LibraryParcel, packLibrary, unpackLibrary } from "./library-parcel.ts";

/** A smaller file is read sooner than a thread starts. */
const LEAST_BYTES_FOR_A_THREAD = 1 << 20;
const PROGRESS_MILLISECONDS = 100;

interface Reading {
  readonly path: string;
  readonly tech: string | undefined;
}

export interface ReadLayout {
  readonly library: Library;
  readonly notes: string[];
}

export interface ReadingOptions {
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

/** An error loses its class between threads. */
type Message =
  { parcel: LibraryParcel; notes: string[] } | { progress: Progress } | { reason: string; place: Place | undefined };

async function read({ path, tech }: Reading, onProgress: (progress: Progress) => void): Promise<ReadLayout> {
  const { readLayoutFile } = await import("../files/layout-files.ts");
  const technology = tech === undefined ? undefined : (await import("../technologies.ts")).loadTechnology(tech);
  const notes: string[] = [];
  const runtime = { ...inlineRuntime(), onProgress };
  return { library: await readLayoutFile(path, { runtime, technology, note: (text) => notes.push(text) }), notes };
}

export async function readLayout(
  reading: Reading,
  { signal, onProgress = () => {} }: ReadingOptions,
): Promise<ReadLayout> {
  if (signal?.aborted) throw new Cancelled("cancelled");
  if (statSync(reading.path).size < LEAST_BYTES_FOR_A_THREAD) return read(reading, onProgress);
  const thread = new Worker(new URL(import.meta.url), { workerData: { reading }, execArgv: [] });
  const { promise, resolve, reject } = Promise.withResolvers<ReadLayout>();
  const cancel = (): void => reject(new Cancelled("cancelled"));
  signal?.addEventListener("abort", cancel);
  thread.on("message", (message: Message) => {
    if ("progress" in message) onProgress(message.progress);
    else if ("parcel" in message) resolve({ library: unpackLibrary(message.parcel), notes: message.notes });
    else reject(new InputError(message.reason, message.place));
  });
  thread.on("error", (error: NodeJS.ErrnoException) => {
    const isTooLarge = error.code === "ERR_WORKER_OUT_OF_MEMORY";
    reject(isTooLarge ? new InputError("there is not enough memory to read it", { file: reading.path }) : error);
  });
  thread.on("messageerror", reject);
  thread.on("exit", () => reject(new Error("the reader stopped without a result")));
  return promise.finally(() => {
    signal?.removeEventListener("abort", cancel);
    void thread.terminate();
  });
}

async function answer(reading: Reading, port: MessagePort): Promise<void> {
  let toldAt = -Infinity;
  const onProgress = (progress: Progress): void => {
    if (performance.now() - toldAt < PROGRESS_MILLISECONDS) return;
    toldAt = performance.now();
    port.postMessage({ progress });
  };
  try {
    const { library, notes } = await read(reading, onProgress);
    const [parcel, buffers] = packLibrary(library);
    port.postMessage({ parcel, notes }, buffers);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    port.postMessage({ reason: error.reason, place: error.place });
  }
}

if (parentPort && workerData?.reading) void answer(workerData.reading, parentPort);
