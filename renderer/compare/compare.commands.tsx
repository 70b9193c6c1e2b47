/** Laying another view over the canvas's, with their XOR. */
import { type ReactNode, useState } from "react";
import { LAYOUT_VIEW } from "../../core/cells/library.ts";
import type { Counterpart } from "../../main/service/canvas/protocol.ts";
import type { Subject, Viewport } from "../canvas/viewport.ts";
import { activeViewport, hasSubject } from "../canvas/viewports.ts";
import type { CommandSource } from "../commands/command.ts";
import { chooseFile } from "../files/file-chooser.tsx";
import { matcherOf } from "../format.ts";
import { useFreshReply } from "../service/queries.ts";
import { cellsByName, isDrawn, useDocument } from "../stores/document.ts";
import { reportError } from "../stores/log.ts";
import { Button } from "../widgets/buttons.tsx";
import { Dialog, openDialog } from "../widgets/dialog.tsx";
import { Field, Form } from "../widgets/form.tsx";

const MOST_SUGGESTIONS = 100;

interface NameFieldProps {
  readonly label: string;
  readonly placeholder: string;
  readonly value: string;
  readonly offered: readonly string[];
  readonly onChange: (value: string) => void;
  readonly children?: ReactNode;
}

function NameField({ label, placeholder, value, offered, onChange, children }: NameFieldProps): ReactNode {
  const matching = offered.filter(matcherOf(value)).slice(0, MOST_SUGGESTIONS);
  return (
    <Field label={label}>
      {(control) => (
        <>
          <input
            {...control}
            list={`${control.id}-list`}
            spellCheck={false}
            autoComplete="off"
            placeholder={placeholder}
            value={value}
            onChange={({ target }) => onChange(target.value)}
          />
          <datalist id={`${control.id}-list`}>
            {matching.map((name) => (
              <option key={name} value={name} />
            ))}
          </datalist>
          {children}
        </>
      )}
    </Field>
  );
}

function CompareDialog({
  viewport,
  subject,
  close,
}: {
  viewport: Viewport;
  subject: Subject;
  close: () => void;
}): ReactNode {
  const [typed, setTyped] = useState<Counterpart>(viewport.useState.getState().comparing?.counterpart ?? {});
  const { data: snapshots = [] } = useFreshReply<{ name: string }[]>(`/documents/${subject.document}/snapshots`);
  const cells = cellsByName(typed.path ? undefined : useDocument.getState().contents);
  const views = cells.get(typed.cell || subject.address.cell)?.views.filter(isDrawn) ?? [];
  const field = (part: keyof Counterpart) => ({
    value: typed[part] ?? "",
    onChange: (value: string): void => setTyped({ ...typed, [part]: value }),
  });
  const browse = async (): Promise<void> => {
    const path = await chooseFile("Overlay with", "read");
    if (path) setTyped({ ...typed, path });
  };
  const overlay = async (): Promise<void> => {
    const given = Object.entries(typed).filter(([, value]) => value.trim() !== "");
    await viewport.compareWith(Object.fromEntries(given.map(([part, value]) => [part, value.trim()])));
    close();
  };
  const cancel = (): void => {
    if (!viewport.useState.getState().comparing?.result) viewport.stopComparing();
    close();
  };
  return (
    <Dialog
      title="Overlay another view"
      summary={`It is laid over ${subject.address.cell}, and their XOR is lit.`}
      close={cancel}
    >
      <Form action="Overlay" onSubmit={overlay} onCancel={cancel}>
        <NameField label="File" placeholder="This one" offered={[]} {...field("path")}>
          <Button onClick={() => browse().catch(reportError)}>Browse…</Button>
        </NameField>
        <NameField
          label="Snapshot"
          placeholder="None: as it is now"
          offered={typed.path ? [] : snapshots.map(({ name }) => name)}
          {...field("snapshot")}
        />
        <NameField label="Cell" placeholder={subject.address.cell} offered={[...cells.keys()]} {...field("cell")} />
        <NameField label="View" placeholder={LAYOUT_VIEW} offered={views.map(({ name }) => name)} {...field("view")} />
      </Form>
    </Dialog>
  );
}

function askWhat(): unknown {
  const viewport = activeViewport();
  const { subject } = viewport;
  return subject && openDialog((close) => <CompareDialog viewport={viewport} subject={subject} close={close} />);
}

export default [
  { id: "view.overlay", title: "Overlay another view…", menu: "View", order: 50, isEnabled: hasSubject, run: askWhat },
  {
    id: "view.endOverlay",
    title: "End the overlay",
    menu: "View",
    order: 51,
    isEnabled: () => activeViewport().useState.getState().comparing !== undefined,
    run: () => activeViewport().stopComparing(),
  },
] satisfies CommandSource;
