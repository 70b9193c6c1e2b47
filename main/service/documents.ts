/** The open documents. A file is open once, however many windows show it. */
import { realpathSync } from "node:fs";
import { resolve } from "node:path";
import { HTTPException } from "hono/http-exception";
import { explainFileError, placeError } from "../jobs/failure.ts";
import { openSource } from "../jobs/open-source.ts";
import type { Pool } from "../jobs/pool.ts";
import { loadTechnology } from "../technologies.ts";
import { OpenDocument } from "./document.ts";
import type { Events } from "./events.ts";

export class Documents {
  readonly #byPath = new Map<string, OpenDocument>();
  readonly #events: Events;
  readonly #pool: Pool;
  readonly #onChange: (document: OpenDocument) => void;

  constructor(events: Events, pool: Pool, onChange: (document: OpenDocument) => void) {
    this.#events = events;
    this.#pool = pool;
    this.#onChange = onChange;
  }

  all(): OpenDocument[] {
    return [...this.#byPath.values()];
  }

  get(id: string): OpenDocument {
    const document = this.all().find((candidate) => candidate.id === id);
    if (!document) throw new HTTPException(404, { message: "that document is not open" });
    return document;
  }

  async open(given: string, tech: string | undefined, signal?: AbortSignal): Promise<OpenDocument> {
    const path = resolve(given);
    try {
      const key = realpathSync(path);
      return this.#byPath.get(key) ?? (await this.#read(key, path, tech, signal));
    } catch (error) {
      throw explainFileError(placeError(error, path));
    }
  }

  close(document: OpenDocument): void {
    for (const [key, candidate] of this.#byPath) if (candidate === document) this.#byPath.delete(key);
    document.close();
    this.#events.send({ type: "documentClosed", id: document.id });
  }

  async #read(key: string, path: string, tech: string | undefined, signal?: AbortSignal): Promise<OpenDocument> {
    const named = tech === undefined ? undefined : { tech, technology: loadTechnology(tech) };
    const notes: string[] = [];
    const source = await openSource(path, {
      runtime: this.#pool.runtime({ signal }),
      technology: named?.technology,
      note: (message) => notes.push(message),
    });
    const openedMeanwhile = this.#byPath.get(key);
    if (openedMeanwhile) {
      source.project?.close();
      return openedMeanwhile;
    }
    const announce = (): void => this.#events.send({ type: "document", document: document.summary() });
    const document = new OpenDocument(source, named, notes, () => {
      announce();
      this.#onChange(document);
    });
    this.#byPath.set(key, document);
    announce();
    return document;
  }
}
