/** The files that are open: any can be turned to, and its cells brought into the project that is shown. */
import { Database, FileText, Import, Plus, X } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { DocumentSummary } from "../../main/service/protocol.ts";
import { openJobForm } from "../jobs/job-form.tsx";
import { jobNamed } from "../jobs/runs.ts";
import type { Panel } from "../registry.ts";
import { showDocument, useDocument } from "../stores/document.ts";
import { reportError } from "../stores/log.ts";
import { useSession } from "../stores/session.ts";
import { IconButton } from "../widgets/buttons.tsx";
import { type RowView, VirtualList } from "../widgets/virtual-list.tsx";
import { closeDocument } from "./closing.ts";
import { chooseFile } from "./file-chooser.tsx";
import { loadDocument } from "./opening.ts";

async function addLibrary(): Promise<void> {
  const path = await chooseFile("Add a library", "read");
  if (path !== undefined) await loadDocument(path);
}

function importInto(project: DocumentSummary, { path }: DocumentSummary): void {
  const job = jobNamed("import");
  if (job) void openJobForm(job, { preset: { options: { files: [path], output: project.path } } });
}

function rowOf(library: DocumentSummary, shown: DocumentSummary | undefined): RowView {
  const { id, name, path, kind, technology } = library;
  const Icon = kind === "project" ? Database : FileText;
  const isShown = id === shown?.id;
  const content = (
    <>
      <Icon className="cell-icon" />
      <span className="grow clip">{name}</span>
      {shown?.isEditable && !isShown && (
        <IconButton
          className="on-hover"
          icon={Import}
          label={`Import ${name}`}
          onClick={() => importInto(shown, library)}
        />
      )}
      <IconButton
        className="on-hover"
        icon={X}
        label={`Close ${name}`}
        onClick={() => closeDocument(library).catch(reportError)}
      />
      <span className="muted">{technology?.name}</span>
    </>
  );
  return { content, label: name, title: path, className: isShown ? "shown" : undefined };
}

function Content(): ReactNode {
  const documents = useSession((session) => session.documents);
  const { summary } = useDocument();
  const [selected, select] = useState(summary?.id);
  return (
    <>
      <div className="panel-bar">
        <span className="grow clip muted">Open files</span>
        <IconButton icon={Plus} label="Add a library" onClick={() => addLibrary().catch(reportError)} />
      </div>
      <VirtualList
        label="Libraries"
        count={documents.length}
        row={(index) => rowOf(documents[index], summary)}
        selected={documents.findIndex(({ id }) => id === selected)}
        onSelect={(index) => select(documents[index].id)}
        onOpen={(index) => showDocument(documents[index])}
      />
    </>
  );
}

export default { id: "libraries", title: "Libraries", place: "left", order: 12, Content } satisfies Panel;
