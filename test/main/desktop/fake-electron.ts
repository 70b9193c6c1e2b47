/** A stand-in for Electron that records what the shell asks of it, and lets a test play the user and the system. */
import { EventEmitter } from "node:events";
import type * as Electron from "electron";
import { vi } from "vitest";
import type { DesktopBridge } from "../../../main/desktop/bridge.ts";
import type { ElectronApi, PageCall } from "../../../main/desktop/electron-api.ts";
import { createBridge } from "../../../main/desktop/page-bridge.ts";

type MenuItem = Electron.MenuItemConstructorOptions;
type Api = ElectronApi<FakeWindow, MenuItem[]>;

/** Emits an event that can be prevented, and tells whether it was. */
export function isPrevented(emitter: EventEmitter, name: string, fields: object = {}, ...rest: unknown[]): boolean {
  const preventDefault = vi.fn();
  emitter.emit(name, { ...fields, preventDefault }, ...rest);
  return preventDefault.mock.calls.length > 0;
}

class FakeContents extends EventEmitter {
  readonly mainFrame = { url: "" };
  /** What `ipcRenderer` listens to. */
  readonly messages = new EventEmitter();
  openWindow: ((details: { url: string }) => { action: "deny" }) | undefined;

  getURL(): string {
    return this.mainFrame.url;
  }

  send(channel: string, message: string): void {
    this.messages.emit(channel, { sender: this }, message);
  }

  setWindowOpenHandler(handler: (details: { url: string }) => { action: "deny" }): void {
    this.openWindow = handler;
  }
}

export class FakeWindow extends EventEmitter {
  readonly webContents = new FakeContents();
  readonly options: Electron.BrowserWindowConstructorOptions;
  minimized = false;

  constructor(options: Electron.BrowserWindowConstructorOptions) {
    super();
    this.options = options;
  }

  get url(): string {
    return this.webContents.mainFrame.url;
  }

  async loadURL(url: string): Promise<void> {
    this.webContents.mainFrame.url = url;
  }

  isMinimized = (): boolean => this.minimized;
  focus = (): void => void this.emit("focus");
  destroy = (): void => void this.emit("closed");

  minimize(): void {
    this.minimized = true;
  }

  restore(): void {
    this.minimized = false;
  }

  close(): void {
    if (!isPrevented(this, "close")) this.destroy();
  }
}

export class FakeElectron implements Api {
  windows: FakeWindow[] = [];
  menu: MenuItem[] = [];
  readonly blockers = new Set<number>();
  readonly ready = Promise.withResolvers<void>();
  readonly #handlers = new Map<string, (call: PageCall, argument: unknown) => unknown>();

  readonly app = Object.assign(new EventEmitter(), {
    isPackaged: true,
    quit: vi.fn(),
    addRecentDocument: vi.fn(),
    getPath: (): string => "/documents",
    requestSingleInstanceLock: vi.fn<Electron.App["requestSingleInstanceLock"]>(() => true),
    whenReady: (): Promise<void> => this.ready.promise,
  });

  readonly BrowserWindow: Api["BrowserWindow"];

  readonly Menu: Api["Menu"] = {
    buildFromTemplate: (template) => template,
    setApplicationMenu: (menu) => {
      this.menu = menu;
    },
  };

  readonly dialog = {
    showErrorBox: vi.fn<Api["dialog"]["showErrorBox"]>(),
    showMessageBoxSync: vi.fn<Api["dialog"]["showMessageBoxSync"]>(() => 0),
    showOpenDialog: vi.fn<Api["dialog"]["showOpenDialog"]>(async () => ({ canceled: true, filePaths: [] })),
    showSaveDialog: vi.fn<Api["dialog"]["showSaveDialog"]>(async () => ({ canceled: true, filePath: "" })),
  };

  readonly ipcMain: Api["ipcMain"] = { handle: (channel, handler) => void this.#handlers.set(channel, handler) };

  readonly powerSaveBlocker: Api["powerSaveBlocker"] = {
    start: () => this.blockers.add(this.blockers.size).size - 1,
    stop: (id) => this.blockers.delete(id),
  };

  readonly session = {
    defaultSession: {
      setPermissionCheckHandler: vi.fn<Api["session"]["defaultSession"]["setPermissionCheckHandler"]>(),
      setPermissionRequestHandler: vi.fn<Api["session"]["defaultSession"]["setPermissionRequestHandler"]>(),
    },
  };

  readonly shell = {
    openExternal: vi.fn<Electron.Shell["openExternal"]>(),
    openPath: vi.fn<Electron.Shell["openPath"]>(async () => ""),
  };

  constructor() {
    const adopt = (window: FakeWindow): void => this.#adopt(window);
    this.BrowserWindow = class extends FakeWindow {
      constructor(options: Electron.BrowserWindowConstructorOptions) {
        super(options);
        adopt(this);
      }
    };
  }

  /** The real preload's bridge, as a frame of this window has it. */
  bridgeOf({ webContents }: FakeWindow, senderFrame: { url: string } = webContents.mainFrame): DesktopBridge {
    const invoke = async (channel: string, sent: unknown): Promise<unknown> =>
      this.#handlers.get(channel)?.({ sender: webContents, senderFrame }, structuredClone(sent));
    const ipcRenderer = Object.assign(webContents.messages, { invoke });
    const webUtils = { getPathForFile: ({ name }: File): string => (name ? `/dropped/${name}` : "") };
    return createBridge({ ipcRenderer, webUtils }, "linux");
  }

  menuItems(menu: string): MenuItem[] {
    return this.menu.find(({ label }) => label === menu)?.submenu as MenuItem[];
  }

  async choose(menu: string, entry: string): Promise<void> {
    const item = this.menuItems(menu).find(({ label }) => label === entry);
    if (!item?.click) throw new Error(`no entry ${entry} in ${menu}`);
    await (item.click as () => unknown)();
  }

  #adopt(window: FakeWindow): void {
    this.windows.push(window);
    window.on("closed", () => {
      this.windows = this.windows.filter((other) => other !== window);
      if (this.windows.length === 0) queueMicrotask(() => this.app.emit("window-all-closed"));
    });
  }
}
