/** Child processes and folders that last for one test. */
import { type ChildProcessWithoutNullStreams, type SpawnOptionsWithoutStdio, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { packageRoot } from "../../main/package-root.ts";

/** The command line, from source. */
export const CLI = join(packageRoot(), "main", "cli", "main.ts");

export function testFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), "cuttle test é "));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export interface Ending {
  readonly status: number | null;
  readonly signal: NodeJS.Signals | null;
  readonly out: string;
  readonly err: string;
}

export interface NodeRun {
  readonly child: ChildProcessWithoutNullStreams;
  /** Resolves to the first match in its standard output or error; rejects if it ends without one. */
  prints(pattern: RegExp): Promise<string>;
  readonly ending: Promise<Ending>;
}

export function startNode(args: readonly string[], options: SpawnOptionsWithoutStdio = {}): NodeRun {
  const child = spawn(process.execPath, args, options);
  onTestFinished(() => void child.kill("SIGKILL"));
  const text = { out: "", err: "" };
  child.stdout.setEncoding("utf8").on("data", (piece: string) => {
    text.out += piece;
  });
  child.stderr.setEncoding("utf8").on("data", (piece: string) => {
    text.err += piece;
  });
  const ending = once(child, "close").then(([status, signal]) => ({ status, signal, ...text }));
  const prints = (pattern: RegExp): Promise<string> =>
    new Promise((resolve, reject) => {
      const look = (): void => {
        const match = pattern.exec(text.out) ?? pattern.exec(text.err);
        if (match) resolve(match[0]);
      };
      for (const stream of [child.stdout, child.stderr]) stream.on("data", look);
      look();
      void ending.then(() => reject(new Error(`it never printed ${pattern}:\n${text.out}${text.err}`)));
    });
  return { child, prints, ending };
}
