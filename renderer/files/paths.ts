/** Paths on the service's machine. One that is relative starts from the open document's folder. */
import type { PathEntry } from "../../main/service/protocol.ts";
import { ask } from "../service/client.ts";
import { useDocument } from "../stores/document.ts";
import { useSession } from "../stores/session.ts";

export function nameOfPath(path: string): string {
  return path.split(/[\\/]/).at(-1) ?? path;
}

export function homeFolder(): string {
  const path = useDocument.getState().summary?.path;
  return path === undefined ? "." : path.slice(0, -nameOfPath(path).length);
}

export function lookUpPath(path: string, from = homeFolder()): Promise<PathEntry> {
  return ask("/path", { query: { path, from } });
}

/** A bundled technology's name stays as it is, and a file's path is made absolute. */
export async function lookUpTechnology(typed: string): Promise<string> {
  if (useSession.getState().technologies.includes(typed)) return typed;
  const { kind, path } = await lookUpPath(typed);
  return kind === "missing" ? typed : path;
}

/** Where the project made from a layout file goes by default. */
export function projectPathFor(layout: string): string {
  return `${layout.replace(/(\.[^.\\/]+)?(\.gz)?$/i, "")}.cuttle`;
}
