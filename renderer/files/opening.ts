/** Opening files, with progress and cancel, and remembering which were open. */
import * as z from "zod/mini";
import type { DocumentSummary } from "../../main/service/protocol.ts";
import { features } from "../registry.ts";
import { ask } from "../service/client.ts";
import { showDocument, useDocument } from "../stores/document.ts";
import { definePreference } from "../stores/preferences.ts";
import { onServiceEvent } from "../stores/session.ts";
import { createStore } from "../stores/store.ts";
import { nameOfPath } from "./paths.ts";

/** Paths, the latest first. */
export const recentPreference = definePreference("recent", z.array(z.string()), []);

export interface Opening {
  /** Such as "Opening chip.gds". */
  readonly title: string;
  readonly fraction?: number;
  cancel(): void;
}

export const useOpening = createStore<{ opening?: Opening }>({});

/** Shows the work's progress, and lets the user cancel it. It cancels any earlier work. */
export async function withProgress<Result>(
  title: string,
  work: (signal: AbortSignal, report: (fraction?: number) => void) => Promise<Result>,
): Promise<Result> {
  useOpening.getState().opening?.cancel();
  const asking = new AbortController();
  const cancel = (): void => asking.abort();
  const isCurrent = (): boolean => useOpening.getState().opening?.cancel === cancel;
  useOpening.setState({ opening: { title, cancel } });
  try {
    return await work(asking.signal, (fraction) => {
      if (isCurrent()) useOpening.setState({ opening: { title, fraction, cancel } });
    });
  } finally {
    if (isCurrent()) useOpening.setState({ opening: undefined });
  }
}

function read(verb: string, path: string, route: string, body: object): Promise<DocumentSummary> {
  return withProgress(`${verb} ${nameOfPath(path)}`, (signal, report) => {
    const stop = onServiceEvent((event) => {
      if (event.type === "reading" && event.path === path) report(event.progress.fraction);
    });
    return ask<DocumentSummary>(route, { body, signal }).finally(stop);
  });
}

/** Has this window's service hold a project or layout, without showing it. */
export function loadDocument(path: string, tech?: string): Promise<DocumentSummary> {
  return read("Opening", path, "/documents", { path, tech });
}

export function openerOf(path: string): (typeof features.openers)[number] | undefined {
  const name = nameOfPath(path).toLowerCase().replace(/\.gz$/, "");
  return features.openers.find(({ extensions }) => extensions.some((extension) => name.endsWith(`.${extension}`)));
}

/** Any file that a user brings. Under the desktop shell, it is the shell that chooses the window for a layout. */
export async function openPath(path: string): Promise<void> {
  const opener = openerOf(path);
  if (opener) await opener.open(path);
  else if (window.cuttle) await window.cuttle.openPath(path);
  else showDocument(await loadDocument(path));
}

export async function openSample(sample: string): Promise<void> {
  showDocument(await read("Opening", sample, "/documents", { sample }));
}

/** Without `tech`, the layout file keeps its technology; with `null`, that is guessed. */
export async function rereadDocument(tech?: string | null): Promise<void> {
  const { summary } = useDocument.getState();
  if (summary) await read("Reading", summary.path, `/documents/${summary.id}/reread`, { tech });
}
