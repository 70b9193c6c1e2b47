/** Logs how each run ends, whichever window started it. */
import { log } from "../stores/log.ts";
import { onServiceEvent } from "../stores/session.ts";
import { isRunning, ownRuns, titleOf, verdictOf } from "./runs.ts";

export default function logEndings(): void {
  const logged = new Set<string>();
  onServiceEvent((event) => {
    if (event.type === "runRemoved") logged.delete(event.id);
    if (event.type !== "run") return;
    const { run } = event;
    if (isRunning(run) || logged.has(run.id) || !ownRuns().includes(run)) return;
    logged.add(run.id);
    for (const note of run.notes) log(`${titleOf(run)}: ${note}`);
    const text = run.state === "done" ? verdictOf(run) : `${titleOf(run)}: ${verdictOf(run)}`;
    log(text, run.state === "failed" ? "error" : "note");
  });
}
