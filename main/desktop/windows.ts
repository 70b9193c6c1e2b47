/**
 * The shell's windows and the services behind them.
 *
 * Invariant: a file has one service, shared by all its windows, which lives exactly as long as they do.
 */
import { basename } from "node:path";
import type { MenuCommand } from "./bridge.ts";
import type { ElectronApi, PageCall, Preventable, ShellWindow } from "./electron-api.ts";
import { createPageWindow, isSameOrigin } from "./page-window.ts";
import type { RunningService, ServiceStarter, Subject } from "./service-process.ts";

interface OpenDocument {
  readonly subject: Subject;
  service: RunningService;
}

export interface Page {
  readonly window: ShellWindow;
  document: OpenDocument;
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
    return isSameOrigin(senderFrame.url, page.document.service.url) ? page : undefined;
  }

  /** Raises a window that has the subject, or else shows it in place of an idle start screen, or in a new window. */
  async open(subject: Subject): Promise<void> {
    const { path } = subject;
    const showing = this.#pages.findLast(({ document }) => document.subject.path === path);
    if (showing) return this.raise(showing);
    if (this.#starting.has(path)) return;
    this.#starting.add(path);
    const service = await this.#start(subject).finally(() => this.#starting.delete(path));
    if (!service) return;
    const document = { subject, service };
    const { front } = this;
    if (front && front.document.subject.path === undefined && !front.busy) {
      const replaced = front.document;
      front.document = document;
      this.#release(replaced);
      this.#load(front, service.url);
    } else {
      this.#addPage(document, service.url);
    }
    this.#watch(document);
    if (path) this.#options.electron.app.addRecentDocument(path);
  }

  /** `place` is a query for the new window's address. */
  addWindow({ document }: Page, place = ""): void {
    const url = new URL(document.service.url);
    for (const [name, value] of new URLSearchParams(place)) url.searchParams.append(name, value);
    this.#addPage(document, url.href);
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
    for (const { document } of pages) document.service.stop();
  }

  #pagesOf(document: OpenDocument): Page[] {
    return this.#pages.filter((page) => page.document === document);
  }

  #release(document: OpenDocument): void {
    if (this.#pagesOf(document).length === 0) document.service.stop();
  }

  async #start(subject: Subject): Promise<RunningService | undefined> {
    try {
      return await this.#options.startService(subject);
    } catch (error) {
      const title = subject.path ? `${basename(subject.path)} could not be opened` : "Cuttle could not start";
      this.#options.electron.dialog.showErrorBox(title, (error as Error).message);
      return undefined;
    }
  }

  #load({ window }: Page, url: string): void {
    // A load fails when a later one replaces it, or when the service dies, which `#watch` explains.
    window.loadURL(url).catch(() => {});
  }

  #addPage(document: OpenDocument, url: string): void {
    const { electron, preload, onFrontChange } = this.#options;
    const window = createPageWindow(electron, {
      preload,
      serviceUrl: () => page.document.service.url,
      openSibling: (siblingUrl) => this.#addPage(page.document, siblingUrl),
    });
    const page: Page = { window, document, busy: false, commands: [] };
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
    this.#release(page.document);
    this.#options.onFrontChange();
  }

  /** True if the user takes the first of the two buttons. */
  #ask({ window }: Page, message: string, detail: string, buttons: [string, string], cancelId: 0 | 1): boolean {
    const question = { type: "warning" as const, message, detail, buttons, defaultId: 0, cancelId };
    return this.#options.electron.dialog.showMessageBoxSync(window, question) === 0;
  }

  #askBeforeClosing(page: Page, event: Preventable): void {
    if (!page.busy || this.#pagesOf(page.document).length > 1) return;
    const detail = "Closing the project's last window stops it.";
    if (!this.#ask(page, "A job is still running.", detail, ["Keep Running", "Stop and Close"], 0)) return;
    event.preventDefault();
    page.window.minimize();
  }

  #offerReload(page: Page, reason: string): void {
    if (reason === "clean-exit") return;
    const detail = `The cause given is "${reason}". The project and its jobs are not affected.`;
    if (this.#ask(page, "This window has stopped.", detail, ["Reload", "Close"], 1)) {
      this.#load(page, page.document.service.url);
    } else {
      page.window.close();
    }
  }

  /** Explains a service that ends while it has windows, and offers to start it again. */
  #watch(document: OpenDocument): void {
    void document.service.ended.then(async (cause) => {
      const pages = this.#pagesOf(document);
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
      const service = wanted ? await this.#start(document.subject) : undefined;
      if (!service) {
        for (const { window } of this.#pagesOf(document)) window.destroy();
        return;
      }
      document.service = service;
      for (const page of this.#pagesOf(document)) this.#load(page, service.url);
      this.#release(document);
      this.#watch(document);
    });
  }
}
