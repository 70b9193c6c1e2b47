/** What the window has to tell: everything goes to the log, and an error also shows until it is dismissed. */
import { isAbort, messageOf } from "../service/client.ts";
import { createStore } from "./store.ts";

export interface LogEntry {
  readonly time: number;
  readonly level: "note" | "error";
  readonly text: string;
}

const MOST_ENTRIES = 5000;

export const useLog = createStore<{ entries: readonly LogEntry[]; alert?: string }>({ entries: [] });

export function log(text: string, level: LogEntry["level"] = "note"): void {
  const entry = { time: Date.now(), level, text };
  useLog.setState(({ entries }) => ({ entries: [...entries.slice(1 - MOST_ENTRIES), entry] }));
}

/** A request that we called off ourselves is no error. */
export function reportError(error: unknown): void {
  const alert = messageOf(error);
  if (isAbort(error) || alert === useLog.getState().alert) return;
  log(alert, "error");
  useLog.setState({ alert });
}
