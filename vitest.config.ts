import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

/** What `npm run test:long` runs, and `npm test` leaves out. */
const long = ["test/**/*.long.test.ts"];

export default defineConfig(({ mode }) => ({
  resolve: {
    alias: { "fo2ts/runtime": fileURLToPath(new URL("runtime/index.ts", import.meta.url)) },
  },
  test: {
    ...(mode === "long" ? { include: long } : { include: ["test/**/*.test.ts"], exclude: long }),
    // No test measures time; this only ends one that hangs.
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
}));
