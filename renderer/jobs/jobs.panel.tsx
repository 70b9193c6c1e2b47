/** The runs, the latest first, beside the report of one of them. */
import { CircleStop, Copy, RotateCw, SlidersHorizontal, X } from "lucide-react";
import { type ReactNode, useEffect, useState } from "react";
import { LAYOUT_VIEW, type ViewAddress } from "../../core/cells/library.ts";
import type { RunSummary } from "../../main/service/protocol.ts";
import { showPanel } from "../app/dock.ts";
import { activeViewport } from "../canvas/viewports.ts";
import { nameOfPath } from "../files/paths.ts";
import { capitalised, formatDuration } from "../format.ts";
import { chooseMarkerRun } from "../markers/chosen-markers.ts";
import type { Panel } from "../registry.ts";
import { cellsByName, isDrawn, useDocument } from "../stores/document.ts";
import { reportError } from "../stores/log.ts";
import { Button, IconButton } from "../widgets/buttons.tsx";
import { Empty, ProgressBar } from "../widgets/notices.tsx";
import { type RowView, VirtualList } from "../widgets/virtual-list.tsx";
import { openJobForm } from "./job-form.tsx";
import { runAgain } from "./launch.ts";
import { RunIcon } from "./run-icon.tsx";
import { cancelRun, isRunning, jobNamed, removeRun, titleOf, useChosenRun, useOwnRuns, verdictOf } from "./runs.ts";
import "./jobs.css";

const TICK_MILLISECONDS = 200;

function Elapsed({ run: { started, ended } }: { run: RunSummary }): ReactNode {
  const [now, setNow] = useState(Date.now);
  useEffect(() => {
    if (ended !== undefined) return;
    const timer = setInterval(() => setNow(Date.now()), TICK_MILLISECONDS);
    return () => clearInterval(timer);
  }, [ended]);
  return <span className="figure muted">{formatDuration((ended ?? now) - started)}</span>;
}

function subjectOf({ request: { cell, view = LAYOUT_VIEW, options } }: RunSummary): string {
  if (cell) return cell.join(", ") + (view === LAYOUT_VIEW ? "" : ` (${view})`);
  return typeof options?.output === "string" ? nameOfPath(options.output) : "";
}

function rowOf(run: RunSummary): RowView {
  const content = (
    <>
      <RunIcon run={run} />
      <span>{titleOf(run)}</span>
      <span className="grow clip muted">{subjectOf(run)}</span>
      {isRunning(run) && <ProgressBar label={titleOf(run)} fraction={run.progress?.fraction} />}
      <Elapsed run={run} />
      {isRunning(run) ? (
        <IconButton
          icon={CircleStop}
          label="Cancel"
          disabled={run.state !== "running"}
          onClick={() => cancelRun(run)}
        />
      ) : (
        <IconButton icon={X} label="Remove" onClick={() => removeRun(run)} />
      )}
    </>
  );
  return { content, className: "run", title: verdictOf(run) };
}

/** The view that it put into the project, if that can be drawn. */
function useMadeView({ job, request, state }: RunSummary): ViewAddress | undefined {
  const cell = cellsByName(useDocument().contents).get(request.cell?.[0] ?? "");
  const name = request.options?.toView ?? jobNamed(job)?.fields.find((field) => field.name === "toView")?.default;
  const view = cell?.views.find((candidate) => candidate.name === name && isDrawn(candidate));
  return cell && view && state === "done" && !request.options?.output
    ? { cell: cell.name, view: view.name }
    : undefined;
}

function Report({ run }: { run: RunSummary }): ReactNode {
  const job = jobNamed(run.job);
  const made = useMadeView(run);
  const details = run.description?.split("\n").slice(1).join("\n").replace(/^\n+/, "");
  const showMarkers = (): void => {
    chooseMarkerRun(run.id);
    showPanel("markers");
  };
  return (
    <article className="run-report" aria-label="Report">
      <header>
        <strong className={run.state === "failed" ? "grow bad" : "grow"}>
          {run.description === undefined ? capitalised(verdictOf(run)) : verdictOf(run)}
        </strong>
        {made && <Button onClick={() => activeViewport().show(made)}>Show {made.view}</Button>}
        {Boolean(run.markers?.count) && <Button onClick={showMarkers}>Show markers</Button>}
        <IconButton icon={RotateCw} label="Run again" disabled={isRunning(run)} onClick={() => runAgain(run)} />
        <IconButton
          icon={SlidersHorizontal}
          label="Run with other options"
          onClick={() => job && openJobForm(job, { preset: run.request })}
        />
      </header>
      {run.stale && <p className="warning">Stale: what it worked on has changed since.</p>}
      {details && <pre>{details}</pre>}
      {run.notes.map((note) => (
        <p key={note} className="muted">
          Note: {note}
        </p>
      ))}
      <footer>
        <code className="grow muted">{run.commandLine}</code>
        <IconButton
          icon={Copy}
          label="Copy the command"
          onClick={() => navigator.clipboard.writeText(run.commandLine).catch(reportError)}
        />
      </footer>
    </article>
  );
}

function Content(): ReactNode {
  const runs = useOwnRuns();
  const { id } = useChosenRun();
  if (runs.length === 0) return <Empty>No job has run yet. Start one from the Verify, Cell or Compact menu.</Empty>;
  const chosen = runs.find((run) => run.id === id) ?? runs[0];
  return (
    <div className="jobs">
      <VirtualList
        label="Runs"
        count={runs.length}
        row={(index) => rowOf(runs[index])}
        selected={runs.indexOf(chosen)}
        onSelect={(index) => useChosenRun.setState({ id: runs[index].id })}
      />
      <Report key={chosen.id} run={chosen} />
    </div>
  );
}

function Badge(): ReactNode {
  const count = useOwnRuns().filter(isRunning).length;
  return count > 0 && <span className="badge">{count}</span>;
}

export default { id: "jobs", title: "Jobs", place: "bottom", order: 52, Content, Badge } satisfies Panel;
