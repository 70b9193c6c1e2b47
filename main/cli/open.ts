/** `cuttle open`: the desktop application where Electron can run, and otherwise the same interface in the browser. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../../core/input-error.ts";
import { packageRoot } from "../package-root.ts";
import { findElectronBinary, hasDisplay } from "./electron-binary.ts";
import { stopSignal } from "./lifetime.ts";
import { choosePath, type ShowOptions, serveUntilStopped } from "./serve.ts";
import { writeMessage } from "./terminal.ts";

/** An Electron that fails sooner than this never showed a window, as on Linux systems that refuse its sandbox. */
const START_UP_MILLISECONDS = 10_000;

/** Resolves when the application has quit, or else to the reason why it did not run. */
async function runDesktop(
  path: string | undefined,
  tech: string | undefined,
  stop: AbortSignal,
): Promise<string | undefined> {
  const root = packageRoot();
  const electron = findElectronBinary(root);
  if (!electron) return "Electron is not installed";
  if (!hasDisplay()) return "there is no display for Electron";
  if (!existsSync(join(root, "dist", "node", "desktop.js"))) return "the desktop shell is not built";
  const startedAt = performance.now();
  const env = { ...process.env, CUTTLE_NODE: process.execPath, ELECTRON_RUN_AS_NODE: undefined };
  const args = [root, ...(tech ? [`--tech=${tech}`] : []), ...(path ? [path] : [])];
  const child = spawn(electron, args, { stdio: "inherit", env });
  stop.addEventListener("abort", () => child.kill());
  const failure = await once(child, "exit").then(
    ([status, signal]) => (status === 0 ? undefined : (signal ?? `status ${status}`)),
    (error: Error) => error.message,
  );
  if (failure === undefined || stop.aborted) return undefined;
  if (performance.now() - startedAt < START_UP_MILLISECONDS) return `Electron did not start (${failure})`;
  throw new Error(`Electron ended with ${failure}`);
}

function browserCommand(): string[] | undefined {
  const { BROWSER } = process.env;
  if (BROWSER) return BROWSER === "none" ? undefined : [BROWSER];
  if (process.platform === "darwin") return ["open"];
  if (process.platform === "win32") return ["rundll32", "url.dll,FileProtocolHandler"];
  return hasDisplay() ? ["xdg-open"] : undefined;
}

function openBrowser(url: string): void {
  const explain = (): void => writeMessage("No browser was opened: paste the address above into one.");
  const [command, ...args] = browserCommand() ?? [];
  writeMessage("Press Ctrl-C to stop.");
  if (command === undefined) {
    explain();
    return;
  }
  // Detached, so that Ctrl-C does not close a browser that we started.
  const child = spawn(command, [...args, url], { stdio: "ignore", detached: true, windowsHide: true });
  child.on("error", explain).on("exit", (status) => status && explain());
  child.unref();
}

export async function open(given: string | undefined, options: ShowOptions & { browser?: boolean }): Promise<void> {
  const path = await choosePath(given, options);
  if (path !== undefined && !existsSync(path)) throw new InputError("no such file", { file: given ?? path });
  const stop = stopSignal();
  if (!options.browser) {
    const reason = await runDesktop(path, options.tech, stop);
    if (reason === undefined) return;
    writeMessage(`cuttle: ${reason}, so the interface opens in the browser.`);
  }
  await serveUntilStopped({ path, tech: options.tech }, stop, openBrowser);
}
