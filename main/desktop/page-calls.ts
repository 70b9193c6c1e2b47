/** The shell's end of the bridge. It trusts neither who calls nor what is sent. */
import { open, realpath } from "node:fs/promises";
import { isAbsolute } from "node:path";
import { z } from "zod";
import type { ElectronApi } from "./electron-api.ts";
import { chooseFileToOpen, chooseFileToSave } from "./file-dialogs.ts";
import { channelOf, type ShellMethod } from "./page-bridge.ts";
import type { Page, Windows } from "./windows.ts";

const absolutePath = z.string().refine(isAbsolute, "The path must be absolute.");

const dialogOptions = z
  .object({
    title: z.string().optional(),
    defaultPath: z.string().optional(),
    filters: z.array(z.object({ name: z.string(), extensions: z.array(z.string()) })).optional(),
  })
  .default({});

const menuCommands = z.array(
  z.object({
    id: z.string(),
    title: z.string(),
    menu: z.string(),
    accelerator: z.string().optional(),
    enabled: z.boolean().optional(),
    checked: z.boolean().optional(),
    beginsGroup: z.boolean().optional(),
  }),
);

const PDF_SIGNATURE = "%PDF-";

/** The system runs whatever it is asked to open, so only a real PDF gets that far. */
async function printPdf({ shell }: ElectronApi, given: string): Promise<void> {
  const path = await realpath(given);
  const file = await open(path);
  const { buffer } = await file.read(Buffer.alloc(PDF_SIGNATURE.length)).finally(() => file.close());
  if (!/\.pdf$/i.test(path) || buffer.toString("latin1") !== PDF_SIGNATURE) throw new Error(`${given} is not a PDF`);
  const failure = await shell.openPath(path);
  if (failure) throw new Error(`No viewer opened ${given}: ${failure}`);
}

export function answerPageCalls(electron: ElectronApi, windows: Windows): void {
  const answers: Record<ShellMethod, (page: Page, sent: unknown) => unknown> = {
    chooseFileToOpen: (page, sent) => chooseFileToOpen(electron, dialogOptions.parse(sent), page.path),
    chooseFileToSave: (page, sent) => chooseFileToSave(electron, dialogOptions.parse(sent), page.path),
    openPath: (_page, sent) => windows.open({ path: absolutePath.parse(sent) }),
    setFile: (page, sent) => windows.setFile(page, absolutePath.optional().parse(sent)),
    newWindow: (page, sent) => windows.addWindow(page, z.string().optional().parse(sent)),
    setBusy: (page, sent) => windows.setBusy(page, z.boolean().parse(sent)),
    printPdf: (_page, sent) => printPdf(electron, absolutePath.parse(sent)),
    setMenuCommands: (page, sent) => windows.setCommands(page, menuCommands.parse(sent)),
  };
  for (const [method, answer] of Object.entries(answers)) {
    electron.ipcMain.handle(channelOf(method as ShellMethod), (call, sent) => {
      const page = windows.callerOf(call);
      if (!page) throw new Error("Only Cuttle's own pages may call the shell.");
      return answer(page, sent);
    });
  }
}
