/** `cuttle serve`: runs the service until it is asked to stop. Its URL is the first line of standard output. */
import { once } from "node:events";
import { resolve } from "node:path";
import { InputError } from "../../core/input-error.ts";
import { stopSignal } from "./lifetime.ts";
import { ProgressDisplay } from "./terminal.ts";

export interface ShowOptions {
  /** True for the first sample. */
  readonly sample?: string | true;
  readonly tech?: string;
}

/** The absolute path of what is to be shown; nothing for the start screen. */
export async function choosePath(given: string | undefined, { sample }: ShowOptions): Promise<string | undefined> {
  if (sample === undefined) return given === undefined ? undefined : resolve(given);
  if (given !== undefined) throw new InputError("give either a file or --sample, not both");
  const { buildSample, listSamples } = await import("../samples.ts");
  return buildSample(sample === true ? listSamples()[0].name : sample);
}

export async function serveUntilStopped(
  options: { path?: string; tech?: string; port?: number },
  stop: AbortSignal,
  onListening?: (url: string) => void,
): Promise<void> {
  const { startService } = await import("../service/service.ts");
  const display = new ProgressDisplay(process.stderr);
  const starting = startService({ ...options, signal: stop, onProgress: (progress) => display.show(progress) });
  const service = await starting
    .finally(() => display.clear())
    .catch((error: NodeJS.ErrnoException) => {
      if (error.syscall !== "listen") throw error;
      const cause = error.code === "EADDRINUSE" ? "is in use" : `cannot be used (${error.code})`;
      throw new InputError(`port ${options.port} ${cause}; choose another, or leave --port out`);
    });
  if (!stop.aborted) {
    process.stdout.write(`${service.url}\n`);
    onListening?.(service.url);
    await once(stop, "abort");
  }
  await service.close();
}

function endOfStdin(): AbortSignal {
  const ended = new AbortController();
  for (const event of ["end", "error"]) process.stdin.on(event, () => ended.abort());
  process.stdin.resume();
  return ended.signal;
}

export async function serve(
  given: string | undefined,
  options: ShowOptions & { port?: number; exitWithStdin?: boolean },
): Promise<void> {
  const path = await choosePath(given, options);
  const stop = AbortSignal.any([stopSignal(), ...(options.exitWithStdin ? [endOfStdin()] : [])]);
  await serveUntilStopped({ path, tech: options.tech, port: options.port }, stop);
}
