/** Electron's entry. Only this file and the preload import Electron, and Node never loads either. */
import { join } from "node:path";
import { app, BrowserWindow, dialog, ipcMain, Menu, powerSaveBlocker, session, shell } from "electron";
import { findPackagedNode } from "../cli/packaged-node.cjs";
import { JOBS } from "../jobs/jobs.ts";
import { packageRoot } from "../package-root.ts";
import type { ElectronApi } from "./electron-api.ts";
import { serviceStarter } from "./service-process.ts";
import { startShell } from "./shell.ts";

const electron: ElectronApi<BrowserWindow, Menu> = {
  app,
  BrowserWindow,
  dialog,
  ipcMain,
  Menu,
  powerSaveBlocker,
  session,
  shell,
};

const bundles = join(packageRoot(), "dist", "node");
const node = process.env.CUTTLE_NODE || findPackagedNode(packageRoot()) || "node";

// Not awaited: Electron becomes ready only after this module has finished loading.
startShell({
  electron,
  platform: process.platform,
  argv: process.argv,
  cwd: process.cwd(),
  preload: join(bundles, "preload.cjs"),
  jobs: JOBS,
  startService: serviceStarter(node, join(bundles, "cli.cjs")),
}).catch((error: Error) => {
  dialog.showErrorBox("Cuttle could not start", error.stack ?? error.message);
  app.quit();
});
