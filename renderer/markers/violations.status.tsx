/** How the chosen check stands. */
import type { ReactNode } from "react";
import { showPanel } from "../app/dock.ts";
import { countOf } from "../format.ts";
import { RunIcon } from "../jobs/run-icon.tsx";
import { verdictOf } from "../jobs/runs.ts";
import type { StatusItem } from "../registry.ts";
import { useMarkers } from "./chosen-markers.ts";

function Content(): ReactNode {
  const run = useMarkers((state) => state.run);
  if (!run) return null;
  const count = run.markers?.count ?? 0;
  const standing = count > 0 ? countOf(count, "marker") : run.clean ? "Clean" : "Not clean";
  return (
    <button type="button" className="status-item figure" title={verdictOf(run)} onClick={() => showPanel("markers")}>
      <RunIcon run={run} />
      {!run.stale ? standing : count > 0 ? `${standing}, stale` : "Stale check"}
    </button>
  );
}

export default { id: "violations", order: 90, Content } satisfies StatusItem;
