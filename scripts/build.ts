/**
 * Builds `dist/`. Node strips no types inside `node_modules`, so an installed Cuttle runs from these bundles.
 *
 *     dist/node    cli.js, worker.js, job-thread.js, api.js, desktop.js, preload.cjs and their chunks
 *     dist/ui      the interface
 *     dist/types   the API's declarations
 */
import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { join } from "node:path";
import react from "@vitejs/plugin-react";
import { build, type InlineConfig } from "vite";
import { packageRoot } from "../main/package-root.ts";

const root = packageRoot();
const dist = join(root, "dist");
const common = { configFile: false, logLevel: "warn", publicDir: false, envDir: false } satisfies InlineConfig;
/** Electron is supplied by its host, and the other two load files of their own. */
const ssr = { noExternal: true, external: ["electron", "piscina", "better-sqlite3"] } satisfies InlineConfig["ssr"];
const license = { fileName: "third-party-licences.md" };

async function buildNode(): Promise<void> {
  const input = {
    cli: "main/cli/main.ts",
    worker: "native-workers/worker.ts",
    "job-thread": "main/service/job-thread.ts",
    api: "main/api.ts",
    desktop: "main/desktop/main.ts",
  };
  const output = { entryFileNames: "[name].js", chunkFileNames: "[name]-[hash].js" };
  // No chunk may import an entry for a module that they share, since importing an entry runs it.
  const entries = { input, output, preserveEntrySignatures: "strict" } as const;
  const options = { ssr: true, target: "node24", outDir: join(dist, "node") };
  await build({ ...common, root, ssr, build: { ...options, license, rolldownOptions: entries } });
  const preload = {
    input: "main/desktop/preload.ts",
    output: { format: "cjs", entryFileNames: "preload.cjs" },
  } as const;
  await build({ ...common, root, ssr, build: { ...options, emptyOutDir: false, rolldownOptions: preload } });
}

async function buildInterface(): Promise<void> {
  await build({
    ...common,
    root: join(root, "renderer"),
    plugins: [react()],
    // It is loaded from the same machine, so the size of a chunk hardly matters.
    build: { outDir: join(dist, "ui"), emptyOutDir: true, chunkSizeWarningLimit: 4000, license },
  });
}

function buildTypes(): void {
  rmSync(join(dist, "types"), { recursive: true, force: true });
  const tsc = join(root, "node_modules", "typescript", "bin", "tsc");
  execFileSync(process.execPath, [tsc, "-p", join(root, "tsconfig.api.json")], { stdio: "inherit" });
}

const PARTS: Readonly<Record<string, () => unknown>> = { node: buildNode, ui: buildInterface, types: buildTypes };

const asked = process.argv.slice(2);
for (const part of asked.length > 0 ? asked : Object.keys(PARTS)) {
  if (!Object.hasOwn(PARTS, part)) throw new Error(`no part "${part}"; there are ${Object.keys(PARTS).join(", ")}`);
  await PARTS[part]();
}
