/** Explains a service that has stopped answering, and takes the window to one that has been started in its place. */
import { type ReactNode, useState } from "react";
import { Button } from "../widgets/buttons.tsx";
import { Dialog, openDialog } from "../widgets/dialog.tsx";
import { Field, Form } from "../widgets/form.tsx";
import { Problem } from "../widgets/notices.tsx";
import { successorOf } from "./successor.ts";

function Reconnect({ close }: { close: () => void }): ReactNode {
  const [typed, setTyped] = useState("");
  const summary = "Run “cuttle serve” again. This window then opens its file there, at the same place.";
  return (
    <Dialog title="Reconnect" summary={summary} close={close}>
      <Form action="Connect" onSubmit={() => location.replace(successorOf(location.href, typed))} onCancel={close}>
        <Field label="Address" help="As it was printed, with its token.">
          {(control) => (
            <input {...control} spellCheck={false} value={typed} onChange={({ target }) => setTyped(target.value)} />
          )}
        </Field>
      </Form>
    </Dialog>
  );
}

export function LostService(): ReactNode {
  return (
    <div className="banner">
      <Problem>
        Cuttle's service does not answer. Every finished change is in the project, and this window carries on as soon as
        the service is back.
      </Problem>
      {/* The desktop shell offers to start it again. */}
      {!window.cuttle && <Button onClick={() => openDialog((close) => <Reconnect close={close} />)}>Reconnect…</Button>}
    </div>
  );
}
