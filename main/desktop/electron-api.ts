/**
 * The part of Electron that the shell uses. The shell is handed it, and never imports it, so that its logic runs in
 * tests against a fake. The compiler checks both the real module and the fake against this type.
 */
import type * as Electron from "electron";

export interface Preventable {
  preventDefault(): void;
}

export interface PageContents {
  readonly mainFrame: { readonly url: string };
  getURL(): string;
  send(channel: string, message: string): void;
  setWindowOpenHandler(handler: (details: { url: string }) => { action: "deny" }): void;
  on(event: "will-frame-navigate", listener: (event: Preventable & { url: string }) => void): unknown;
  on(event: "will-redirect", listener: (event: Preventable & { url: string }) => void): unknown;
  on(event: "will-attach-webview", listener: (event: Preventable) => void): unknown;
  on(event: "render-process-gone", listener: (event: unknown, details: { reason: string }) => void): unknown;
}

export interface ShellWindow
  extends Pick<
    Electron.BrowserWindow,
    "close" | "destroy" | "focus" | "isMinimized" | "loadURL" | "minimize" | "restore"
  > {
  readonly webContents: PageContents;
  on(event: "close", listener: (event: Preventable) => void): unknown;
  on(event: "closed", listener: () => void): unknown;
  on(event: "focus", listener: () => void): unknown;
}

export interface PageCall {
  readonly sender: unknown;
  readonly senderFrame: { readonly url: string } | null;
}

export interface ShellApp
  extends Pick<Electron.App, "addRecentDocument" | "isPackaged" | "quit" | "requestSingleInstanceLock" | "whenReady"> {
  getPath(name: "documents"): string;
  on(event: "open-file", listener: (event: Preventable, path: string) => void): unknown;
  on(
    event: "second-instance",
    listener: (event: unknown, argv: string[], folder: string, launch: unknown) => void,
  ): unknown;
  on(event: "activate", listener: () => void): unknown;
  on(event: "window-all-closed", listener: () => void): unknown;
  on(event: "will-quit", listener: () => void): unknown;
}

/** `Window` and `Menu` are the implementation's own classes, which the shell only hands back to it. */
export interface ElectronApi<Window extends ShellWindow = ShellWindow, Menu = unknown> {
  readonly app: ShellApp;
  readonly BrowserWindow: new (options: Electron.BrowserWindowConstructorOptions) => Window;
  readonly Menu: {
    buildFromTemplate(template: Electron.MenuItemConstructorOptions[]): Menu;
    setApplicationMenu(menu: Menu): void;
  };
  readonly dialog: {
    showErrorBox(title: string, content: string): void;
    showMessageBoxSync(window: Window, options: Electron.MessageBoxSyncOptions): number;
    showOpenDialog(options: Electron.OpenDialogOptions): Promise<Electron.OpenDialogReturnValue>;
    showSaveDialog(options: Electron.SaveDialogOptions): Promise<Electron.SaveDialogReturnValue>;
  };
  readonly ipcMain: { handle(channel: string, listener: (call: PageCall, argument: unknown) => unknown): void };
  readonly powerSaveBlocker: Pick<Electron.PowerSaveBlocker, "start" | "stop">;
  readonly session: {
    readonly defaultSession: {
      setPermissionCheckHandler(handler: (page: unknown, permission: string) => boolean): void;
      setPermissionRequestHandler(
        handler: (page: unknown, permission: string, answer: (granted: boolean) => void) => void,
      ): void;
    };
  };
  readonly shell: Pick<Electron.Shell, "openExternal" | "openPath">;
}
