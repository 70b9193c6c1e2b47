/** Naming a place. */
import { type ReactNode, useState } from "react";
import { InputError } from "../../core/input-error.ts";
import { Dialog, openDialog } from "../widgets/dialog.tsx";
import { Field, Form } from "../widgets/form.tsx";
import { ownBookmarks, replaceBookmark } from "./bookmark-store.start.ts";
import { describeView, type Place } from "./place.ts";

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
  const submit = async (): Promise<void> => {
    const name = typed.trim();
    if (!name) throw new InputError("a bookmark needs a name");
    if (name !== old && isTaken(name)) throw new InputError(`there is already a bookmark "${name}"`);
    await replaceBookmark(old, { ...place, name });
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
