/** Has Electron's package download its binary, once, for `npm start`. Without it, Cuttle opens in the browser. */
import { spawnSync } from "node:child_process";
import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { findElectronBinary, findElectronPackage, hasDisplay } from "../main/cli/electron-binary.ts";
import { packageRoot } from "../main/package-root.ts";

const PATIENCE_MILLISECONDS = 300_000;

const folder = findElectronPackage(packageRoot());
if (folder && hasDisplay() && !findElectronBinary(packageRoot())) {
  // Remembered, so that a machine without a network does not wait at every start.
  const failed = join(folder, ".download-failed");
  if (!existsSync(failed)) {
    console.error("Downloading Electron…");
    const options = { stdio: "ignore", timeout: PATIENCE_MILLISECONDS } as const;
    if (spawnSync(process.execPath, [join(folder, "install.js")], options).status !== 0) writeFileSync(failed, "");
  }
  if (existsSync(failed)) console.error("Electron could not be downloaded; `npx install-electron` tries again.");
}
