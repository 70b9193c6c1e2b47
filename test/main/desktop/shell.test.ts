import { writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { setImmediate as settle } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { describe, expect, test, vi } from "vitest";
import type { RunningService } from "../../../main/desktop/service-process.ts";
import { type ShellOptions, startShell } from "../../../main/desktop/shell.ts";
import { testFolder } from "../../support/processes.ts";
import { FakeElectron, isPrevented } from "./fake-electron.ts";

interface FakeService extends RunningService {
  stopped: boolean;
  die(cause: string): void;
}

interface Launch {
  readonly electron: FakeElectron;
  readonly services: FakeService[];
}

const [FOLDER, CHIP, OTHER] = [resolve("/chips"), resolve("/chips/chip.gds"), resolve("/chips/other.cuttle")];

async function launch(
  words: string[],
  more: Partial<ShellOptions> = {},
  before?: (fake: FakeElectron) => void,
): Promise<Launch> {
  const electron = new FakeElectron();
  const services: FakeService[] = [];
  const startService = async (): Promise<RunningService> => {
    const { promise: ended, resolve: die } = Promise.withResolvers<string>();
    const stop = (): void => {
      service.stopped = true;
      die("stopped");
    };
    const url = `http://127.0.0.1:${9000 + services.length}/#token=t`;
    const service: FakeService = { url, ended, die, stop, stopped: false };
    services.push(service);
    return service;
  };
  const jobs = [{ name: "drc", title: "Check rules", menu: "Verify" }];
  const argv = ["cuttle-desktop", ...words];
  before?.(electron);
  const started = startShell({
    electron,
    platform: "linux",
    argv,
    cwd: FOLDER,
    preload: "p.cjs",
    jobs,
    startService,
    ...more,
  });
  electron.app.emit("test-before-ready");
  electron.ready.resolve();
  await started;
  return { electron, services };
}

/** What each window's address asks it to show. */
function placesOf({ windows }: FakeElectron): Record<string, string>[] {
  return windows.map(({ url }) => Object.fromEntries(new URL(url).searchParams));
}

describe("starting", () => {
  test("each file named gets a service and a window; with none, the start screen does", async () => {
    const { electron, services } = await launch([
      "--no-sandbox",
      "--tech=scmos",
      "chip.gds",
      pathToFileURL(OTHER).href,
    ]);
    expect(placesOf(electron)).toEqual([CHIP, OTHER].map((file) => ({ file, tech: "scmos" })));
    expect(electron.windows.map(({ url }) => new URL(url).port)).toEqual(services.map(({ url }) => new URL(url).port));
    expect(placesOf((await launch([])).electron)).toEqual([{}]);
  });

  test("unpackaged, the application's folder is not taken for a file", async () => {
    const { electron } = await launch([".", "chip.gds"], {}, ({ app }) => Object.assign(app, { isPackaged: false }));
    expect(placesOf(electron)).toEqual([{ file: CHIP }]);
  });

  test("a file that macOS sends before Electron is ready waits its turn", async () => {
    const { electron } = await launch([], { platform: "darwin" }, ({ app }) =>
      app.on("test-before-ready", () => expect(isPrevented(app, "open-file", {}, CHIP)).toBe(true)),
    );
    expect(placesOf(electron)).toEqual([{ file: CHIP }]);
  });

  test("a file that cannot be opened leaves its window free for the next", async () => {
    const { electron } = await launch(["damaged.gds"]);
    const bridge = electron.bridgeOf(electron.windows[0]);
    await bridge.setFile(undefined);
    await bridge.openPath(CHIP);
    expect(placesOf(electron)).toEqual([{ file: CHIP }]);
  });

  test("a service that cannot start is explained", async () => {
    const { electron } = await launch(["chip.gds"], { startService: () => Promise.reject(new Error("No Node")) });
    expect(electron.dialog.showErrorBox).toHaveBeenCalledWith("Cuttle could not start", "No Node");
    expect(electron.app.quit).toHaveBeenCalled();
  });

  test("a second instance hands its files to the first, which raises a window that has them", async () => {
    const first = await launch(["chip.gds"]);
    const second = await launch(["chip.gds", "other.cuttle"], {}, ({ app }) =>
      app.requestSingleInstanceLock.mockReturnValue(false),
    );
    expect([second.services, second.electron.app.quit.mock.calls.length]).toEqual([[], 1]);
    first.electron.windows[0].minimize();
    first.electron.app.emit(
      "second-instance",
      {},
      [],
      "/",
      second.electron.app.requestSingleInstanceLock.mock.calls[0][0],
    );
    await settle();
    expect(placesOf(first.electron)).toEqual([{ file: CHIP }, { file: OTHER }]);
    expect(first.electron.windows.map(({ minimized }) => minimized)).toEqual([false, false]);
  });
});

describe("windows", () => {
  test("a project's windows share its service, which stops with the last; then the application quits", async () => {
    const { electron, services } = await launch(["chip.gds"]);
    await electron.bridgeOf(electron.windows[0]).newWindow("cell=a%26b");
    expect(placesOf(electron)[1]).toEqual({ cell: "a&b", file: CHIP });
    electron.windows[0].close();
    expect(services.map(({ stopped }) => stopped)).toEqual([false]);
    electron.windows[0].close();
    await settle();
    expect([services[0].stopped, electron.app.quit.mock.calls.length]).toEqual([true, 1]);
    expect(electron.dialog.showMessageBoxSync).not.toHaveBeenCalled();
  });

  test("on macOS it stays without windows, and the dock brings one back", async () => {
    const { electron } = await launch(["chip.gds"], { platform: "darwin" });
    electron.windows[0].close();
    await settle();
    expect(electron.app.quit).not.toHaveBeenCalled();
    expect(electron.menuItems("Verify")[0].enabled).toBe(false);
    electron.app.emit("activate");
    await settle();
    expect(electron.windows).toHaveLength(1);
  });

  test("a dropped file takes the start screen's place", async () => {
    const { electron, services } = await launch([]);
    const bridge = electron.bridgeOf(electron.windows[0]);
    expect(bridge.pathOfFile(new File([], ""))).toBeUndefined();
    await bridge.openPath(bridge.pathOfFile(new File([], "a.gds")) ?? "");
    expect(services).toMatchObject([{ stopped: false }]);
    expect(placesOf(electron)).toEqual([{ file: "/dropped/a.gds" }]);
  });

  test("a window that has turned to a sample is no longer the start screen", async () => {
    const { electron } = await launch([]);
    const bridge = electron.bridgeOf(electron.windows[0]);
    await bridge.setFile(OTHER);
    await bridge.openPath(CHIP);
    expect(placesOf(electron)).toEqual([{}, { file: CHIP }]);
  });

  test("running jobs keep the machine awake, and closing asks first", async () => {
    const { electron, services } = await launch(["chip.gds", "other.cuttle"]);
    const [chip, other] = electron.windows;
    for (const window of [chip, other]) await electron.bridgeOf(window).setBusy(true);
    await electron.bridgeOf(other).setBusy(false);
    chip.close();
    expect([electron.blockers.size, chip.minimized, services[0].stopped]).toEqual([1, true, false]);
    electron.dialog.showMessageBoxSync.mockReturnValue(1);
    chip.close();
    expect([electron.blockers.size, services[0].stopped]).toEqual([0, true]);
  });

  test("a service that dies is explained, and restarted or closed as the user chooses", async () => {
    const { electron, services } = await launch(["chip.gds"]);
    await electron.choose("Window", "New Window");
    await electron.bridgeOf(electron.windows[0]).setBusy(true);
    electron.windows[1].webContents.mainFrame.url = "http://127.0.0.1:9000/?token=old&file=f&cell=inv";
    services[0].die("It ran out of memory.");
    await settle();
    expect(electron.dialog.showMessageBoxSync.mock.calls[0][1].detail).toContain("It ran out of memory.");
    expect(electron.windows.map(({ url }) => new URL(url).port)).toEqual(["9001", "9001"]);
    expect(placesOf(electron)).toEqual([{ file: CHIP }, { file: "f", cell: "inv" }]);
    expect(electron.blockers.size).toBe(0);
    electron.dialog.showMessageBoxSync.mockReturnValue(1);
    services[1].die("Again.");
    await settle();
    expect(electron.windows).toEqual([]);
  });

  test("a page that crashes is offered a reload", async () => {
    const { electron } = await launch(["chip.gds"]);
    const { url } = electron.windows[0];
    const load = vi.spyOn(electron.windows[0], "loadURL");
    electron.windows[0].webContents.emit("render-process-gone", {}, { reason: "oom" });
    expect(load).toHaveBeenCalledWith(url);
  });
});

describe("menus and dialogs", () => {
  test("jobs and announced commands reach the front page as ids", async () => {
    const { electron } = await launch(["chip.gds", "other.cuttle"]);
    const heard: unknown[][] = [[], []];
    const bridges = electron.windows.map((window) => electron.bridgeOf(window));
    const stops = bridges.map((bridge, index) => bridge.onCommand((...message) => heard[index].push(...message)));
    await bridges[0].setMenuCommands([{ id: "view.fit", title: "Fit & centre", menu: "View", accelerator: "F2" }]);
    await electron.choose("Verify", "Check rules");
    electron.windows[0].focus();
    await electron.choose("View", "Fit && centre");
    stops[0]();
    await electron.choose("Verify", "Check rules");
    expect(heard).toEqual([["view.fit"], ["job.drc"]]);
  });

  test("dialogs start beside the open file, and a cancelled one gives nothing", async () => {
    const { electron } = await launch(["chip.gds"]);
    const bridge = electron.bridgeOf(electron.windows[0]);
    expect(await bridge.chooseFileToSave({ defaultPath: "chip.spice" })).toBeUndefined();
    expect(electron.dialog.showSaveDialog.mock.calls[0][0].defaultPath).toBe(join(FOLDER, "chip.spice"));
    electron.dialog.showOpenDialog.mockResolvedValue({ canceled: false, filePaths: [OTHER] });
    expect(await bridge.chooseFileToOpen()).toBe(OTHER);
    await electron.choose("File", "Open…");
    expect(placesOf(electron)[1]).toEqual({ file: OTHER });
  });
});

describe("security", () => {
  test("pages are sandboxed, get no permissions, and stay on their service", async () => {
    const { electron } = await launch(["chip.gds"]);
    const [{ options, webContents }] = electron.windows;
    expect(options.webPreferences).toMatchObject({ sandbox: true, contextIsolation: true, nodeIntegration: false });
    const answer = vi.fn();
    electron.session.defaultSession.setPermissionRequestHandler.mock.calls[0][0](webContents, "media", answer);
    expect(answer).toHaveBeenCalledWith(false);
    expect(electron.session.defaultSession.setPermissionCheckHandler.mock.calls[0][0](webContents, "usb")).toBe(false);

    const urls = [
      "http://127.0.0.1:9000/?cell=a",
      "http://127.0.0.1:9001/",
      "file:///chip.gds",
      "https://example.org/",
    ];
    expect(urls.map((url) => isPrevented(webContents, "will-frame-navigate", { url }))).toEqual([
      false,
      true,
      true,
      true,
    ]);
    for (const url of urls) expect(webContents.openWindow?.({ url })).toEqual({ action: "deny" });
    expect(electron.windows.slice(1).map(({ url }) => url)).toEqual([urls[0]]);
    expect(electron.shell.openExternal.mock.calls).toEqual([[urls[3]]]);
  });

  test("the shell answers only the top frame of its own page, and checks what it is sent", async () => {
    const { electron, services } = await launch(["chip.gds"]);
    const [window] = electron.windows;
    await expect(electron.bridgeOf(window).openPath("relative.gds")).rejects.toThrow("absolute");
    await expect(electron.bridgeOf(window, { url: window.url }).openPath(OTHER)).rejects.toThrow("own pages");
    await window.loadURL("https://example.org/");
    await expect(electron.bridgeOf(window).openPath(OTHER)).rejects.toThrow("own pages");
    expect(services).toHaveLength(1);
  });

  test("only a real PDF is handed to the system", async () => {
    const { electron } = await launch(["chip.gds"]);
    const print = (name: string, content: string): Promise<void> => {
      const path = join(testFolder(), name);
      writeFileSync(path, content);
      return electron.bridgeOf(electron.windows[0]).printPdf(path);
    };
    await expect(print("plot.sh", "%PDF-1.7")).rejects.toThrow("not a PDF");
    await expect(print("plot.pdf", "plain text")).rejects.toThrow("not a PDF");
    await print("plot.pdf", "%PDF-1.7");
    expect(electron.shell.openPath.mock.calls).toEqual([[expect.stringMatching(/plot\.pdf$/)]]);
  });
});
