/** Modal dialogs, which any code can open, one above another. */
import { X } from "lucide-react";
import { Dialog as Modal } from "radix-ui";
import { Fragment, type ReactNode } from "react";
import { create } from "zustand";
import { IconButton } from "./buttons.tsx";

const useDialogs = create<{ open: readonly { key: string; node: ReactNode }[] }>(() => ({ open: [] }));

/** Resolves, once the dialog has closed, to what `close` was given. */
export function openDialog<Answer = void>(
  render: (close: (answer?: Answer) => void) => ReactNode,
): Promise<Answer | undefined> {
  return new Promise((resolve) => {
    const key = crypto.randomUUID();
    const focused = document.activeElement as HTMLElement | null;
    const node = render((answer) => {
      useDialogs.setState(({ open }) => ({ open: open.filter((dialog) => dialog.key !== key) }));
      setTimeout(() => focused?.focus());
      resolve(answer);
    });
    useDialogs.setState(({ open }) => ({ open: [...open, { key, node }] }));
  });
}

export function Dialogs(): ReactNode {
  return useDialogs().open.map(({ key, node }) => <Fragment key={key}>{node}</Fragment>);
}

export interface DialogProps {
  readonly title: string;
  readonly summary?: string;
  /** In pixels. */
  readonly width?: number;
  /** Shows no heading. */
  readonly isBare?: boolean;
  readonly close: () => void;
  readonly children: ReactNode;
}

export function Dialog({ title, summary, width = 560, isBare, close, children }: DialogProps): ReactNode {
  return (
    <Modal.Root open onOpenChange={() => close()}>
      <Modal.Portal>
        <Modal.Overlay className="dialog-veil" />
        <Modal.Content className="dialog" style={{ width }} onCloseAutoFocus={(event) => event.preventDefault()}>
          <header hidden={isBare}>
            <Modal.Title>{title}</Modal.Title>
            <Modal.Description className="muted">{summary}</Modal.Description>
          </header>
          {children}
          {!isBare && <IconButton className="dialog-close" icon={X} label="Close" onClick={() => close()} />}
        </Modal.Content>
      </Modal.Portal>
    </Modal.Root>
  );
}
