/** The latest job that still runs, which shows even where there is no jobs panel. */
import { X } from "lucide-react";
import type { ReactNode } from "react";
import type { StatusItem } from "../registry.ts";
import { IconButton } from "../widgets/buttons.tsx";
import { ProgressBar } from "../widgets/notices.tsx";
import { cancelRun, isRunning, titleOf, useOwnRuns, verdictOf } from "./runs.ts";

function Content(): ReactNode {
  const run = useOwnRuns().find(isRunning);
  return (
    run && (
      <span className="status-item">
        <ProgressBar label="Progress" fraction={run.progress?.fraction} />
        <IconButton icon={X} label="Cancel the job" onClick={() => cancelRun(run)} />
        {titleOf(run)}: {verdictOf(run)}
      </span>
    )
  );
}

export default { id: "running", order: 20, Content } satisfies StatusItem;
