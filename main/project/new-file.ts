/** Makes a project's file beside its place and then moves it there, so that it appears whole or not at all. */
import { randomBytes } from "node:crypto";
import {
  closeSync,
  existsSync,
  fsyncSync,
  linkSync,
  openSync,
  readdirSync,
  renameSync,
  rmSync,
  statSync,
} from "node:fs";
import { hostname } from "node:os";
import { dirname, join } from "node:path";
import { InputError } from "../../core/input-error.ts";
import { Connection } from "./connection.ts";
import { checksum } from "./content/chunks.ts";
import { explained } from "./failures.ts";

/** Another program got there first. */
export class AlreadyExists extends InputError {}

const SIDE_FILES = ["-wal", "-shm", "-journal"];

/** Names the machine, as a shared folder may hold the scratch files of processes that cannot be seen from here. */
function scratchPrefix(): string {
  return `.cuttle-new-${checksum(hostname()).slice(0, 8)}-`;
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== "ESRCH";
  }
}

/** Removes what imports that were killed have left in the folder. */
function sweepScratchFiles(folder: string): void {
  const prefix = scratchPrefix();
  try {
    for (const name of readdirSync(folder)) {
      const isOrphan = name.startsWith(prefix) && !isRunning(Number.parseInt(name.slice(prefix.length), 10));
      if (isOrphan) rmSync(join(folder, name), { force: true });
    }
  } catch {
    // Tidying is no reason to fail.
  }
}

function syncFolder(folder: string): void {
  try {
    const descriptor = openSync(folder, "r");
    try {
      fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
  } catch {
    // Windows and some network file systems cannot do this, and do not need it.
  }
}

function publish(scratch: string, path: string, replace: boolean): void {
  const refusal = new AlreadyExists("the file already exists", { file: path });
  if (!replace && existsSync(path)) throw refusal;
  // The log of an earlier file of this name would be replayed into the new one.
  for (const suffix of SIDE_FILES) rmSync(path + suffix, { force: true });
  try {
    // Unlike a rename, a link fails if the name has been taken meanwhile.
    if (replace) renameSync(scratch, path);
    else linkSync(scratch, path);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "EEXIST") throw refusal;
    renameSync(scratch, path);
  }
}

export function createProjectFile(path: string, replace: boolean, fill: (connection: Connection) => void): void {
  const folder = dirname(path);
  const scratch = join(folder, `${scratchPrefix()}${process.pid}-${randomBytes(4).toString("hex")}.tmp`);
  try {
    if (!existsSync(folder) || !statSync(folder).isDirectory()) {
      throw new InputError(`there is no folder ${folder}`, { file: path });
    }
    if (statSync(path, { throwIfNoEntry: false })?.isFile() === false) {
      throw new InputError("a project must be an ordinary file", { file: path });
    }
    sweepScratchFiles(folder);
    const connection = Connection.createAside(path, scratch);
    try {
      connection.write(() => fill(connection));
    } finally {
      connection.close();
    }
    publish(scratch, path, replace);
  } catch (error) {
    throw explained(error, path, true);
  } finally {
    if (existsSync(scratch)) rmSync(scratch);
  }
  syncFolder(folder);
}
