/** Keeps the list of recent files. */
import { useDocument } from "../stores/document.ts";
import { watch } from "../stores/store.ts";
import { recentPreference } from "./opening.ts";

const MOST_RECENT = 10;

function remember(path: string | undefined): void {
  const earlier = recentPreference.get();
  if (path && earlier[0] !== path) recentPreference.set([...new Set([path, ...earlier])].slice(0, MOST_RECENT));
}

export default function rememberDocuments(): void {
  watch(useDocument, ({ summary }) => summary?.path, remember);
}
