/**
 * Installs the packages unless they already match the lockfile, so that `npm start` and `npm test` work on a fresh
 * clone. It runs before anything is installed, on Node 20, so it is plain JavaScript with no dependencies.
 */
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));

/** @type {(...path: string[]) => any} */
const readJson = (...path) => JSON.parse(readFileSync(join(root, ...path), "utf8"));

/** @returns {boolean} */
function isInstalled() {
  return Object.entries(readJson("package-lock.json").packages).every(([folder, { version, optional }]) => {
    if (folder === "") return true;
    return existsSync(join(root, folder, "package.json"))
      ? readJson(folder, "package.json").version === version
      : optional;
  });
}

if (!isInstalled()) {
  // The system's Node may be older than some packages ask for, but they all run on the Node 24 installed with them.
  // No package needs its install script, and the caller builds next.
  const command =
    "npm ci --ignore-scripts --include=dev --include=optional --no-engine-strict --no-audit --no-fund --loglevel=error";
  process.exitCode = spawnSync(command, { cwd: root, stdio: "inherit", shell: true }).status ?? 1;
}
