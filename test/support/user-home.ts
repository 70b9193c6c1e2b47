/** Gives a test run a home of its own, so that it neither reads nor changes the user's preferences and samples. */
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export default function setUp(): () => void {
  const home = mkdtempSync(join(tmpdir(), "cuttle-home-"));
  process.env.CUTTLE_HOME = home;
  return () => rmSync(home, { recursive: true, force: true });
}
