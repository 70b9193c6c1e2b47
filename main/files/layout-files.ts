/** Layout files in and out. Each format's code is loaded only when a file needs it, which keeps commands quick. */
import { pipeline, Readable } from "node:stream";
import { createGzip } from "node:zlib";
import type { Library, ViewAddress } from "../../core/cells/library.ts";
import { InputError } from "../../core/input-error.ts";
import type { Technology } from "../../core/technology/technology.ts";
import { formatOfContent, formatOfName } from "../../native-workers/formats/detect.ts";
import { gunzipIfZipped } from "../../native-workers/formats/inflate.ts";
import type { Note } from "../../native-workers/formats/notes.ts";
import type { Runtime } from "../../native-workers/runtime.ts";
import { writeFileAtomically } from "./atomic.ts";
import { readStoredBytes } from "./input-files.ts";

export interface LayoutFileOptions {
  readonly runtime?: Runtime;
  /** Gives named CIF and Magic layers their numbers, and numbered layers their CIF names. */
  readonly technology?: Technology;
  /** Hears of whatever was assumed, rounded or left out. */
  readonly note?: Note;
}

export interface ReadOptions extends LayoutFileOptions {}

export interface WriteOptions extends LayoutFileOptions {
  /** The views to write, with all below them; by default the `layout` view of every cell. */
  readonly tops?: readonly ViewAddress[];
}

export async function readLayoutFile(path: string, options: ReadOptions = {}): Promise<Library> {
  const stored = readStoredBytes(path);
  const bytes = gunzipIfZipped(stored, path);
  const context = { ...options, file: path, storedBytes: stored.length };
  const format = formatOfContent(bytes, path);
  if (format === "oasis") return (await import("../../native-workers/formats/oasis/read.ts")).readOasis(bytes, context);
  if (format !== "gds") throw new InputError("only GDSII can be read", { file: path });
  return (await import("../../native-workers/formats/gds/read.ts")).readGds(bytes, context);
}

export async function writeLayoutFile(path: string, library: Library, options: WriteOptions = {}): Promise<void> {
  if (formatOfName(path) !== "gds") throw new InputError("only GDSII can be written", { file: path });
  const pieces = (await import("../../native-workers/formats/gds/write.ts")).writeGds(library, {
    ...options,
    file: path,
  });
  await writeFileAtomically(
    path,
    /\.gz$/i.test(path) ? pipeline(Readable.from(pieces), createGzip(), () => {}) : pieces,
  );
}
