/** What the command line prints. Results go to standard output; notes, errors and progress to standard error. */
import type { Progress } from "../../native-workers/runtime.ts";

const BAR_WIDTH = 24;
const REDRAW_MILLISECONDS = 100;
/** A log gets a line this often, so that a short job prints none. */
const LOG_MILLISECONDS = 10_000;
const CLEAR_LINE = "\r\x1b[K";

/** Names come from users' files, and must not drive the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, "0")}`);
}

export function writeMessage(message: string): void {
  process.stderr.write(`${printable(message)}\n`);
}

/** `cuttle info chip.gds | head` is no error. */
export function tolerateClosedPipes(): void {
  for (const stream of [process.stdout, process.stderr]) {
    stream.on("error", (error: NodeJS.ErrnoException) => {
      if (error.code !== "EPIPE" && error.code !== "EIO") throw error;
    });
  }
}

/** Exiting drops whatever a slow pipe has not yet taken. */
export async function flushOutput(): Promise<void> {
  for (const stream of [process.stdout, process.stderr]) await new Promise((resolve) => stream.write("", resolve));
}

export interface ProgressStream {
  readonly isTTY?: boolean;
  readonly columns?: number;
  write(text: string): unknown;
}

/** A bar on a terminal, and an occasional line elsewhere. */
export class ProgressDisplay {
  readonly #stream: ProgressStream;
  readonly #now: () => number;
  #shownAt: number;
  #stage = "";
  #isDrawn = false;

  constructor(stream: ProgressStream, now: () => number = () => performance.now()) {
    this.#stream = stream;
    this.#now = now;
    this.#shownAt = now();
  }

  show({ stage, fraction }: Progress): void {
    const { isTTY, columns } = this.#stream;
    const interval = isTTY ? (stage === this.#stage ? REDRAW_MILLISECONDS : 0) : LOG_MILLISECONDS;
    if (this.#now() - this.#shownAt < interval) return;
    this.#shownAt = this.#now();
    this.#stage = stage;
    const done = fraction === undefined ? undefined : Math.min(1, Math.max(0, fraction || 0));
    const words = `${done === undefined ? "" : `${Math.floor(done * 100)}% `.padStart(5)}${printable(stage)}`;
    if (!isTTY) {
      this.#stream.write(`${words.trim()}\n`);
      return;
    }
    const bar = done === undefined ? "" : `${"█".repeat(Math.round(done * BAR_WIDTH)).padEnd(BAR_WIDTH, "░")} `;
    this.#stream.write(CLEAR_LINE + (bar + words).slice(0, (columns || 80) - 1));
    this.#isDrawn = true;
  }

  /** Frees the line for other output. */
  clear(): void {
    if (this.#isDrawn) this.#stream.write(CLEAR_LINE);
    this.#isDrawn = false;
  }
}
