/** Where bookmarks are kept: in a project, or for a layout file in the preferences, by its path. */
import * as z from "zod/mini";
import { compareNames } from "../format.ts";
import { ask, request } from "../service/client.ts";
import { useDocument } from "../stores/document.ts";
import { reportError } from "../stores/log.ts";
import { definePreference } from "../stores/preferences.ts";
import { SharedValue } from "../stores/shared.ts";
import { createStore, watch } from "../stores/store.ts";
import { placeSchema } from "./place.ts";

const bookmarkSchema = z.extend(placeSchema, { name: z.string() });
export type Bookmark = z.infer<typeof bookmarkSchema>;

const ofFiles = definePreference("bookmarks", z.record(z.string(), z.array(bookmarkSchema)), {});
const useOfProject = createStore<{ bookmarks: readonly Bookmark[] }>({ bookmarks: [] });
const changeNotice = new SharedValue<string>("bookmarks", () => void load().catch(reportError));

async function load(): Promise<void> {
  const { id, kind } = useDocument.getState().summary ?? {};
  const stored = kind === "project" ? await ask<unknown[]>(`/documents/${id}/bookmarks`) : [];
  if (id !== useDocument.getState().summary?.id) return;
  // A script may keep other things on the same shelf.
  useOfProject.setState({ bookmarks: stored.flatMap((value) => bookmarkSchema.safeParse(value).data ?? []) });
}

/** Those of the shown file, by name. */
export function ownBookmarks(): readonly Bookmark[] {
  const { kind, path = "" } = useDocument.getState().summary ?? {};
  const own = kind === "project" ? useOfProject.getState().bookmarks : (ofFiles.get()[path] ?? []);
  return own.toSorted((a, b) => compareNames(a.name, b.name));
}

export function useBookmarks(): readonly Bookmark[] {
  ofFiles.use();
  useOfProject();
  useDocument();
  return ownBookmarks();
}

export async function replaceBookmark(remove: string | undefined, add?: Bookmark): Promise<void> {
  const { id, kind, path = "" } = useDocument.getState().summary ?? {};
  if (kind === "project") {
    await request(`/documents/${id}/bookmarks`, { body: { remove, add } });
    changeNotice.write(crypto.randomUUID());
    return load();
  }
  const files = {
    ...ofFiles.get(),
    [path]: [...ownBookmarks().filter(({ name }) => name !== remove), ...(add ? [add] : [])],
  };
  ofFiles.set(Object.fromEntries(Object.entries(files).filter(([, marks]) => marks.length > 0)));
}

export default function followBookmarks(): void {
  watch(
    useDocument,
    ({ summary }) => summary?.id,
    () => {
      useOfProject.setState({ bookmarks: [] });
      load().catch(reportError);
    },
  );
}
