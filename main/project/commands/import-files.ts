/**
 * Reads layout files into a project, new or existing.
 *
 * Invariant: every file is read before anything is written, and the writing is one transaction. So an import that
 * fails, or is cancelled or killed, leaves no project, or the project as it was.
 */
import { existsSync } from "node:fs";
import { basename } from "node:path";
import { allAddresses } from "../../../core/cells/hierarchy.ts";
import { findView, type Library, withViews } from "../../../core/cells/library.ts";
import { InputError } from "../../../core/input-error.ts";
import { compileTechnology } from "../../../core/technology/compile.ts";
import type { Technology, TechnologySource } from "../../../core/technology/technology.ts";
import { listSome } from "../../../native-workers/formats/notes.ts";
import { type Runtime, throwIfCancelled } from "../../../native-workers/runtime.ts";
import { readLayoutFile } from "../../files/layout-files.ts";
import { isSameFile } from "../../jobs/output-path.ts";
import { guessTechnology, loadTechnology } from "../../technologies.ts";
import { AlreadyExists } from "../new-file.ts";
import { isProjectFile, Project } from "../project.ts";
import { hasProjectExtension } from "./export-views.ts";

export interface ImportOptions {
  readonly runtime: Runtime;
  readonly note: (message: string) => void;
  /** A bundled technology's name, or a file. It becomes the project's own. */
  readonly technology?: string;
}

export interface ImportReport {
  readonly project: string;
  readonly created: boolean;
  /** How many cells the project has now, how many of them are new, and how many were there but have changed. */
  readonly cells: number;
  readonly added: number;
  readonly replaced: number;
}

interface Imported {
  readonly file: string;
  readonly library: Library;
  readonly technologySource?: TechnologySource;
}

function merge([first, ...others]: readonly Imported[]): Library {
  let merged = first.library;
  for (const { file, library } of others) {
    if (library.dbu !== merged.dbu) throw new InputError("its database unit differs", { file });
    const clash = [...library.cells.keys()].find((name) => merged.cells.has(name));
    if (clash !== undefined) throw new InputError(`there is already a cell "${clash}"`, { file });
    const views = allAddresses(library).flatMap((address) => {
      const view = findView(library, address);
      return view ? [{ address, view }] : [];
    });
    merged = withViews(merged, views);
  }
  return merged;
}

/** For a project that has none yet: that of an imported project, or else a guess. */
function adoptedTechnology(
  library: Library,
  imported: readonly Imported[],
  note: ImportOptions["note"],
): TechnologySource | undefined {
  const carried = imported.find(({ technologySource }) => technologySource)?.technologySource;
  if (carried) return carried;
  const guess = guessTechnology(library);
  if (guess) note(`the layers look like ${guess.name}, so the project uses that technology; --tech names another`);
  return guess?.source;
}

function createFrom(
  imported: readonly Imported[],
  output: string,
  named: Technology | undefined,
  options: ImportOptions,
): ImportReport {
  const library = merge(imported);
  const technologySource = named?.source ?? adoptedTechnology(library, imported, options.note);
  Project.create(output, { library, technologySource }).close();
  return { project: output, created: true, cells: library.cells.size, added: library.cells.size, replaced: 0 };
}

function addTo(
  project: Project,
  imported: readonly Imported[],
  named: Technology | undefined,
  options: ImportOptions,
): ImportReport {
  return project.change(`Import ${listSome(imported.map(({ file }) => basename(file)))}`, (edit) => {
    const before = edit.library;
    // An empty project has nothing to keep, not even its database unit.
    const after = merge(before.cells.size === 0 ? imported : [{ file: project.path, library: before }, ...imported]);
    edit.setLibrary(after);
    edit.setTechnology(named?.source ?? edit.technologySource ?? adoptedTechnology(after, imported, options.note));
    const replaced = allAddresses(before).filter((address) => findView(before, address) !== findView(after, address));
    return {
      project: project.path,
      created: false,
      cells: after.cells.size,
      added: after.cells.size - before.cells.size,
      replaced: new Set(replaced.map(({ cell }) => cell)).size,
    };
  });
}

export async function importFiles(
  files: readonly string[],
  output: string,
  options: ImportOptions,
): Promise<ImportReport> {
  const { runtime, note } = options;
  if (!hasProjectExtension(output) && !isProjectFile(output)) {
    throw new InputError("a project's name ends in .cuttle; cuttle convert writes the other formats", { file: output });
  }
  if (files.some((file) => isSameFile(file, output))) {
    throw new InputError("a project cannot be imported into itself", { file: output });
  }
  using opened = new DisposableStack();
  const target = existsSync(output) ? opened.use(Project.open(output)) : undefined;
  const named = options.technology === undefined ? undefined : loadTechnology(options.technology);
  const technology = named ?? (target?.technologySource && compileTechnology(target.technologySource));
  const imported: Imported[] = [];
  for (const file of files) {
    runtime.onProgress({ stage: `reading ${basename(file)}` });
    if (isProjectFile(file)) {
      const { library, technologySource } = opened.use(Project.open(file));
      imported.push({ file, library, technologySource });
    } else {
      imported.push({ file, library: await readLayoutFile(file, { runtime, note, technology }) });
    }
    throwIfCancelled(runtime.cancel);
  }
  runtime.onProgress({ stage: "storing" });
  try {
    if (!target) return createFrom(imported, output, named, options);
  } catch (error) {
    if (!(error instanceof AlreadyExists)) throw error;
  }
  return addTo(target ?? opened.use(Project.open(output)), imported, named, options);
}
