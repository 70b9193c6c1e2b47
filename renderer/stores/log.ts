/** What the window has to tell: everything goes to the log, and an error also shows until it is dismissed. */
import { isAbort, messageOf, ServiceError } from "../service/client.ts";
import { useSession } from "./session.ts";
import { createStore } from "./store.ts";

export interface LogEntry {
  readonly time: number;
  readonly level: "note" | "error";
  readonly text: string;
}

const MOST_ENTRIES = 5000;
const NOTICE_MILLISECONDS = 3000;
const MILLISECONDS_A_LETTER = 60;

export const useLog = createStore<{ entries: readonly LogEntry[]; alert?: string; notice?: LogEntry }>({ entries: [] });

export function log(text: string, level: LogEntry["level"] = "note"): void {
  const entry = { time: Date.now(), level, text };
  useLog.setState(({ entries }) => ({ entries: [...entries.slice(1 - MOST_ENTRIES), entry] }));
}

/** Logs it, and shows it for as long as it takes to read. */
export function tell(text: string): void {
  log(text);
  const notice = useLog.getState().entries.at(-1);
  useLog.setState({ notice });
  const withdraw = (): unknown => useLog.getState().notice === notice && useLog.setState({ notice: undefined });
  setTimeout(withdraw, NOTICE_MILLISECONDS + text.length * MILLISECONDS_A_LETTER);
}

/** A request that we called off ourselves is no error, and a lost service is announced once, for the whole window. */
export function reportError(error: unknown): void {
  const alert = messageOf(error);
  if (isAbort(error) || alert === useLog.getState().alert) return;
  if (error instanceof ServiceError && useSession.getState().connection === "lost") return;
  log(alert, "error");
  useLog.setState({ alert });
}
