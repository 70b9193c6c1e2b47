/** All that the window has told, the latest first. */
import { CircleAlert, Copy, Trash2 } from "lucide-react";
import { type ReactNode, useState } from "react";
import { formatTime, matcherOf } from "../format.ts";
import type { Panel } from "../registry.ts";
import { type LogEntry, reportError, useLog } from "../stores/log.ts";
import { IconButton } from "../widgets/buttons.tsx";
import { Empty, SearchBox } from "../widgets/notices.tsx";
import { type RowView, VirtualList } from "../widgets/virtual-list.tsx";

function rowOf({ time, level, text }: LogEntry): RowView {
  const content = (
    <>
      <span className="figure muted">{formatTime(time)}</span>
      {level === "error" && <CircleAlert role="img" aria-label="Error" />}
      <span className="clip">{text}</span>
    </>
  );
  return { content, title: text, className: level === "error" ? "bad" : undefined };
}

function Content(): ReactNode {
  const [query, setQuery] = useState("");
  const matches = matcherOf(query);
  const entries = useLog((state) => state.entries).filter(({ text }) => matches(text));
  const copy = (): void => {
    const lines = entries.map(({ time, text }) => `${formatTime(time)} ${text}\n`);
    navigator.clipboard.writeText(lines.join("")).catch(reportError);
  };
  return (
    <>
      <div className="panel-bar">
        <SearchBox label="Search the log" value={query} onChange={setQuery} />
        <IconButton icon={Copy} label="Copy the log" onClick={copy} />
        <IconButton icon={Trash2} label="Clear the log" onClick={() => useLog.setState({ entries: [] })} />
      </div>
      {entries.length === 0 ? (
        <Empty>{query ? "No line matches." : "The log is empty."}</Empty>
      ) : (
        <VirtualList label="Log" count={entries.length} row={(index) => rowOf(entries[entries.length - 1 - index])} />
      )}
    </>
  );
}

export default { id: "log", title: "Log", place: "bottom", order: 53, Content } satisfies Panel;
