import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

export default defineConfig({
  resolve: {
    alias: { "fo2ts/runtime": fileURLToPath(new URL("runtime/index.ts", import.meta.url)) },
  },
  test: {
    include: ["test/**/*.test.ts"],
    // No test measures time; this only ends one that hangs.
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
});
