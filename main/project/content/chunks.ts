/**
 * Chunks: the bounded, content-hashed pieces in which every column and list is stored. A packed chunk is a blob; a
 * chunk of rows is a hash that some rows in an ordinary table belong to.
 *
 * Invariant: a chunk's content never changes, equal content is stored once, and nothing is handed out unverified.
 */
import { hash as nodeHash } from "node:crypto";
import { HASH_BYTES } from "../../../core/cells/hash.ts";
import type { Connection } from "../connection.ts";
import { BYTE_CHUNKS, chunkEnds, ROW_CHUNKS, WORD_CHUNKS } from "./cut.ts";
import type { Row, RowTable } from "./row-tables.ts";

/** A chunk in its place in a column. */
export interface ChunkUse {
  readonly kind: string;
  /** The words, bytes or rows of that kind that come before it. */
  readonly start: number;
  readonly id: number;
  readonly hash: string;
}

export interface LoadedChunk extends ChunkUse {
  readonly data: Buffer | null;
}

/** Stored content does not match its hash. Whoever catches this knows which cell it belongs to. */
export class Damage extends Error {}

export function checksum(content: string | Uint8Array): string {
  return nodeHash("sha256", content, "hex").slice(0, HASH_BYTES * 2);
}

function rowsChecksum(kind: string, rows: readonly Row[]): string {
  return checksum(kind + JSON.stringify(rows));
}

export class Chunks {
  readonly #connection: Connection;
  /** Chunks that this connection has verified or written, and need not compare again. */
  readonly #sound = new Set<string>();
  /** The items of each chunk of rows, by the first. An edited list shares its other items, so most chunks are known. */
  readonly #runs = new WeakMap<object, { kind: string; run: readonly object[]; hash: string }>();

  constructor(connection: Connection) {
    this.#connection = connection;
  }

  /** After a rollback, which may have undone a repair. */
  forgetVerified(): void {
    this.#sound.clear();
  }

  #find(hash: string): number | undefined {
    return this.#connection.value<number>("SELECT id FROM chunks WHERE hash = unhex(?)", hash);
  }

  #insert(hash: string, data: Uint8Array | null): number {
    return this.#connection.run("INSERT INTO chunks (hash, data) VALUES (unhex(?), ?)", hash, data);
  }

  writePacked(kind: string, column: Int32Array | Uint8Array): ChunkUse[] {
    const ends = chunkEnds(column, column.BYTES_PER_ELEMENT === 1 ? BYTE_CHUNKS : WORD_CHUNKS);
    return ends.map((end, index) => {
      const start = index === 0 ? 0 : ends[index - 1];
      const { buffer, byteOffset, byteLength } = column.subarray(start, end);
      const data = Buffer.from(buffer, byteOffset, byteLength);
      const hash = checksum(data);
      const found = this.#find(hash);
      // Storing the same content again mends a damaged chunk.
      if (found !== undefined && !this.#sound.has(hash)) {
        this.#connection.run("UPDATE chunks SET data = ? WHERE id = ? AND data IS NOT ?", data, found, data);
      }
      this.#sound.add(hash);
      return { kind, start, hash, id: found ?? this.#insert(hash, data) };
    });
  }

  writeRows<Item extends object>(table: RowTable<Item>, items: readonly Item[]): ChunkUse[] {
    const words = new Int32Array(items.length);
    for (let at = 0; at < items.length; at++) words[at] = table.word(items[at]);
    const ends = chunkEnds(words, ROW_CHUNKS);
    return ends.map((end, index) => {
      const start = index === 0 ? 0 : ends[index - 1];
      const run = items.slice(start, end);
      return { kind: table.kind, start, ...(this.#unchanged(table, run) ?? this.#writeRun(table, run)) };
    });
  }

  #unchanged({ kind }: RowTable<unknown>, run: readonly object[]): Pick<ChunkUse, "id" | "hash"> | undefined {
    const known = this.#runs.get(run[0]);
    if (known?.kind !== kind || known.run.length !== run.length || !this.#sound.has(known.hash)) return undefined;
    const id = run.every((item, at) => item === known.run[at]) ? this.#find(known.hash) : undefined;
    return id === undefined ? undefined : { id, hash: known.hash };
  }

  #writeRun<Item extends object>(table: RowTable<Item>, run: readonly Item[]): Pick<ChunkUse, "id" | "hash"> {
    const rows = run.map(table.toRow);
    const hash = rowsChecksum(table.kind, rows);
    const found = this.#find(hash);
    const id = found ?? this.#insert(hash, null);
    const isWhole = found !== undefined && (this.#sound.has(hash) || this.#rows(table, id, hash) !== undefined);
    if (!isWhole) {
      if (found !== undefined) this.#connection.run(`DELETE FROM ${table.table} WHERE chunk = ?`, id);
      const insert = `INSERT INTO ${table.table} VALUES (?, ?${", ?".repeat(table.columns.length)})`;
      for (const [position, row] of rows.entries()) this.#connection.run(insert, id, position, ...row);
    }
    this.#sound.add(hash);
    this.#runs.set(run[0], { kind: table.kind, run, hash });
    return { id, hash };
  }

  /** A chunk's rows; nothing if they do not match `hash`. */
  #rows({ kind, table, columns }: RowTable<unknown>, chunk: number, hash: string): Row[] | undefined {
    const rows = this.#connection.rows<Row>(`SELECT ${columns} FROM ${table} WHERE chunk = ? ORDER BY position`, chunk);
    return rowsChecksum(kind, rows) === hash ? rows : undefined;
  }

  #damaged({ id, kind, hash }: ChunkUse): Damage {
    this.#sound.delete(hash);
    return new Damage(`chunk ${id}, of ${kind}, does not match its hash`);
  }

  /** The column `kind` among a part's chunks, in a buffer of its own. */
  readPacked(kind: string, chunks: readonly LoadedChunk[]): ArrayBuffer {
    const pieces: Buffer[] = [];
    for (const chunk of chunks) {
      if (chunk.kind !== kind) continue;
      if (!chunk.data || checksum(chunk.data) !== chunk.hash) throw this.#damaged(chunk);
      this.#sound.add(chunk.hash);
      pieces.push(chunk.data);
    }
    const bytes = new Uint8Array(pieces.reduce((length, piece) => length + piece.length, 0));
    let at = 0;
    for (const piece of pieces) {
      bytes.set(piece, at);
      at += piece.length;
    }
    return bytes.buffer;
  }

  readRows<Item extends object>(table: RowTable<Item>, chunks: readonly ChunkUse[]): Item[] {
    const items: Item[] = [];
    for (const chunk of chunks) {
      if (chunk.kind !== table.kind) continue;
      const rows = this.#rows(table, chunk.id, chunk.hash);
      if (!rows) throw this.#damaged(chunk);
      this.#sound.add(chunk.hash);
      const run = rows.map(table.fromRow);
      this.#runs.set(run[0], { kind: table.kind, run, hash: chunk.hash });
      items.push(...run);
    }
    return items;
  }
}
