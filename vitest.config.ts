import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    exclude: ["test/peers/**"],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    globalSetup: ["test/support/user-home.ts"],
    setupFiles: ["test/support/seed.ts"],
  },
});
