/** Named places. They are kept in the preferences by file, so a layout file can have them as a project can. */
import { type ReactNode, useState } from "react";
import * as z from "zod/mini";
import { InputError } from "../../core/input-error.ts";
import { compareNames } from "../format.ts";
import { useDocument } from "../stores/document.ts";
import { definePreference } from "../stores/preferences.ts";
import { Dialog, openDialog } from "../widgets/dialog.tsx";
import { Field, Form } from "../widgets/form.tsx";
import { describeView, type Place, placeSchema } from "./place.ts";

const bookmarkSchema = z.extend(placeSchema, { name: z.string() });
export type Bookmark = z.infer<typeof bookmarkSchema>;

export const bookmarksPreference = definePreference("bookmarks", z.record(z.string(), z.array(bookmarkSchema)), {});

function shownPath(): string {
  return useDocument.getState().summary?.path ?? "";
}

/** Those of the shown file, by name. */
export function ownBookmarks(): readonly Bookmark[] {
  return bookmarksPreference.get()[shownPath()] ?? [];
}

function replaceBookmark(old: string | undefined, ...added: Bookmark[]): void {
  const own = [...ownBookmarks().filter(({ name }) => name !== old), ...added];
  const files = { ...bookmarksPreference.get(), [shownPath()]: own.sort((a, b) => compareNames(a.name, b.name)) };
  bookmarksPreference.set(Object.fromEntries(Object.entries(files).filter(([, marks]) => marks.length > 0)));
}

export function removeBookmark({ name }: Bookmark): void {
  replaceBookmark(name);
}

function isTaken(wanted: string): boolean {
  return ownBookmarks().some(({ name }) => name === wanted);
}

function freeName(place: Place): string {
  let name = describeView(place);
  for (let count = 2; isTaken(name); count++) name = `${describeView(place)} ${count}`;
  return name;
}

function Naming({ place, old, close }: { place: Place; old: string | undefined; close: () => void }): ReactNode {
  const [typed, setTyped] = useState(old ?? freeName(place));
  const submit = (): void => {
    const name = typed.trim();
    if (!name) throw new InputError("a bookmark needs a name");
    if (name !== old && isTaken(name)) throw new InputError(`there is already a bookmark "${name}"`);
    replaceBookmark(old, { ...place, name });
    close();
  };
  return (
    <Dialog title={old === undefined ? "Bookmark this view" : "Rename bookmark"} width={460} close={close}>
      <Form action={old === undefined ? "Add" : "Rename"} onSubmit={submit} onCancel={close}>
        <Field label="Name">
          {(control) => <input {...control} value={typed} onChange={({ target }) => setTyped(target.value)} />}
        </Field>
      </Form>
    </Dialog>
  );
}

/** Asks for a name for a new bookmark, or for the one called `old`. */
export function nameBookmark(place: Place, old?: string): Promise<void> {
  return openDialog((close) => <Naming place={place} old={old} close={close} />);
}
