/** The folders in which Cuttle keeps things for the user, where each platform expects them. */
import { homedir } from "node:os";
import { join } from "node:path";

/** Preferences and built samples. `CUTTLE_HOME` overrides it. */
export function userDataFolder(): string {
  const { CUTTLE_HOME, APPDATA, XDG_DATA_HOME } = process.env;
  if (CUTTLE_HOME) return CUTTLE_HOME;
  if (process.platform === "win32") return join(APPDATA || join(homedir(), "AppData", "Roaming"), "Cuttle");
  if (process.platform === "darwin") return join(homedir(), "Library", "Application Support", "Cuttle");
  return join(XDG_DATA_HOME || join(homedir(), ".local", "share"), "cuttle");
}

/** What may be deleted at any time. */
export function userCacheFolder(): string {
  const { CUTTLE_HOME, LOCALAPPDATA, XDG_CACHE_HOME } = process.env;
  if (CUTTLE_HOME) return join(CUTTLE_HOME, "cache");
  if (process.platform === "win32") return join(LOCALAPPDATA || join(homedir(), "AppData", "Local"), "Cuttle", "Cache");
  if (process.platform === "darwin") return join(homedir(), "Library", "Caches", "Cuttle");
  return join(XDG_CACHE_HOME || join(homedir(), ".cache"), "cuttle");
}
