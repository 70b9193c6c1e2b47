/** Opening documents, and remembering which were open. */
import * as z from "zod/mini";
import type { DocumentSummary } from "../../main/service/protocol.ts";
import { ask } from "../service/client.ts";
import { showDocument } from "../stores/document.ts";
import { definePreference } from "../stores/preferences.ts";
import { createStore } from "../stores/store.ts";
import { nameOfPath } from "./paths.ts";

/** Paths, the latest first. */
export const recentPreference = definePreference("recent", z.array(z.string()), []);

export const useOpening = createStore<{ opening?: { name: string; cancel(): void } }>({});

async function open(name: string, body: object): Promise<void> {
  useOpening.getState().opening?.cancel();
  const asking = new AbortController();
  const opening = { name, cancel: () => asking.abort() };
  useOpening.setState({ opening });
  try {
    showDocument(await ask<DocumentSummary>("/documents", { body, signal: asking.signal }));
  } finally {
    if (useOpening.getState().opening === opening) useOpening.setState({ opening: undefined });
  }
}

/** Under the desktop shell, it is the shell that chooses the window. */
export function openPath(path: string): Promise<void> {
  return window.cuttle?.openPath(path) ?? open(nameOfPath(path), { path });
}

export function openSample(sample: string): Promise<void> {
  return open(sample, { sample });
}
