/** Marker files on disk. */
import { InputError } from "../../../core/input-error.ts";
import type { ReadMarkers } from "../../../native-workers/markers/read-lyrdb.ts";
import type { MarkerFile } from "../../../native-workers/markers/write-lyrdb.ts";
import { writeFileAtomically } from "../../files/atomic.ts";

export function requireMarkerFileName(path: string | undefined): void {
  if (path === undefined || /\.lyrdb$/i.test(path)) return;
  throw new InputError("markers are written as .lyrdb; --json gives them as JSON", { file: path });
}

export async function writeMarkerFile(path: string, content: MarkerFile): Promise<void> {
  const { writeLyrdb } = await import("../../../native-workers/markers/write-lyrdb.ts");
  await writeFileAtomically(path, writeLyrdb(content));
}

export async function readMarkerFile(path: string): Promise<ReadMarkers> {
  const { readInputText } = await import("../../files/input-files.ts");
  const { readLyrdb } = await import("../../../native-workers/markers/read-lyrdb.ts");
  return readLyrdb(readInputText(path), path);
}
