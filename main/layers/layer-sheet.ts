/**
 * A document's layer styles, and where the user's changes to them are kept.
 *
 * A project keeps its own. Nothing is left beside a layout file: its changes go to the user's data folder, under its
 * technology's name, or without one under its path. A project that has none of its own starts from those.
 */
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, realpathSync, renameSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { adoptFile, applyEdits, type LayerEdits, NO_EDITS } from "../../core/drawing/layer-edits.ts";
import { type LayerStyle, layerStylesOf } from "../../core/drawing/layer-styles.ts";
import { InputError } from "../../core/input-error.ts";
import type { Technology } from "../../core/technology/technology.ts";
import type { Note } from "../../native-workers/formats/notes.ts";
import { readLyp } from "../../native-workers/lyp/read-lyp.ts";
import { writeLyp } from "../../native-workers/lyp/write-lyp.ts";
import { writeFileAtomically } from "../files/atomic.ts";
import { asFileError } from "../files/file-errors.ts";
import { readInputText } from "../files/input-files.ts";
import type { Source } from "../jobs/job.ts";
import { userDataFolder } from "../user-folders.ts";
import { editsSchema } from "./edit-schema.ts";

const RECORD = "layers/edits";

function fileNameFor({ path }: Source, technology: Technology | undefined): string {
  const owner = technology?.name ?? (existsSync(path) ? realpathSync(path) : path);
  const plain = basename(owner)
    .replace(/[^\w-]/g, "_")
    .slice(0, 60);
  return plain === owner ? plain : `${plain}-${createHash("sha256").update(owner).digest("hex").slice(0, 12)}`;
}

/** Nothing, if what `read` gives is damaged. */
function checked(read: () => unknown): LayerEdits | undefined {
  try {
    return editsSchema.safeParse(read()).data;
  } catch (error) {
    if (error instanceof InputError || error instanceof SyntaxError) return undefined;
    throw error;
  }
}

export class LayerSheet {
  /** Where the changes go unless a project takes them. */
  readonly userFile: string;
  readonly #source: Source;
  readonly #technology: Technology | undefined;
  readonly #note: Note;

  constructor(source: Source, technology: Technology | undefined, note: Note) {
    this.#source = source;
    this.#technology = technology;
    this.#note = note;
    this.userFile = join(userDataFolder(), "layers", `${fileNameFor(source, technology)}.json`);
  }

  /** Read afresh each time, since other programs share them. */
  kept(): LayerEdits {
    const { project, path } = this.#source;
    const hasOwn = project !== undefined && project.records.keys(RECORD).length > 0;
    // Changes to a project that cannot be written are in the user's file, and must win.
    const isUsers = existsSync(this.userFile) && (!hasOwn || project.readOnly);
    if (!isUsers && !hasOwn) return NO_EDITS;
    const edits = isUsers ? this.#readUserFile() : checked(() => project?.records.get(RECORD));
    if (!edits)
      this.#note(`the layer styles in ${isUsers ? this.userFile : path} are damaged, so the usual ones are used`);
    return edits ?? NO_EDITS;
  }

  /** In drawing order, lowest first. */
  styles(edits = this.kept()): LayerStyle[] {
    return applyEdits(layerStylesOf(this.#source.library, this.#technology), edits);
  }

  /** What the edits become with a `.lyp` file. Nothing is kept yet. */
  withLyp(path: string, edits = this.kept()): LayerEdits {
    return adoptFile(edits, readLyp(readInputText(path), path, this.styles(NO_EDITS), this.#note));
  }

  /** Returns the file that now holds them. */
  async keep(edits: LayerEdits): Promise<string> {
    const { project, path } = this.#source;
    const text = `${JSON.stringify(edits)}\n`;
    if (project && !project.readOnly) {
      project.records.put(RECORD, JSON.parse(text));
      return path;
    }
    try {
      mkdirSync(dirname(this.userFile), { recursive: true });
      if (existsSync(this.userFile) && !this.#readUserFile()) renameSync(this.userFile, `${this.userFile}.damaged`);
    } catch (error) {
      throw asFileError(error, "write", this.userFile);
    }
    await writeFileAtomically(this.userFile, text);
    return this.userFile;
  }

  async writeLyp(path: string, edits = this.kept()): Promise<void> {
    if (!/\.lyp$/i.test(path))
      throw new InputError("layer styles are written to a file that ends in .lyp", { file: path });
    await writeFileAtomically(path, writeLyp(this.styles(edits), edits));
  }

  #readUserFile(): LayerEdits | undefined {
    return checked(() => JSON.parse(readInputText(this.userFile)));
  }
}

/** The styles that a picture of `source` should have: as the window shows them, or as the file `lyp` says. */
export function layerStylesFor(
  source: Source,
  technology: Technology | undefined,
  note: Note,
  lyp?: string,
): LayerStyle[] {
  const sheet = new LayerSheet(source, technology, note);
  return sheet.styles(lyp === undefined ? undefined : sheet.withLyp(lyp));
}
