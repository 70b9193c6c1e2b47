/** Every job, in the order of the help and the menus. To add one, import it and list it. */
import type { Job } from "./job.ts";

export const JOBS: readonly Job[] = [];

export function findJob(name: string): Job | undefined {
  return JOBS.find((job) => job.name === name);
}
