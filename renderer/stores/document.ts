/** The one document that this window shows. */
import type { CellEntry, DocumentContents, DocumentSummary, ViewEntry } from "../../main/service/protocol.ts";
import { ask } from "../service/client.ts";
import { log, reportError, tell } from "./log.ts";
import { useSession } from "./session.ts";
import { createStore, watch } from "./store.ts";

export interface ShownDocument {
  readonly summary?: DocumentSummary;
  /** Absent until it has loaded. After a change it is briefly older than the summary. */
  readonly contents?: DocumentContents;
}

export const useDocument = createStore<ShownDocument>({});

async function loadContents({ id }: DocumentSummary): Promise<void> {
  const contents = await ask<DocumentContents>(`/documents/${id}`);
  const shown = useDocument.getState();
  if (shown.summary?.id === id && contents.revision >= (shown.contents?.revision ?? 0))
    useDocument.setState({ contents });
}

/** With nothing, shows the start screen. */
export function showDocument(summary: DocumentSummary | undefined): void {
  const before = useDocument.getState().summary;
  if (summary === before) return;
  const isAnother = summary?.id !== before?.id;
  useDocument.setState(isAnother ? { summary, contents: undefined } : { summary });
  const isChanged = isAnother || summary?.revision !== before?.revision;
  if (summary && isChanged) loadContents(summary).catch(reportError);
  document.title = summary ? `${summary.name} – Cuttle` : "Cuttle";
  if (!summary || !(isAnother || (isChanged && summary.kind === "layout"))) return;
  const { path, name, technology, notes } = summary;
  const guess = technology?.guessed ? ", guessed from its layers" : "";
  const how = technology ? `in technology ${technology.name}${guess}` : "with no known technology";
  if (isAnother) log(`Opened ${path}, ${how}`);
  else tell(`Read ${name} again, ${how}`);
  for (const note of notes) log(note);
}

export function followDocument(): void {
  useSession.subscribe(({ documents }, before) => {
    const id = useDocument.getState().summary?.id;
    const listed = documents.find((summary) => summary.id === id);
    // The reply to opening a document can come before the event that lists it.
    if (documents !== before.documents && (listed || before.documents.some((summary) => summary.id === id))) {
      showDocument(listed);
    }
  });
  watch(
    useSession,
    ({ connection }) => connection,
    (_connection, before) => {
      if (before !== "lost") return;
      // They may have been on their way when the service was lost.
      const { summary, contents } = useDocument.getState();
      if (summary && contents?.revision !== summary.revision) loadContents(summary).catch(reportError);
    },
  );
}

const NO_CELLS = new Map<string, CellEntry>();
const indexes = new WeakMap<DocumentContents, ReadonlyMap<string, CellEntry>>();

export function cellsByName(contents: DocumentContents | undefined): ReadonlyMap<string, CellEntry> {
  if (!contents) return NO_CELLS;
  const index = indexes.get(contents) ?? new Map(contents.cells.map((cell) => [cell.name, cell]));
  indexes.set(contents, index);
  return index;
}

/** False for a view that is not geometry. */
export function isDrawn({ kind }: ViewEntry): boolean {
  return kind !== "netlist" && kind !== "logic";
}

export function hasDocument(): boolean {
  return useDocument.getState().summary !== undefined;
}
