/** How the process ends: its exit status, signals, and the death of the launcher. */

export const EXIT = { clean: 0, found: 1, badInput: 2, fault: 3, interrupted: 130 } as const;

/** A Ctrl-C comes both from the terminal and through the launcher, so only a later one is the user's second. */
const ECHO_MILLISECONDS = 1000;
const STOP_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Aborts when the user or the system asks us to stop. Asking again ends the process at once. */
export function stopSignal(): AbortSignal {
  const stop = new AbortController();
  let askedAt = 0;
  const onSignal = (): void => {
    if (stop.signal.aborted) {
      if (performance.now() - askedAt > ECHO_MILLISECONDS) process.exit(EXIT.interrupted);
      return;
    }
    askedAt = performance.now();
    stop.abort();
  };
  for (const signal of STOP_SIGNALS) process.on(signal, onSignal);
  return stop.signal;
}

/** A launcher that is killed cannot pass the signal on, so we look for it now and then. */
export function watchLauncher(): void {
  const launcher = Number(process.env.CUTTLE_LAUNCHER_PID);
  delete process.env.CUTTLE_LAUNCHER_PID;
  if (!launcher) return;
  const watch = setInterval(() => {
    if (process.ppid === launcher && isAlive(launcher)) return;
    clearInterval(watch);
    process.kill(process.pid, "SIGTERM");
  }, 500).unref();
}

/** Windows keeps a dead parent's id as `ppid`. */
function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}
