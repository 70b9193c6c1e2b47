/** One window on a service's page, sandboxed and kept from going anywhere else. */
import type { ElectronApi, Preventable, ShellWindow } from "./electron-api.ts";

export function isSameOrigin(url: string, serviceUrl: string): boolean {
  return URL.parse(url)?.origin === new URL(serviceUrl).origin;
}

export interface PageWindowOptions {
  readonly preload: string;
  /** Asked each time, since a restarted service has another port. */
  serviceUrl(): string;
  /** The page wants one more window on the same service. */
  openSibling(url: string): void;
}

export function createPageWindow(electron: ElectronApi, options: PageWindowOptions): ShellWindow {
  const window = new electron.BrowserWindow({
    width: 1500,
    height: 950,
    minWidth: 720,
    minHeight: 480,
    title: "Cuttle",
    backgroundColor: "#1b1d21",
    webPreferences: {
      preload: options.preload,
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      // It would fetch dictionaries.
      spellcheck: false,
    },
  });
  const { webContents } = window;
  const stayHome = (event: Preventable & { url: string }): void => {
    if (!isSameOrigin(event.url, options.serviceUrl())) event.preventDefault();
  };
  webContents.on("will-frame-navigate", stayHome);
  webContents.on("will-redirect", stayHome);
  webContents.on("will-attach-webview", (event) => event.preventDefault());
  webContents.setWindowOpenHandler(({ url }) => {
    if (isSameOrigin(url, options.serviceUrl())) options.openSibling(url);
    else if (URL.parse(url)?.protocol === "https:") void electron.shell.openExternal(url);
    return { action: "deny" };
  });
  return window;
}

/** The page needs no permission but to copy text. */
export function restrictPermissions({ session }: ElectronApi): void {
  const isAllowed = (permission: string): boolean => permission === "clipboard-sanitized-write";
  session.defaultSession.setPermissionCheckHandler((_page, permission) => isAllowed(permission));
  session.defaultSession.setPermissionRequestHandler((_page, permission, answer) => answer(isAllowed(permission)));
}
