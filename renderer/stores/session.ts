/** This window's copy of what the service shares with all: documents, runs, jobs and preferences. */
import type { ServiceEvent, Session } from "../../main/service/protocol.ts";
import { ask } from "../service/client.ts";
import { listenToService } from "../service/events.ts";
import { createStore } from "./store.ts";

export interface SessionState extends Session {
  readonly connection: "starting" | "connected" | "lost";
  /** Counts the snapshots. Events may have been missed before each. */
  readonly snapshots: number;
}

export const useSession = createStore<SessionState>({
  connection: "starting",
  snapshots: 0,
  sequence: 0,
  version: "",
  workers: 0,
  documents: [],
  runs: [],
  jobs: [],
  technologies: [],
  preferences: {},
  preferencesFile: "",
});

const listeners = new Set<(event: ServiceEvent) => void>();

/** For a feature's own kinds of event. Returns a function that stops listening. */
export function onServiceEvent(listener: (event: ServiceEvent) => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

export function withItem<Item extends { readonly id: string }>(items: readonly Item[], item: Item): Item[] {
  const at = items.findIndex(({ id }) => id === item.id);
  return at < 0 ? [...items, item] : items.with(at, item);
}

function changesOf({ documents, runs }: Session, event: ServiceEvent): Partial<Session> {
  if (event.type === "document") return { documents: withItem(documents, event.document) };
  if (event.type === "documentClosed") return { documents: documents.filter(({ id }) => id !== event.id) };
  if (event.type === "run") return { runs: withItem(runs, event.run) };
  if (event.type === "runRemoved") return { runs: runs.filter(({ id }) => id !== event.id) };
  return event.type === "preferences" ? { preferences: event.preferences, preferencesProblem: event.problem } : {};
}

function apply(event: ServiceEvent): void {
  const session = useSession.getState();
  if (event.sequence <= session.sequence) return;
  useSession.setState({ ...changesOf(session, event), sequence: event.sequence });
  for (const listener of listeners) listener(event);
}

export function followSession(): void {
  /** Events that arrive while a snapshot is on its way. */
  let held: ServiceEvent[] | undefined;
  const takeSnapshot = async (): Promise<void> => {
    const events = held ?? [];
    held = events;
    const snapshot = await ask<Session>("/session").catch(() => undefined);
    if (held === events) held = undefined;
    if (!snapshot) return useSession.setState({ connection: "lost" });
    const isNewest = snapshot.sequence >= useSession.getState().sequence;
    const snapshots = useSession.getState().snapshots + 1;
    useSession.setState({
      ...(isNewest && { preferencesProblem: undefined, ...snapshot }),
      connection: "connected",
      snapshots,
    });
    for (const event of events) apply(event);
  };
  listenToService((tidings) => {
    if (!("sequence" in tidings)) {
      if (tidings.type === "connected") void takeSnapshot();
      else useSession.setState({ connection: "lost" });
    } else if (held) held.push(tidings);
    else apply(tidings);
  });
  void takeSnapshot();
}
