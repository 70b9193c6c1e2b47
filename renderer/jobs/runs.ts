/** Starting runs and following them. */
import type { JobEntry, JobRequest, RunSummary } from "../../main/service/protocol.ts";
import { ask, request } from "../service/client.ts";
import { useDocument } from "../stores/document.ts";
import { reportError } from "../stores/log.ts";
import { useSession } from "../stores/session.ts";
import { createStore } from "../stores/store.ts";

/** The run that the jobs panel details; without one, the latest. */
export const useChosenRun = createStore<{ id?: string }>({});

export function jobNamed(name: string): JobEntry | undefined {
  return useSession.getState().jobs.find((job) => job.name === name);
}

/** The runs on this window's document and those on none, the latest first. */
export function ownRuns(): RunSummary[] {
  const id = useDocument.getState().summary?.id;
  return useSession
    .getState()
    .runs.filter(({ document = id }) => document === id)
    .reverse();
}

export function useOwnRuns(): RunSummary[] {
  useDocument(({ summary }) => summary?.id);
  useSession(({ runs }) => runs);
  return ownRuns();
}

export function isRunning({ ended }: RunSummary): boolean {
  return ended === undefined;
}

export function titleOf({ job }: RunSummary): string {
  return jobNamed(job)?.title ?? job;
}

export function verdictOf({ state, description = "", progress }: RunSummary): string {
  if (state === "running") return progress?.stage ?? "starting";
  return state === "done" || state === "failed" ? description.split("\n", 1)[0] : state;
}

export function startRun(job: JobEntry, asked: JobRequest): Promise<RunSummary> {
  const document = job.input === "none" ? undefined : useDocument.getState().summary?.id;
  return ask(`/jobs/${job.name}`, { body: { ...asked, document } });
}

/** Resolves to nothing if the run is removed first. */
export function endOf({ id }: RunSummary): Promise<RunSummary | undefined> {
  return new Promise((resolve) => {
    let wasListed = false;
    const look = (): void => {
      const run = useSession.getState().runs.find((candidate) => candidate.id === id);
      wasListed ||= run !== undefined;
      if (!wasListed || (run && isRunning(run))) return;
      stop();
      resolve(run);
    };
    const stop = useSession.subscribe(look);
    look();
  });
}

export function cancelRun({ id }: RunSummary): void {
  request(`/runs/${id}/cancel`, { method: "POST" }).catch(reportError);
}

export function removeRun({ id }: RunSummary): void {
  request(`/runs/${id}`, { method: "DELETE" }).catch(reportError);
}
