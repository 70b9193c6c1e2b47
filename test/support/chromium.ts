/** A headless Chromium for tests: the one that is installed, or else one that Playwright downloads. */
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { homedir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { type Browser, chromium } from "playwright-core";

const COMMANDS = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome", "microsoft-edge"];

const FLAGS = [
  // Software WebGL gives the same pixels on every machine.
  "--use-angle=swiftshader",
  "--enable-unsafe-swiftshader",
  // The rest is drawn as on any machine without a graphics card, at a fraction of the cost of emulating one.
  "--disable-gpu-compositing",
  "--disable-gpu-rasterization",
  "--disable-accelerated-2d-canvas",
  // The tests need no network.
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

function usualPlaces(env: NodeJS.ProcessEnv): string[] {
  if (process.platform === "darwin") {
    return ["/Applications", join(homedir(), "Applications")].flatMap((folder) =>
      ["Google Chrome", "Chromium", "Microsoft Edge"].map((app) => join(folder, `${app}.app/Contents/MacOS`, app)),
    );
  }
  if (process.platform === "win32") {
    const programs = [
      "Google/Chrome/Application/chrome",
      "Chromium/Application/chrome",
      "Microsoft/Edge/Application/msedge",
    ];
    const folders = [env.PROGRAMFILES, env["PROGRAMFILES(X86)"], env.LOCALAPPDATA];
    return programs.flatMap((program) => folders.flatMap((folder) => (folder ? [join(folder, `${program}.exe`)] : [])));
  }
  return ["/opt/google/chrome/chrome", "/usr/lib/chromium/chromium", "/snap/bin/chromium"];
}

/** `CUTTLE_CHROMIUM` first, then the PATH, the platform's usual places and Playwright's own download. */
export function findChromium(env: NodeJS.ProcessEnv = process.env): string | undefined {
  const chosen = env.CUTTLE_CHROMIUM;
  if (chosen && !existsSync(chosen)) throw new Error(`CUTTLE_CHROMIUM names ${chosen}, which does not exist`);
  if (chosen) return chosen;
  const suffix = process.platform === "win32" ? ".exe" : "";
  const folders = (env.PATH ?? "").split(delimiter).filter(Boolean);
  const onPath = COMMANDS.flatMap((command) => folders.map((folder) => join(folder, command + suffix)));
  return [...onPath, ...usualPlaces(env), chromium.executablePath()].find((path) => existsSync(path));
}

/** Downloads one if none is found. */
export function ensureChromium(): string {
  const installed = findChromium();
  if (installed) return installed;
  console.error("No Chrome or Chromium is installed; downloading Playwright's.");
  const cli = join(dirname(createRequire(import.meta.url).resolve("playwright-core/package.json")), "cli.js");
  spawnSync(process.execPath, [cli, "install", "--no-shell", "chromium"], { stdio: "inherit" });
  const downloaded = findChromium();
  if (downloaded) return downloaded;
  throw new Error("The download failed. Install Chrome or Chromium, or set CUTTLE_CHROMIUM to its executable.");
}

export function launchChromium(): Promise<Browser> {
  return chromium.launch({ executablePath: ensureChromium(), args: FLAGS });
}
