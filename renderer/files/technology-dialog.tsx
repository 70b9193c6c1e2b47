/** Chooses the technology in which a layout file is read and shown, where the guess was wrong. */
import { type ReactNode, useState } from "react";
import type { OptionField } from "../../main/service/protocol.ts";
import { OptionInput } from "../jobs/option-input.tsx";
import { useDocument } from "../stores/document.ts";
import { useSession } from "../stores/session.ts";
import { Dialog } from "../widgets/dialog.tsx";
import { Form } from "../widgets/form.tsx";
import { rereadDocument } from "./opening.ts";
import { lookUpTechnology } from "./paths.ts";

export function TechnologyDialog({ close }: { close: () => void }): ReactNode {
  const { summary } = useDocument();
  const technologies = useSession((session) => session.technologies);
  const [typed, setTyped] = useState(summary?.technology?.given ?? "");
  const field: OptionField = {
    name: "technology",
    description: `One of ${technologies.join(", ")}, or a technology file. Left empty, it is guessed from the layers.`,
    type: "string",
    file: "read",
    isList: false,
    isRequired: false,
  };
  const choose = async (): Promise<void> => {
    await rereadDocument(typed.trim() ? await lookUpTechnology(typed.trim()) : null);
    close();
  };
  return (
    <Dialog title={`Technology of ${summary?.name}`} close={close}>
      <Form action="Use" onSubmit={choose} onCancel={close}>
        <OptionInput
          field={field}
          value={typed}
          suggestions={technologies}
          onChange={(value) => setTyped(String(value))}
        />
      </Form>
    </Dialog>
  );
}
