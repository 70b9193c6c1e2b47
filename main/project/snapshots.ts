/** Named snapshots: copies of the catalog, which share every revision with the project and so cost almost nothing. */
import type { Library } from "../../core/cells/library.ts";
import { InputError } from "../../core/input-error.ts";
import { didYouMean } from "../../core/near-match.ts";
import type { TechnologySource } from "../../core/technology/source.ts";
import { readSnapshotCatalog } from "./catalog.ts";
import type { Connection } from "./connection.ts";
import type { Revisions } from "./content/revisions.ts";
import type { Transact } from "./shelf.ts";

export interface Snapshot {
  readonly name: string;
  /** ISO 8601, in UTC. */
  readonly time: string;
}

export interface SnapshotContent {
  readonly library: Library;
  readonly technologySource: TechnologySource | undefined;
}

export class Snapshots {
  readonly #connection: Connection;
  readonly #revisions: Revisions;
  readonly #transact: Transact;

  constructor(connection: Connection, revisions: Revisions, transact: Transact) {
    this.#connection = connection;
    this.#revisions = revisions;
    this.#transact = transact;
  }

  /** Oldest first. */
  list(): Snapshot[] {
    const sql = "SELECT name, time FROM snapshots ORDER BY id";
    const rows = this.#connection.guard(() => this.#connection.rows<[string, string]>(sql));
    return rows.map(([name, time]) => ({ name, time }));
  }

  #find(name: string): number | undefined {
    return this.#connection.value("SELECT id FROM snapshots WHERE name = ?", name);
  }

  #require(name: string): number {
    const id = this.#find(name);
    if (id !== undefined) return id;
    const names = this.list().map((snapshot) => snapshot.name);
    throw new InputError(`there is no snapshot "${name}"${didYouMean(name, names)}`, { file: this.#connection.path });
  }

  take(name: string): void {
    const place = { file: this.#connection.path };
    if (name.trim() === "") throw new InputError("a snapshot needs a name", place);
    this.#transact(() => {
      if (this.#find(name) !== undefined) throw new InputError(`there is already a snapshot "${name}"`, place);
      const id = this.#connection.run(
        "INSERT INTO snapshots SELECT NULL, ?, ?, json_group_object(name, value), (SELECT hash FROM state) FROM settings",
        name,
        new Date().toISOString(),
      );
      this.#connection.run("INSERT INTO snapshot_views SELECT ?, * FROM views", id);
    });
  }

  /** Its views load lazily, as the project's do. */
  read(name: string): SnapshotContent {
    const { library, technologySource } = this.#connection.read(() =>
      readSnapshotCatalog(this.#connection, this.#revisions, this.#require(name)),
    );
    return { library, technologySource };
  }

  delete(name: string): void {
    this.#transact(() => {
      const id = this.#require(name);
      this.#connection.run("DELETE FROM snapshot_views WHERE snapshot = ?", id);
      this.#connection.run("DELETE FROM snapshots WHERE id = ?", id);
    });
  }
}
