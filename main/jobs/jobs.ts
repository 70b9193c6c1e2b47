/** Every job, in the order of the help and the menus. To add one, import it and list it. */
import { cellsJob, copyJob, deleteJob, renameJob } from "./definitions/cells.ts";
import { exportJob } from "./definitions/export.ts";
import { historyJob, redoJob, snapshotJob, undoJob } from "./definitions/history.ts";
import { importJob } from "./definitions/import.ts";
import { integrityJob, pruneJob, technologyJob } from "./definitions/upkeep.ts";
import type { Job } from "./job.ts";

export const JOBS: readonly Job[] = [
  importJob,
  exportJob,
  cellsJob,
  renameJob,
  copyJob,
  deleteJob,
  undoJob,
  redoJob,
  historyJob,
  snapshotJob,
  technologyJob,
  integrityJob,
  pruneJob,
];

export function findJob(name: string): Job | undefined {
  return JOBS.find((job) => job.name === name);
}
