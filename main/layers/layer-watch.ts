/** An open document's layer styles, as other windows and commands change them. */
import { unwatchFile, watchFile } from "node:fs";
import { valueHash } from "../../core/cells/hash.ts";
import type { LayerEdits } from "../../core/drawing/layer-edits.ts";
import type { Technology } from "../../core/technology/technology.ts";
import type { Note } from "../../native-workers/formats/notes.ts";
import type { Source } from "../jobs/job.ts";
import { LayerSheet } from "./layer-sheet.ts";

const POLL_MILLISECONDS = 300;

/** Either may be replaced while the document is open. */
interface Owner {
  readonly source: Source;
  readonly technology: Technology | undefined;
}

export class LayerWatch {
  readonly #owner: Owner;
  readonly #note: Note;
  readonly #onChange: () => void;
  #watched: string | undefined;
  #changes: Promise<unknown> = Promise.resolve();

  /** `onChange` is for the user's file: a project tells of its own changes. */
  constructor(owner: Owner, onChange: () => void, note: Note) {
    this.#owner = owner;
    this.#note = note;
    this.#onChange = () => onChange();
    this.#watch(this.sheet.userFile);
  }

  get sheet(): LayerSheet {
    const sheet = new LayerSheet(this.#owner.source, this.#owner.technology, this.#note);
    if (this.#watched !== undefined) this.#watch(sheet.userFile);
    return sheet;
  }

  /** Differs whenever the edits do. */
  get stamp(): string {
    return valueHash(JSON.stringify(this.sheet.kept()));
  }

  /** One at a time, so that each starts from what the last one left. */
  change(edit: (kept: LayerEdits) => LayerEdits): Promise<void> {
    const done = this.#changes.then(async () => {
      if ((await this.sheet.keep(edit(this.sheet.kept()))) === this.sheet.userFile) this.#onChange();
    });
    this.#changes = done.catch(() => {});
    return done;
  }

  close(): void {
    this.#watch(undefined);
  }

  #watch(file: string | undefined): void {
    if (file === this.#watched) return;
    if (this.#watched !== undefined) unwatchFile(this.#watched, this.#onChange);
    if (file !== undefined) watchFile(file, { interval: POLL_MILLISECONDS, persistent: false }, this.#onChange);
    this.#watched = file;
  }
}
