/** The open documents. A file is open once, however many windows show it, and a layout file follows the disk. */
import { realpathSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { HTTPException } from "hono/http-exception";
import { Cancelled } from "../../native-workers/runtime.ts";
import { explainFileError, placeError } from "../jobs/failure.ts";
import { openSource } from "../jobs/open-source.ts";
import { isProjectFile } from "../project/detect.ts";
import { loadTechnology } from "../technologies.ts";
import { type NamedTechnology, OpenDocument } from "./document.ts";
import type { Events } from "./events.ts";
import { stampOf, watchStamp } from "./file-watch.ts";
import { type ReadingOptions, readLayout } from "./reading-thread.ts";

interface Entry {
  readonly document: OpenDocument;
  stopWatching?: () => void;
  rereading?: AbortController;
}

/** A file that is being read, for as long as anyone waits for it. */
interface Opening {
  readonly document: Promise<OpenDocument>;
  readonly cancel: AbortController;
  readonly waiting: Set<ReadingOptions>;
}

function nameTechnology(tech: string | undefined): NamedTechnology | undefined {
  return tech === undefined ? undefined : { tech, technology: loadTechnology(tech) };
}

export class Documents {
  /** By real path. */
  readonly #entries = new Map<string, Entry>();
  readonly #openings = new Map<string, Opening>();
  readonly #events: Events;
  readonly #onChange: (document: OpenDocument) => void;

  constructor(events: Events, onChange: (document: OpenDocument) => void) {
    this.#events = events;
    this.#onChange = onChange;
  }

  all(): OpenDocument[] {
    return [...this.#entries.values()].map(({ document }) => document);
  }

  get(id: string): OpenDocument {
    return this.#entryOf(id).document;
  }

  async open(given: string, tech: string | undefined, options: ReadingOptions = {}): Promise<OpenDocument> {
    const path = resolve(given);
    try {
      const key = realpathSync(path);
      return this.#entries.get(key)?.document ?? (await this.#await(key, path, tech, options));
    } catch (error) {
      throw explainFileError(placeError(error, path));
    }
  }

  /** Reads a layout file again, in the technology `tech`. If that fails, the document stays as it was. */
  async reread(document: OpenDocument, tech: string | undefined, options: ReadingOptions = {}): Promise<void> {
    const entry = this.#entryOf(document.id);
    const { path } = document.source;
    entry.rereading?.abort();
    const rereading = new AbortController();
    entry.rereading = rereading;
    const signal = AbortSignal.any([rereading.signal, ...(options.signal ? [options.signal] : [])]);
    try {
      const named = nameTechnology(tech);
      const stamp = stampOf(path);
      const { library, notes } = await readLayout({ path, tech }, { ...options, signal });
      if (signal.aborted) throw new Cancelled("cancelled");
      document.replace({ path, library }, named, notes);
      this.#watch(entry, stamp);
    } catch (error) {
      throw explainFileError(placeError(error, path));
    } finally {
      if (entry.rereading === rereading) entry.rereading = undefined;
    }
  }

  close(document: OpenDocument): void {
    for (const [key, entry] of this.#entries) {
      if (entry.document !== document) continue;
      entry.stopWatching?.();
      entry.rereading?.abort();
      this.#entries.delete(key);
    }
    document.close();
    this.#events.send({ type: "documentClosed", id: document.id });
  }

  closeAll(): void {
    for (const { cancel } of this.#openings.values()) cancel.abort();
    for (const document of this.all()) this.close(document);
  }

  #entryOf(id: string): Entry {
    const entry = this.#entries.values().find(({ document }) => document.id === id);
    if (!entry) throw new HTTPException(404, { message: "that document is not open" });
    return entry;
  }

  #await(key: string, path: string, tech: string | undefined, options: ReadingOptions): Promise<OpenDocument> {
    if (options.signal?.aborted) throw new Cancelled("cancelled");
    const earlier = this.#openings.get(key);
    const opening = earlier && !earlier.cancel.signal.aborted ? earlier : this.#begin(key, path, tech);
    opening.waiting.add(options);
    options.signal?.addEventListener("abort", () => {
      opening.waiting.delete(options);
      if (opening.waiting.size === 0) opening.cancel.abort();
    });
    return opening.document;
  }

  #begin(key: string, path: string, tech: string | undefined): Opening {
    const [cancel, waiting] = [new AbortController(), new Set<ReadingOptions>()];
    const onProgress: ReadingOptions["onProgress"] = (progress) => {
      for (const each of waiting) each.onProgress?.(progress);
    };
    const document = this.#read(key, path, tech, { signal: cancel.signal, onProgress }).finally(() => {
      if (this.#openings.get(key) === opening) this.#openings.delete(key);
    });
    const opening: Opening = { document, cancel, waiting };
    this.#openings.set(key, opening);
    return opening;
  }

  async #read(key: string, path: string, tech: string | undefined, options: ReadingOptions): Promise<OpenDocument> {
    const named = nameTechnology(tech);
    const stamp = stampOf(path);
    const layout = isProjectFile(path) ? undefined : await readLayout({ path, tech }, options);
    const source = layout ? { path, library: layout.library } : await openSource(path);
    if (options.signal?.aborted) {
      source.project?.close();
      throw new Cancelled("cancelled");
    }
    const announce = (): void => this.#events.send({ type: "document", document: document.summary() });
    const document = new OpenDocument(source, named, layout?.notes ?? [], () => {
      announce();
      this.#onChange(document);
    });
    const entry = { document };
    this.#entries.set(key, entry);
    // A pipe can be read only once.
    if (layout && statSync(path, { throwIfNoEntry: false })?.isFile()) this.#watch(entry, stamp);
    announce();
    return document;
  }

  /** `before` is the stamp that the file had before it was read, so that a change during the reading counts. */
  #watch(entry: Entry, before: string): void {
    const { document } = entry;
    let known = document.diskStamp(before);
    entry.stopWatching?.();
    entry.stopWatching = watchStamp(
      () => document.diskStamp(),
      (stamp) => {
        if (stamp === known || entry.rereading) return;
        known = stamp;
        this.reread(document, document.named?.tech).catch((error: Error) => {
          if (!(error instanceof Cancelled)) document.markUnreadable(error.message);
        });
      },
    );
  }
}
