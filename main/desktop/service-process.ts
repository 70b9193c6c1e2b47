/** `cuttle serve` as a child of the shell, on a real Node, where the engines are free of Electron's heap limit. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";

export interface RunningService {
  /** With its token. */
  readonly url: string;
  /** Resolves to the cause, in words, once the process has ended for whatever reason. */
  readonly ended: Promise<string>;
  stop(): void;
}

/** Rejects with the service's own message if it cannot start. */
export type ServiceStarter = () => Promise<RunningService>;

const KEPT_ERROR_CHARACTERS = 2000;

export function serviceStarter(node: string, cli: string): ServiceStarter {
  return async () => {
    const child = spawn(node, [cli, "serve", "--exit-with-stdin"], { windowsHide: true });
    let errors = "";
    child.stderr.setEncoding("utf8").on("data", (text: string) => {
      errors = (errors + text).slice(-KEPT_ERROR_CHARACTERS);
    });
    // Its death is reported through `ended`; a broken pipe adds nothing.
    child.stdin.on("error", () => {});
    const ended = once(child, "close").then(
      ([status, signal]) => {
        if (signal === "SIGKILL") return "The system ended it, perhaps for lack of memory.";
        return errors.replace(/^cuttle: /, "").trim() || `It ended with ${signal ?? `status ${status}`}.`;
      },
      (error: Error) => `Node could not be started: ${error.message}`,
    );
    const first = await Promise.race([once(createInterface(child.stdout), "line"), ended]);
    if (typeof first === "string") throw new Error(first);
    const stop = (): void => void child.stdin.end();
    if (URL.parse(first[0])?.hostname === "127.0.0.1") return { url: first[0], ended, stop };
    stop();
    throw new Error(`The service gave no loopback address, but: ${first[0]}`);
  };
}
