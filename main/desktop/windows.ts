/**
 * The shell's windows and the services behind them.
 *
 * Invariant: a file has one service, shared by all its windows, which lives exactly as long as they do.
 */
import type { MenuCommand } from "./bridge.ts";
import type { ElectronApi, PageCall, Preventable, ShellWindow } from "./electron-api.ts";
import { createPageWindow, isSameOrigin } from "./page-window.ts";
import type { RunningService, ServiceStarter } from "./service-process.ts";

/** What a window is to show: a file, or the start screen. */
export interface Subject {
  readonly path?: string;
  readonly tech?: string;
}

/** Stays the same when its service is started again. */
interface Host {
  service: RunningService;
}

export interface Page {
  readonly window: ShellWindow;
  readonly host: Host;
  /** The file that it shows, or is opening. */
  path: string | undefined;
  busy: boolean;
  commands: readonly MenuCommand[];
}

export interface WindowsOptions {
  readonly electron: ElectronApi;
  readonly preload: string;
  readonly startService: ServiceStarter;
  /** The front window, or its commands, changed. */
  onFrontChange(): void;
}

/** The page opens the file that its address names, so that it can show progress, be cancelled and explain a failure. */
function addressAt({ url }: RunningService, place: URLSearchParams): string {
  const address = new URL(url);
  for (const [name, value] of place) address.searchParams.append(name, value);
  return address.href;
}

export class Windows {
  readonly #options: WindowsOptions;
  /** The front one is last. */
  #pages: Page[] = [];
  readonly #starting = new Set<string | undefined>();
  #powerBlocker: number | undefined;

  constructor(options: WindowsOptions) {
    this.#options = options;
  }

  get front(): Page | undefined {
    return this.#pages.at(-1);
  }

  /** True if there is no window, and none on its way. */
  get isEmpty(): boolean {
    return this.#pages.length + this.#starting.size === 0;
  }

  /** The page behind a call, provided that it is the top frame of one of our windows, showing its service. */
  callerOf({ sender, senderFrame }: PageCall): Page | undefined {
    const page = this.#pages.find(({ window }) => window.webContents === sender);
    if (!page || senderFrame !== page.window.webContents.mainFrame) return undefined;
    return isSameOrigin(senderFrame.url, page.host.service.url) ? page : undefined;
  }

  /** Raises a window that has the subject, or else shows it in place of an idle start screen, or in a new window. */
  async open(subject: Subject): Promise<void> {
    const { path, tech } = subject;
    const showing = this.#pages.findLast((page) => page.path === path);
    if (showing) return this.raise(showing);
    const place = new URLSearchParams({ ...(path && { file: path }), ...(tech && { tech }) });
    const { front } = this;
    if (front && front.path === undefined && !front.busy) {
      front.path = path;
      return this.#load(front, addressAt(front.host.service, place));
    }
    if (this.#starting.has(path)) return;
    this.#starting.add(path);
    const service = await this.#start().finally(() => this.#starting.delete(path));
    if (!service) return;
    const host = { service };
    this.#addPage(host, addressAt(service, place));
    this.#watch(host);
  }

  /** `place` is a query for the new window's address. */
  addWindow({ host, path }: Page, place = ""): void {
    const query = new URLSearchParams(place);
    if (path) query.set("file", path);
    this.#addPage(host, addressAt(host.service, query));
  }

  setFile(page: Page, path: string | undefined): void {
    page.path = path;
    if (path) this.#options.electron.app.addRecentDocument(path);
  }

  raise({ window }: Page): void {
    if (window.isMinimized()) window.restore();
    window.focus();
  }

  setBusy(page: Page, busy: boolean): void {
    page.busy = busy;
    const { powerSaveBlocker } = this.#options.electron;
    if (this.#pages.some((other) => other.busy)) {
      this.#powerBlocker ??= powerSaveBlocker.start("prevent-app-suspension");
    } else if (this.#powerBlocker !== undefined) {
      powerSaveBlocker.stop(this.#powerBlocker);
      this.#powerBlocker = undefined;
    }
  }

  setCommands(page: Page, commands: readonly MenuCommand[]): void {
    page.commands = commands;
    if (page === this.front) this.#options.onFrontChange();
  }

  stopAll(): void {
    const pages = this.#pages;
    this.#pages = [];
    for (const { host } of pages) host.service.stop();
  }

  #pagesOf(host: Host): Page[] {
    return this.#pages.filter((page) => page.host === host);
  }

  #release(host: Host): void {
    if (this.#pagesOf(host).length === 0) host.service.stop();
  }

  async #start(): Promise<RunningService | undefined> {
    try {
      return await this.#options.startService();
    } catch (error) {
      this.#options.electron.dialog.showErrorBox("Cuttle could not start", (error as Error).message);
      return undefined;
    }
  }

  #load({ window }: Page, url: string): void {
    // A load fails when a later one replaces it, or when the service dies, which `#watch` explains.
    window.loadURL(url).catch(() => {});
  }

  /** Loads the page anew, at the place that its address holds. */
  #resume(page: Page): void {
    const place = new URLSearchParams(URL.parse(page.window.webContents.getURL())?.search);
    place.delete("token");
    this.#load(page, addressAt(page.host.service, place));
  }

  #addPage(host: Host, url: string): void {
    const { electron, preload, onFrontChange } = this.#options;
    const window = createPageWindow(electron, {
      preload,
      serviceUrl: () => page.host.service.url,
      openSibling: (siblingUrl) => this.#addPage(page.host, siblingUrl),
    });
    const path = URL.parse(url)?.searchParams.get("file") ?? undefined;
    const page: Page = { window, host, path, busy: false, commands: [] };
    this.#pages.push(page);
    window.on("focus", () => {
      this.#pages = [...this.#pages.filter((other) => other !== page), page];
      onFrontChange();
    });
    window.on("close", (event) => this.#askBeforeClosing(page, event));
    window.on("closed", () => this.#forget(page));
    window.webContents.on("render-process-gone", (_event, { reason }) => this.#offerReload(page, reason));
    this.#load(page, url);
    onFrontChange();
  }

  #forget(page: Page): void {
    this.#pages = this.#pages.filter((other) => other !== page);
    this.setBusy(page, false);
    this.#release(page.host);
    this.#options.onFrontChange();
  }

  /** True if the user takes the first of the two buttons. */
  #ask({ window }: Page, message: string, detail: string, buttons: [string, string], cancelId: 0 | 1): boolean {
    const question = { type: "warning" as const, message, detail, buttons, defaultId: 0, cancelId };
    return this.#options.electron.dialog.showMessageBoxSync(window, question) === 0;
  }

  #askBeforeClosing(page: Page, event: Preventable): void {
    if (!page.busy || this.#pagesOf(page.host).length > 1) return;
    const detail = "Closing the project's last window stops it.";
    if (!this.#ask(page, "A job is still running.", detail, ["Keep Running", "Stop and Close"], 0)) return;
    event.preventDefault();
    page.window.minimize();
  }

  #offerReload(page: Page, reason: string): void {
    if (reason === "clean-exit") return;
    const detail = `The cause given is "${reason}". The project and its jobs are not affected.`;
    if (this.#ask(page, "This window has stopped.", detail, ["Reload", "Close"], 1)) {
      this.#resume(page);
    } else {
      page.window.close();
    }
  }

  /** Explains a service that ends while it has windows, and offers to start it again. */
  #watch(host: Host): void {
    void host.service.ended.then(async (cause) => {
      const pages = this.#pagesOf(host);
      if (pages.length === 0) return;
      for (const page of pages) this.setBusy(page, false);
      const detail = `${cause}\n\nEvery finished change is in the project. Jobs that were running have stopped.`;
      const wanted = this.#ask(
        pages[pages.length - 1],
        "Cuttle's service has stopped.",
        detail,
        ["Restart", "Close"],
        1,
      );
      const service = wanted ? await this.#start() : undefined;
      if (!service) {
        for (const { window } of this.#pagesOf(host)) window.destroy();
        return;
      }
      host.service = service;
      for (const page of this.#pagesOf(host)) this.#resume(page);
      this.#release(host);
      this.#watch(host);
    });
  }
}
