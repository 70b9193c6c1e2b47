/** Where the package's own files (`tech/`, `projects/`, `dist/`) lie, whether it runs from source or from a bundle. */
import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";

let root: string | undefined;

export function packageRoot(): string {
  if (root) return root;
  let folder = import.meta.dirname;
  while (!existsSync(join(folder, "package.json"))) {
    if (dirname(folder) === folder) throw new Error(`no package.json above ${import.meta.dirname}`);
    folder = dirname(folder);
  }
  // Only Electron can read inside an archive, and every file that we open is unpacked beside it.
  root = folder.replace(/app\.asar$/, "app.asar.unpacked");
  return root;
}

export function packageVersion(): string {
  return JSON.parse(readFileSync(join(packageRoot(), "package.json"), "utf8")).version;
}

export function isBundled(): boolean {
  return !import.meta.filename.endsWith(".ts");
}

/** The file that Node runs for an entry point: its source when we run from source, and otherwise its bundle. */
export function entryFile(source: string, bundle: string): string {
  return isBundled() ? join(packageRoot(), "dist", "node", bundle) : join(packageRoot(), source);
}
