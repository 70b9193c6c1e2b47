/** The one document that this window shows. Its id is in the page's address, so that reloading keeps it. */
import type { CellEntry, DocumentContents, DocumentSummary, ViewEntry } from "../../main/service/protocol.ts";
import { ask } from "../service/client.ts";
import { log, reportError } from "./log.ts";
import { useSession } from "./session.ts";
import { createStore } from "./store.ts";

export interface ShownDocument {
  readonly summary?: DocumentSummary;
  /** Absent until it has loaded. After a change it is briefly older than the summary. */
  readonly contents?: DocumentContents;
}

export const useDocument = createStore<ShownDocument>({});

function rememberInAddress(id: string | undefined): void {
  const address = new URL(location.href);
  if (id === undefined) address.searchParams.delete("document");
  else address.searchParams.set("document", id);
  history.replaceState(null, "", address);
}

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
  if (summary && (isAnother || summary.revision !== before?.revision)) loadContents(summary).catch(reportError);
  if (!isAnother) return;
  rememberInAddress(summary?.id);
  document.title = summary ? `${summary.name} – Cuttle` : "Cuttle";
  if (!summary) return;
  const { path, technology, notes } = summary;
  const guess = technology?.guessed ? ", guessed from its layers" : "";
  log(`Opened ${path}, ${technology ? `in technology ${technology.name}${guess}` : "with no known technology"}`);
  for (const note of notes) log(note);
}

export function followDocument(): void {
  useSession.subscribe(({ connection, documents }, before) => {
    const named = (id: string | null | undefined) => documents.find((summary) => summary.id === id);
    if (before.connection === "starting" && connection !== "starting") {
      showDocument(named(new URLSearchParams(location.search).get("document")) ?? documents[0]);
    } else if (documents !== before.documents) {
      const id = useDocument.getState().summary?.id;
      // The reply to opening a document can come before the event that lists it.
      if (named(id) || before.documents.some((summary) => summary.id === id)) showDocument(named(id));
    }
  });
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
