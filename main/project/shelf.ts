/** Values kept by key, outside the undo history: cached results, checkpoints, waivers, bookmarks and other records. */
import { fromExactJson, toExactJson } from "../../core/exact-json.ts";
import { InputError } from "../../core/input-error.ts";
import type { Connection } from "./connection.ts";
import { checksum } from "./content/chunks.ts";
import { damageError } from "./failures.ts";

/** Runs its argument as one transaction. */
export type Transact = (body: () => void) => void;

type RecordRow = [key: string, hash: string, value: string];

const COLUMNS = "key, lower(hex(hash)), value";
/** Keys are compared as UTF-8, in which no byte is this large. */
const HAS_PREFIX = "shelf = @shelf AND key >= @prefix AND key < @prefix || CAST(x'ff' AS TEXT)";

/** Values are JSON, and may also hold typed arrays, maps, sets and infinities. */
export class Shelf {
  readonly #connection: Connection;
  readonly #name: string;
  readonly #transact: Transact;

  constructor(connection: Connection, name: string, transact: Transact) {
    this.#connection = connection;
    this.#name = name;
    this.#transact = transact;
  }

  protected onDamage(key: string): void {
    throw damageError(this.#connection.path, `"${key}", among its ${this.#name}, does not match its hash`);
  }

  #read<Value>(sql: string, ...parameters: unknown[]): Map<string, Value> {
    const values = new Map<string, Value>();
    for (const [key, hash, text] of this.#connection.guard(() =>
      this.#connection.rows<RecordRow>(sql, ...parameters),
    )) {
      if (checksum(text) === hash) values.set(key, fromExactJson(text));
      else this.onDamage(key);
    }
    return values;
  }

  get<Value = unknown>(key: string): Value | undefined {
    const [value] = this.#read<Value>(
      `SELECT ${COLUMNS} FROM records WHERE shelf = ? AND key = ?`,
      this.#name,
      key,
    ).values();
    return value;
  }

  /** The values whose keys start with `prefix`, in the order of their keys. */
  entries<Value = unknown>(prefix = ""): Map<string, Value> {
    return this.#read(`SELECT ${COLUMNS} FROM records WHERE ${HAS_PREFIX} ORDER BY key`, { shelf: this.#name, prefix });
  }

  keys(prefix = ""): string[] {
    const sql = `SELECT key FROM records WHERE ${HAS_PREFIX} ORDER BY key`;
    return this.#connection.guard(() => this.#connection.rows<[string]>(sql, { shelf: this.#name, prefix }).flat());
  }

  put(key: string, value: unknown): void {
    this.putAll([[key, value]]);
  }

  /** One transaction, and so one wait for the disk. */
  putAll(entries: Iterable<readonly [key: string, value: unknown]>): void {
    const texts = Array.from(entries, ([key, value]) => [key, toExactJson(value)]);
    const time = new Date().toISOString();
    this.#transact(() => {
      for (const [key, text] of texts) this.#write(key, text, time);
    });
  }

  /** As `putAll`, but an undefined value deletes its key. */
  replaceAll(entries: ReadonlyMap<string, unknown>): void {
    this.#transact(() => {
      for (const [key, value] of entries) {
        if (value === undefined) this.#remove(key);
        else this.#write(key, toExactJson(value), new Date().toISOString());
      }
    });
  }

  #write(key: string, text: string, time: string): void {
    this.#connection.run(
      "REPLACE INTO records VALUES (?, ?, ?, unhex(?), ?)",
      this.#name,
      key,
      time,
      checksum(text),
      text,
    );
  }

  #remove(key: string): void {
    this.#connection.run("DELETE FROM records WHERE shelf = ? AND key = ?", this.#name, key);
  }

  delete(key: string): void {
    this.#transact(() => this.#remove(key));
  }

  /** Deletes the values whose keys start with `prefix`. */
  clear(prefix = ""): void {
    this.#transact(() =>
      this.#connection.run(`DELETE FROM records WHERE ${HAS_PREFIX}`, { shelf: this.#name, prefix }),
    );
  }
}

/**
 * A shelf of what can be worked out again. A damaged value reads as absent, and one that cannot be stored, for a
 * read-only project or a full disk, is dropped: neither should fail the job that wanted it.
 */
export class Cache extends Shelf {
  protected override onDamage(): void {}

  override putAll(entries: Iterable<readonly [key: string, value: unknown]>): void {
    try {
      super.putAll(entries);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
}
