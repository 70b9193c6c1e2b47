/** The body of a dialog that asks for something. It stays open, with the reason, if submitting fails. */
import { type ReactNode, useId, useState } from "react";
import { messageOf } from "../service/client.ts";
import { Button } from "./buttons.tsx";
import { Dialog, openDialog } from "./dialog.tsx";
import { Problem } from "./notices.tsx";

export interface FormProps {
  /** The primary button's word. */
  readonly action: string;
  readonly onSubmit: () => unknown;
  readonly onCancel: () => void;
  readonly children: ReactNode;
}

export function Form({ action, onSubmit, onCancel, children }: FormProps): ReactNode {
  const [problem, setProblem] = useState<string>();
  const [isBusy, setBusy] = useState(false);
  const submit = async (): Promise<void> => {
    setBusy(true);
    setProblem(undefined);
    try {
      await onSubmit();
    } catch (error) {
      setProblem(messageOf(error));
    }
    setBusy(false);
  };
  return (
    <form
      className="form"
      onSubmit={(event) => {
        event.preventDefault();
        event.stopPropagation();
        if (!isBusy) void submit();
      }}
    >
      <div className="form-fields">{children}</div>
      {problem && <Problem>{problem}</Problem>}
      <footer>
        <Button onClick={() => onCancel()}>Cancel</Button>
        <Button type="submit" isPrimary aria-busy={isBusy}>
          {action}
        </Button>
      </footer>
    </form>
  );
}

/** Resolves to whether the user agreed. */
export async function confirm(title: string, question: string, action: string): Promise<boolean> {
  const answer = await openDialog<boolean>((close) => (
    <Dialog title={title} width={460} close={close}>
      <Form action={action} onSubmit={() => close(true)} onCancel={close}>
        <p className="question">{question}</p>
      </Form>
    </Dialog>
  ));
  return answer === true;
}

export interface FieldProps {
  readonly label: string;
  readonly help?: string;
  /** Given the attributes that tie the control to its label and help. */
  readonly children: (control: { id: string; "aria-describedby": string }) => ReactNode;
}

export function Field({ label, help, children }: FieldProps): ReactNode {
  const id = useId();
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      <div className="field-control">
        {children({ id, "aria-describedby": `${id}-help` })}
        <p id={`${id}-help`} className="field-help">
          {help}
        </p>
      </div>
    </div>
  );
}
