/** The application's life: one instance, the files that it is asked to open, its menus, and quitting. */
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { z } from "zod";
import type { ElectronApi } from "./electron-api.ts";
import { chooseFileToOpen } from "./file-dialogs.ts";
import { type MenuJob, menuTemplate } from "./menus.ts";
import { COMMAND_CHANNEL } from "./page-bridge.ts";
import { answerPageCalls } from "./page-calls.ts";
import { restrictPermissions } from "./page-window.ts";
import type { ServiceStarter } from "./service-process.ts";
import { type Subject, Windows } from "./windows.ts";

export interface ShellOptions {
  readonly electron: ElectronApi;
  readonly platform: NodeJS.Platform;
  readonly argv: readonly string[];
  readonly cwd: string;
  readonly preload: string;
  readonly jobs: readonly MenuJob[];
  readonly startService: ServiceStarter;
}

const launchSchema = z.object({ subjects: z.array(z.object({ path: z.string(), tech: z.string().optional() })) });

/** Unpackaged, the first word after the executable is the application's folder. */
function subjectsOf({ electron, argv, cwd }: ShellOptions): Subject[] {
  const named = argv.find((word) => word.startsWith("--tech="))?.slice("--tech=".length);
  const tech = named && existsSync(resolve(cwd, named)) ? resolve(cwd, named) : named;
  const words = argv.filter((word) => !word.startsWith("-")).slice(electron.app.isPackaged ? 1 : 2);
  return words.map((word) => ({ path: word.startsWith("file://") ? fileURLToPath(word) : resolve(cwd, word), tech }));
}

function showMenus({ electron, platform, jobs }: ShellOptions, windows: Windows): void {
  const template = menuTemplate({
    isMac: platform === "darwin",
    jobs,
    pageCommands: windows.front?.commands,
    sendCommand: (id) => windows.front?.window.webContents.send(COMMAND_CHANNEL, id),
    newWindow: () => (windows.front ? windows.addWindow(windows.front) : void windows.open({})),
    async openFile() {
      const path = await chooseFileToOpen(electron, {}, windows.front?.path);
      if (path) await windows.open({ path });
    },
  });
  electron.Menu.setApplicationMenu(electron.Menu.buildFromTemplate(template));
}

/** Call it before Electron is ready. Resolves once the first windows are open. */
export async function startShell(options: ShellOptions): Promise<void> {
  const { electron, platform, preload, startService } = options;
  const { app } = electron;
  const queued = subjectsOf(options);
  // A second instance's argv is reordered and its folder is another, so it sends absolute paths instead.
  if (!app.requestSingleInstanceLock({ subjects: queued })) return app.quit();

  const windows = new Windows({ electron, preload, startService, onFrontChange: () => showMenus(options, windows) });
  let isReady = false;
  const show = async (subjects: readonly Subject[]): Promise<void> => {
    if (!isReady) return void queued.push(...subjects);
    await Promise.all(subjects.map((subject) => windows.open(subject)));
    if (windows.isEmpty) await windows.open({});
    else if (subjects.length === 0 && windows.front) windows.raise(windows.front);
  };

  app.on("open-file", (event, path) => {
    event.preventDefault();
    void show([{ path }]);
  });
  app.on("second-instance", (_event, _argv, _folder, sent) => show(launchSchema.safeParse(sent).data?.subjects ?? []));
  app.on("activate", () => show([]));
  app.on("window-all-closed", () => {
    if (platform !== "darwin" && windows.isEmpty) app.quit();
  });
  app.on("will-quit", () => windows.stopAll());

  await app.whenReady();
  isReady = true;
  restrictPermissions(electron);
  answerPageCalls(electron, windows);
  showMenus(options, windows);
  await show(queued);
  if (windows.isEmpty) app.quit();
}
