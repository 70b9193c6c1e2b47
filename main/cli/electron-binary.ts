/** Finds Electron without importing it, which under Node would start a download. */
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";

/** The folder of the `electron` package that the package at `root` would load. */
export function findElectronPackage(root: string): string | undefined {
  const folders = createRequire(join(root, "package.json")).resolve.paths("electron") ?? [];
  return folders.map((folder) => join(folder, "electron")).find((folder) => existsSync(join(folder, "package.json")));
}

/** `CUTTLE_ELECTRON` names another. */
export function findElectronBinary(root: string): string | undefined {
  if (process.env.CUTTLE_ELECTRON) return process.env.CUTTLE_ELECTRON;
  const folder = findElectronPackage(root);
  if (!folder || !existsSync(join(folder, "path.txt"))) return undefined;
  const binary = join(folder, "dist", readFileSync(join(folder, "path.txt"), "utf8").trim());
  return existsSync(binary) ? binary : undefined;
}

export function hasDisplay(): boolean {
  return process.platform !== "linux" || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);
}
