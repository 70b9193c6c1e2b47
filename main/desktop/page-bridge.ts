/** The page's end of the bridge: each method is one named message, and nothing of Electron itself is passed on. */
import type { DesktopBridge } from "./bridge.ts";

export const COMMAND_CHANNEL = "cuttle:command";

/** The methods that the shell answers. */
export type ShellMethod = Exclude<keyof DesktopBridge, "platform" | "pathOfFile" | "onCommand">;

export function channelOf(method: ShellMethod): string {
  return `cuttle:${method}`;
}

type CommandListener = (event: unknown, id: string) => void;

export interface PreloadApi {
  readonly ipcRenderer: {
    invoke(channel: string, argument: unknown): Promise<unknown>;
    on(channel: string, listener: CommandListener): unknown;
    off(channel: string, listener: CommandListener): unknown;
  };
  readonly webUtils: { getPathForFile(file: File): string };
}

export function createBridge({ ipcRenderer, webUtils }: PreloadApi, platform: string): DesktopBridge {
  const relay = <Method extends ShellMethod>(method: Method): DesktopBridge[Method] =>
    ((argument: unknown) => ipcRenderer.invoke(channelOf(method), argument)) as DesktopBridge[Method];
  return {
    platform,
    chooseFileToOpen: relay("chooseFileToOpen"),
    chooseFileToSave: relay("chooseFileToSave"),
    openPath: relay("openPath"),
    setFile: relay("setFile"),
    newWindow: relay("newWindow"),
    setBusy: relay("setBusy"),
    printPdf: relay("printPdf"),
    setMenuCommands: relay("setMenuCommands"),
    pathOfFile: (file) => webUtils.getPathForFile(file) || undefined,
    onCommand(listener) {
      const withoutEvent: CommandListener = (_event, id) => listener(id);
      ipcRenderer.on(COMMAND_CHANNEL, withoutEvent);
      return () => void ipcRenderer.off(COMMAND_CHANNEL, withoutEvent);
    },
  };
}
