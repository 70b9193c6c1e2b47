/** Gives each test file a home of its own, so that it sees neither the user's preferences nor another test's. */
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";

const home = mkdtempSync(join(tmpdir(), "cuttle-home-"));
process.env.CUTTLE_HOME = home;
afterAll(() => rmSync(home, { recursive: true, force: true, maxRetries: 3 }));
