/** Opening and closing documents. */
import { FolderOpen } from "lucide-react";
import type { Command, CommandSource } from "../commands/command.ts";
import { request } from "../service/client.ts";
import { hasDocument, useDocument } from "../stores/document.ts";
import { useSession } from "../stores/session.ts";
import { confirm } from "../widgets/form.tsx";
import { chooseFile } from "./file-chooser.tsx";
import { openPath } from "./opening.ts";

async function open(): Promise<void> {
  const path = await chooseFile("Open a project or layout", "read");
  if (path !== undefined) await openPath(path);
}

async function close(): Promise<void> {
  const { summary } = useDocument.getState();
  if (!summary) return;
  const isBusy = useSession.getState().runs.some(({ document, ended }) => document === summary.id && !ended);
  const question = `Jobs are still running on ${summary.name}. Closing it cancels them.`;
  if (isBusy && !(await confirm("Close", question, "Cancel jobs and close"))) return;
  await request(`/documents/${summary.id}`, { method: "DELETE" });
}

const CLOSE: Command = {
  id: "file.close",
  title: "Close file",
  menu: "File",
  order: 90,
  isEnabled: hasDocument,
  run: close,
};

export default [
  { id: "file.open", title: "Open…", menu: "File", order: 10, keys: ["Ctrl+O"], icon: FolderOpen, run: open },
  // Under the desktop shell, a file is closed with its last window.
  ...(window.cuttle ? [] : [CLOSE]),
] satisfies CommandSource;
