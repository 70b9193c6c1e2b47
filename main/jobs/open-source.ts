/** Opens what a job's `IN` names. */
import type { Technology } from "../../core/technology/technology.ts";
import type { Runtime } from "../../native-workers/runtime.ts";
import { isProjectFile } from "../project/detect.ts";
import type { Source } from "./job.ts";

export interface OpenOptions {
  readonly runtime?: Runtime;
  /** Maps a file's named layers to numbers. */
  readonly technology?: Technology;
  readonly note?: (message: string) => void;
}

/** The caller closes the source's project, if it has one. */
export async function openSource(path: string, options: OpenOptions = {}): Promise<Source> {
  if (isProjectFile(path)) return sourceOfProject(path, (await import("../project/project.ts")).Project.open(path));
  const { readLayoutFile } = await import("../files/layout-files.ts");
  return { path, library: await readLayoutFile(path, options) };
}

/** Its library follows the project's changes. */
export function sourceOfProject(path: string, project: NonNullable<Source["project"]>): Source {
  return {
    path,
    project,
    get library() {
      return project.library;
    },
  };
}
