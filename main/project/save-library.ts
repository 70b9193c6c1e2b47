/** Writes a whole library as a project, as `convert` and jobs with a `.cuttle` output do. */
import { existsSync } from "node:fs";
import type { Library } from "../../core/cells/library.ts";
import type { TechnologySource } from "../../core/technology/source.ts";
import { isProjectFile, Project } from "./project.ts";

/**
 * Makes `path` a project that holds `library`. An existing project's cells are replaced in one change, which can be
 * undone and which its open windows follow; any other database is refused, and any other file is replaced.
 */
export function saveLibraryAsProject(
  path: string,
  library: Library,
  technologySource?: TechnologySource,
  description = "Replace all cells",
): void {
  if (!isProjectFile(path)) {
    Project.create(path, { library, technologySource, replace: existsSync(path) }).close();
    return;
  }
  using project = Project.open(path);
  project.change(description, (edit) => {
    edit.setLibrary(library);
    edit.setTechnology(technologySource);
  });
}
