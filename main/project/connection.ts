/**
 * One connection to a project's SQLite file: recognising it, migrating it, and running transactions on it.
 *
 * At rest a project has no write-ahead log, so it is one file and can be read from a read-only folder. The first write
 * turns the log on, so that readers and a writer never wait for each other; the last to close turns it off.
 */
import { accessSync, constants, statSync } from "node:fs";
import { resolve } from "node:path";
import Database from "better-sqlite3";
import { InputError } from "../../core/input-error.ts";
import { explained, NOT_A_PROJECT, whyReadOnly } from "./failures.ts";
import { APPLICATION_ID, MIGRATIONS, type Migration } from "./schema.ts";

export interface ConnectionOptions {
  /** Refuses every change, and stores no result. */
  readonly readOnly?: boolean;
  /** How long to wait for another process to finish writing. The default is a minute. */
  readonly waitMilliseconds?: number;
}

/** A string as SQLite holds it. */
export type Text = string | Buffer;

const DEFAULT_WAIT_MILLISECONDS = 60_000;
const RETRY_MILLISECONDS = 10;
const LOG_LIMIT_BYTES = 16 * 2 ** 20;
/** References are declared for readers of the schema. Enforcing them would slow every import. */
const SETTINGS = "PRAGMA foreign_keys = OFF; PRAGMA trusted_schema = OFF";
/** The bytes of SQLite's header that say whether there is a write-ahead log, and their value without one. */
const LOG_FLAGS = { start: 18, end: 20, none: 1 };

/** UTF-8 cannot hold half of a surrogate pair, so a string that has one is kept as a UTF-16 blob. */
export function toText(text: string): Text {
  return text.isWellFormed() ? text : Buffer.from(text, "utf16le");
}

export function fromText(text: Text): string {
  return Buffer.isBuffer(text) ? text.toString("utf16le") : String(text);
}

function requireReadableFile(path: string): void {
  const refuse = (reason: string): InputError => new InputError(reason, { file: path });
  try {
    accessSync(path, constants.R_OK);
  } catch (error) {
    throw refuse((error as NodeJS.ErrnoException).code === "EACCES" ? "permission denied" : "no such file");
  }
  if (!statSync(path).isFile()) throw refuse(`${NOT_A_PROJECT}: it is not a file`);
}

export class Connection {
  /** As the user gave it, for messages. */
  readonly path: string;
  #database: Database.Database;
  readonly #statements = new Map<string, Database.Statement>();
  #options: ConnectionOptions;
  readonly #migrations: readonly Migration[];
  #needsLog: boolean;

  private constructor(path: string, file: string, options: ConnectionOptions, migrations: readonly Migration[]) {
    this.path = path;
    this.#options = options;
    this.#migrations = migrations;
    this.#needsLog = file === path;
    try {
      this.#database = new Database(resolve(file), { fileMustExist: file === path, timeout: this.#wait });
    } catch (error) {
      throw explained(error, path, file !== path);
    }
  }

  static open(path: string, options: ConnectionOptions = {}, migrations = MIGRATIONS): Connection {
    requireReadableFile(path);
    const connection = new Connection(path, path, options, migrations);
    return connection.#prepared(() => {
      if (connection.#pragma("application_id") !== APPLICATION_ID) {
        const kind = statSync(path).size === 0 ? "the file is empty" : "it is another program's SQLite database";
        throw new InputError(`${NOT_A_PROJECT}: ${kind}`, { file: path });
      }
      // FULL makes a commit outlast a power cut, and not only a crash.
      connection.exec(
        `PRAGMA synchronous = FULL; PRAGMA fullfsync = ON; PRAGMA journal_size_limit = ${LOG_LIMIT_BYTES}`,
      );
    });
  }

  /** A new project in the file `scratch`, which nobody else can see until it is moved to `path`. */
  static createAside(path: string, scratch: string): Connection {
    const connection = new Connection(path, scratch, {}, MIGRATIONS);
    return connection.#prepared(() => {
      connection.exec(`PRAGMA journal_mode = MEMORY; PRAGMA application_id = ${APPLICATION_ID}`);
    });
  }

  #prepared(begin: () => void): Connection {
    try {
      this.guard(begin);
      this.exec(SETTINGS);
      if (this.guard(() => this.#format()) === this.#migrations.length) return this;
      if (this.#needsLog && this.readOnly) this.guard(() => this.#migrateInMemory());
      else this.write(() => this.#migrate());
      return this;
    } catch (error) {
      this.#database.close();
      throw error;
    }
  }

  get #wait(): number {
    return this.#options.waitMilliseconds ?? DEFAULT_WAIT_MILLISECONDS;
  }

  #pragma(text: string): unknown {
    return this.#database.pragma(text, { simple: true });
  }

  #format(): number {
    const format = this.value<number>("PRAGMA user_version") ?? 0;
    if (format < 0) throw new InputError(`${NOT_A_PROJECT}: its format number is ${format}`, { file: this.path });
    if (format <= this.#migrations.length) return format;
    throw new InputError(
      `the project was saved by a newer Cuttle, in format ${format}; this one reads up to format ` +
        `${this.#migrations.length}. Update Cuttle to open it`,
      { file: this.path },
    );
  }

  #migrate(): void {
    for (const step of this.#migrations.slice(this.#format())) step(this);
    this.#pragma(`user_version = ${this.#migrations.length}`);
  }

  /** So that an old project in an archive can still be read, and stays as it is. */
  #migrateInMemory(): void {
    const image = this.#database.serialize().fill(LOG_FLAGS.none, LOG_FLAGS.start, LOG_FLAGS.end);
    this.#database.close();
    this.#statements.clear();
    this.#database = new Database(image);
    this.#options = { ...this.#options, readOnly: true };
    this.exec(SETTINGS);
    this.#transact("BEGIN", () => this.#migrate());
  }

  get isOpen(): boolean {
    return this.#database.open;
  }

  get readOnly(): boolean {
    return this.#options.readOnly === true || whyReadOnly(this.path) !== undefined;
  }

  /** Runs statements outside any transaction of its own, and puts SQLite's failures into words. */
  guard<Result>(body: () => Result, writing = false): Result {
    if (!this.isOpen) throw new Error(`${this.path} was used after it was closed`);
    try {
      return body();
    } catch (error) {
      throw explained(error, this.path, writing);
    }
  }

  /** Everything that `body` reads belongs to one moment. */
  read<Result>(body: () => Result): Result {
    return this.guard(() => this.#transact("BEGIN", body));
  }

  /** All of `body` is on the disk when this returns, or none of it if this throws. */
  write<Result>(body: () => Result): Result {
    if (this.#options.readOnly) throw new InputError("the project was opened read-only", { file: this.path });
    return this.guard(() => {
      if (this.#needsLog) this.#startLog();
      // A deferred transaction that reads first fails at once, without waiting, if another has written since.
      return this.#transact("BEGIN IMMEDIATE", () => {
        this.#format();
        return body();
      });
    }, true);
  }

  #transact<Result>(begin: string, body: () => Result): Result {
    if (this.#database.inTransaction) return body();
    this.run(begin);
    try {
      const result = body();
      this.run("COMMIT");
      return result;
    } finally {
      if (this.#database.inTransaction) this.run("ROLLBACK");
    }
  }

  /** SQLite does not always wait for the lock that this needs. Where a log is impossible it goes on without one. */
  #startLog(): void {
    const deadline = Date.now() + this.#wait;
    while (this.#needsLog) {
      try {
        this.#pragma("journal_mode = WAL");
        this.#needsLog = false;
      } catch (error) {
        if (!String((error as { code?: string }).code).startsWith("SQLITE_BUSY") || Date.now() > deadline) throw error;
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MILLISECONDS);
      }
    }
  }

  #statement(sql: string): Database.Statement {
    let statement = this.#statements.get(sql);
    if (!statement) {
      statement = this.#database.prepare(sql);
      if (statement.reader) statement.raw();
      this.#statements.set(sql, statement);
    }
    return statement;
  }

  exec(script: string): void {
    this.#database.exec(script);
  }

  /** Returns the id of the row last inserted. */
  run(sql: string, ...parameters: unknown[]): number {
    return Number(this.#statement(sql).run(...parameters).lastInsertRowid);
  }

  rows<Row extends unknown[]>(sql: string, ...parameters: unknown[]): Row[] {
    return this.#statement(sql).all(...parameters) as Row[];
  }

  row<Row extends unknown[]>(sql: string, ...parameters: unknown[]): Row | undefined {
    return this.#statement(sql).get(...parameters) as Row | undefined;
  }

  value<Value>(sql: string, ...parameters: unknown[]): Value | undefined {
    return this.row<[Value]>(sql, ...parameters)?.[0];
  }

  close(): void {
    if (!this.isOpen) return;
    try {
      this.#pragma("busy_timeout = 0");
      this.#format();
      if (this.#pragma("journal_mode") === "wal") this.#pragma("journal_mode = DELETE");
    } catch {
      // Another connection is open and will do this in its turn, or the log must stay until the disk has room.
    }
    this.#database.close();
  }
}
