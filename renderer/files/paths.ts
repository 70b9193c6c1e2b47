/** Paths on the service's machine. One that is relative starts from the open document's folder. */
import type { PathEntry } from "../../main/service/protocol.ts";
import { ask } from "../service/client.ts";
import { useDocument } from "../stores/document.ts";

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

/** Where the project made from a layout file goes by default. */
export function projectPathFor(layout: string): string {
  return `${layout.replace(/(\.[^.\\/]+)?(\.gz)?$/i, "")}.cuttle`;
}
