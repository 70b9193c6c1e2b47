/**
 * What `import ... from "cuttle"` gives. docs/api.md is its manual.
 *
 * Invariant: everything exported here is released, and keeps working in every later version.
 */

import type { Library, ViewAddress } from "../core/cells/library.ts";
import { InputError } from "../core/input-error.ts";
import { didYouMean } from "../core/near-match.ts";
import type { TechnologySource } from "../core/technology/source.ts";
import type { Progress } from "../native-workers/runtime.ts";
import { readLayoutFile, writeLayoutFile } from "./files/layout-files.ts";
import { findJob, JOBS } from "./jobs/jobs.ts";
import { sourceOfProject } from "./jobs/open-source.ts";
import { optionFields } from "./jobs/option-fields.ts";
import { runJob as run } from "./jobs/run-job.ts";
import { hasProjectExtension } from "./project/commands/export-views.ts";
import { isProjectFile, Project } from "./project/project.ts";
import { loadTechnology } from "./technologies.ts";

export { viewBounds } from "../core/cells/bounds.ts";
export { LibraryDraft } from "../core/cells/draft.ts";
export {
  addInstances,
  addShapes,
  putNet,
  putTerminal,
  removeInstances,
  removeNet,
  removeShapes,
  removeTerminal,
  renameNet,
  type ShapeAddress,
  withProperty,
} from "../core/cells/edit-view.ts";
export { type FlattenOptions, flattenView } from "../core/cells/flatten.ts";
export { contentHash, valueHash, viewHash } from "../core/cells/hash.ts";
export { bottomUp, mastersOf, topCells } from "../core/cells/hierarchy.ts";
export type {
  AddressedView,
  Cell,
  Derivation,
  Instance,
  Library,
  Net,
  Repetition,
  Terminal,
  View,
  ViewAddress,
  ViewKind,
} from "../core/cells/library.ts";
export { findView, makeLibrary, makeView } from "../core/cells/library.ts";
export type { Property, PropertyValue } from "../core/cells/properties.ts";
export { type Hit, type SearchQuery, type SearchResult, searchLayout } from "../core/cells/search.ts";
export type { Label, LayerKey, ShapeKind, ShapeNote, Shapes, ShapesBuilder, TextStyle } from "../core/cells/shapes.ts";
export { derivationOf, whyStale } from "../core/cells/staleness.ts";
export { summariseView, type ViewSummary } from "../core/cells/summary.ts";
export { type Box, unpackBoxes } from "../core/geometry/box.ts";
export { CUSTOM_ENDS, FLUSH_ENDS, forEachPath, type Path, ROUND_ENDS, SQUARE_ENDS } from "../core/geometry/paths.ts";
export { forEachPolygon } from "../core/geometry/polygons.ts";
export { type Transform, translation } from "../core/geometry/transform.ts";
export { toDbu, toMicrometreBox, toMicrometres } from "../core/geometry/units.ts";
export type { Marker } from "../core/marker.ts";
export { Cancelled } from "../native-workers/runtime.ts";
export type { CreateOptions, HistoryEntry, OpenOptions, ProjectEdit, ProjectEvent } from "./project/project.ts";
export type { Shelf } from "./project/shelf.ts";
export type { Snapshot, SnapshotContent, Snapshots } from "./project/snapshots.ts";
export type { PruneOptions } from "./project/upkeep.ts";
export type { Progress, TechnologySource };
export { InputError, isProjectFile, Project };

export interface LayoutOptions {
  /** A bundled technology's name, or a file: it maps named layers to numbers and back. */
  readonly tech?: string;
  /** Hears of whatever was assumed, rounded or left out. */
  readonly onNote?: (message: string) => void;
}

export interface JobRequest {
  /** A project or a layout file. An open project stays open, and its listeners hear of what the job stores. */
  readonly input?: string | Project;
  readonly cell?: string | readonly string[];
  readonly allCells?: boolean;
  readonly view?: string;
  readonly tech?: string;
  /** How many cores to use. */
  readonly jobs?: number;
  /** The job's own flags and arguments, in camel case: `-o` is `output`. */
  readonly options?: Readonly<Record<string, unknown>>;
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
  readonly onNote?: (message: string) => void;
}

export interface JobOutcome<Result = unknown> {
  /** What the command prints with `--json`. */
  readonly result: Result;
  /** False where the command would exit with status 1. */
  readonly clean: boolean;
  /** What the command prints without `--json`. */
  readonly description: string;
  readonly notes: readonly string[];
}

export interface JobSummary {
  readonly name: string;
  readonly summary: string;
  readonly options: readonly { readonly name: string; readonly description: string; readonly required: boolean }[];
}

/** A bundled technology, or a technology file with all that it includes, in the form that a project stores. */
export function readTechnology(nameOrFile: string): TechnologySource {
  return loadTechnology(nameOrFile).source;
}

/** Reads any layout format into memory. */
export async function readLayout(path: string, { tech, onNote }: LayoutOptions = {}): Promise<Library> {
  if (isProjectFile(path)) throw new InputError("this is a project; open it with Project.open", { file: path });
  return readLayoutFile(path, { technology: tech === undefined ? undefined : loadTechnology(tech), note: onNote });
}

/** Writes `tops` and all below them, by default the `layout` view of every cell. The extension gives the format. */
export async function writeLayout(
  path: string,
  library: Library,
  { tech, onNote, tops }: LayoutOptions & { readonly tops?: readonly ViewAddress[] } = {},
): Promise<void> {
  if (hasProjectExtension(path)) throw new InputError("a project is made with Project.create", { file: path });
  const technology = tech === undefined ? undefined : loadTechnology(tech);
  await writeLayoutFile(path, library, { technology, note: onNote, tops });
}

export function listJobs(): JobSummary[] {
  return JOBS.map(({ name, summary, options }) => ({
    name,
    summary,
    options: optionFields(options).map((field) => ({
      name: field.name,
      description: field.description,
      required: field.isRequired,
    })),
  }));
}

/** Runs any command of `cuttle` that is a job. Rejects with `InputError`, or with `Cancelled` after the signal. */
export async function runJob<Result = unknown>(name: string, request: JobRequest = {}): Promise<JobOutcome<Result>> {
  const job = findJob(name);
  if (!job) {
    const names = JOBS.map((known) => known.name);
    throw new InputError(`there is no job "${name}"${didYouMean(name, names)}`);
  }
  const { input, cell, signal, onProgress, onNote, ...choices } = request;
  const project = input instanceof Project ? input : undefined;
  project?.refresh();
  const outcome = await run(
    job,
    {
      ...choices,
      input: input instanceof Project ? input.path : input,
      cell: cell === undefined ? undefined : [cell].flat(),
    },
    { source: project && sourceOfProject(project.path, project), signal, onProgress, onNote },
  );
  // A job that names the project as its output writes through a connection of its own.
  project?.refresh();
  return outcome as JobOutcome<Result>;
}
