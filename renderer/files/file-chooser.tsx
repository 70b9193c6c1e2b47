/** Asks for a file: through the system's dialog under the desktop shell, and otherwise through our own. */
import { ArrowUp, File, Folder } from "lucide-react";
import { type ReactNode, useState } from "react";
import { InputError } from "../../core/input-error.ts";
import type { FolderListing } from "../../main/service/protocol.ts";
import { messageOf } from "../service/client.ts";
import { useFreshReply } from "../service/queries.ts";
import { IconButton } from "../widgets/buttons.tsx";
import { Dialog, openDialog } from "../widgets/dialog.tsx";
import { Field, Form } from "../widgets/form.tsx";
import { Empty } from "../widgets/notices.tsx";
import { type RowView, VirtualList } from "../widgets/virtual-list.tsx";
import { homeFolder, lookUpPath } from "./paths.ts";
import "./files.css";

type Purpose = "read" | "write";

interface ChooserProps {
  readonly title: string;
  readonly purpose: Purpose;
  readonly close: (path?: string) => void;
}

let lastFolder: string | undefined;

function FileChooser({ title, purpose, close }: ChooserProps): ReactNode {
  const [folder, setFolder] = useState(lastFolder ?? homeFolder());
  const [name, setName] = useState("");
  const { data, error } = useFreshReply<FolderListing>("/folder", { path: folder });
  const entries = data?.entries ?? [];
  const take = ({ path, kind }: { path: string; kind: string }): void => {
    if (kind === "folder") {
      setFolder(path);
      setName("");
    } else {
      lastFolder = folder;
      close(path);
    }
  };
  const submit = async (): Promise<void> => {
    const entry = await lookUpPath(name, folder);
    if (entry.kind === "missing" && purpose === "read") throw new InputError(`there is no file ${entry.path}`);
    take(entry);
  };
  const row = (index: number): RowView => ({
    content: (
      <>
        {entries[index].kind === "folder" ? <Folder className="folder" /> : <File className="muted" />}
        <span className="clip">{entries[index].name}</span>
      </>
    ),
  });
  return (
    <Dialog title={title} width={640} close={close}>
      <Form action={purpose === "read" ? "Open" : "Choose"} onSubmit={submit} onCancel={close}>
        <Field label="Name or path">
          {(control) => (
            <input {...control} spellCheck={false} value={name} onChange={({ target }) => setName(target.value)} />
          )}
        </Field>
        <div className="folder-view">
          <div className="panel-bar">
            <IconButton
              icon={ArrowUp}
              label="Parent folder"
              disabled={data && !data.parent}
              onClick={() => take({ path: data?.parent ?? `${folder}/..`, kind: "folder" })}
            />
            <span className="clip" title={data?.path}>
              {data?.path ?? folder}
            </span>
          </div>
          {error || data?.entries.length === 0 ? (
            <Empty>{error ? messageOf(error) : "This folder is empty."}</Empty>
          ) : (
            <VirtualList
              key={folder}
              label="Files"
              count={entries.length}
              row={row}
              selected={entries.findIndex((entry) => entry.name === name)}
              onSelect={(index) => setName(entries[index].name)}
              onOpen={(index) => take(entries[index])}
            />
          )}
        </div>
      </Form>
    </Dialog>
  );
}

/** Resolves to an absolute path, or to nothing if the user cancels. */
export function chooseFile(title: string, purpose: Purpose): Promise<string | undefined> {
  const shell = window.cuttle;
  if (shell) return purpose === "read" ? shell.chooseFileToOpen({ title }) : shell.chooseFileToSave({ title });
  return openDialog<string>((close) => <FileChooser title={title} purpose={purpose} close={close} />);
}
