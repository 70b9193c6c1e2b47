import { defineConfig } from "vitest/config";
import unit from "./vitest.config.ts";

/** Tests that need another tool as their judge, or the corpus in `$CUTTLE_CORPUS`. */
export default defineConfig({
  test: { ...unit.test, include: ["test/peers/**/*.test.ts"], exclude: [], testTimeout: 600_000 },
});
