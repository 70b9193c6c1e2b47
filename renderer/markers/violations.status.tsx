/** How the chosen check stands. */
import type { ReactNode } from "react";
import type { RunSummary } from "../../main/service/protocol.ts";
import { showPanel } from "../app/dock.ts";
import { capitalised, countOf } from "../format.ts";
import { RunIcon } from "../jobs/run-icon.tsx";
import { verdictOf } from "../jobs/runs.ts";
import type { StatusItem } from "../registry.ts";
import { useMarkers } from "./chosen-markers.ts";

function standingOf({ markers, stale, clean, request }: RunSummary): string {
  if (markers?.count) return countOf(markers.count, "marker") + (stale ? ", stale" : "");
  if (stale) return "stale check";
  if (!clean) return "not clean";
  return request.options?.rule ? "partly checked" : "clean";
}

function Content(): ReactNode {
  const run = useMarkers((state) => state.run);
  if (!run) return null;
  const subject = run.request.cell?.join(", ");
  return (
    <button type="button" className="status-item figure" title={verdictOf(run)} onClick={() => showPanel("markers")}>
      <RunIcon run={run} />
      {subject === undefined ? capitalised(standingOf(run)) : `${subject}: ${standingOf(run)}`}
    </button>
  );
}

export default { id: "violations", order: 90, Content } satisfies StatusItem;
