import { readdirSync, readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const pathOf = (name: string): string => fileURLToPath(new URL(name, import.meta.url));

/** Only `npm run test:long` runs these. */
const long = "test/**/*.long.test.ts";

/** Both commands run these, `npm test` with a share of their cases. */
const shared = readdirSync(pathOf("test"), { recursive: true, encoding: "utf8" })
  .map((name) => `test/${name.replaceAll("\\", "/")}`)
  .filter((name) => name.endsWith(".test.ts"))
  .filter((name) => readFileSync(pathOf(name), "utf8").includes("/support/share.js"));

export default defineConfig(({ mode }) => ({
  resolve: { alias: { "fo2ts/runtime": pathOf("runtime/index.ts") } },
  test: {
    ...(mode === "long"
      ? { include: [long, ...shared] }
      : { include: ["test/**/*.test.ts"], exclude: [long] }),
    // Loading TypeScript and warming it up takes seconds, so each worker does it once. A module
    // under test/support therefore lives for many files, and must not register hooks as it loads.
    isolate: false,
    maxWorkers: availableParallelism(),
    // The compilers make much short-lived garbage, and have much code that is only briefly hot.
    // Collecting less often and optimising later save about a fifth of the time.
    execArgv: ["--max-semi-space-size=64", "--interrupt-budget=2000000"],
    globalSetup: "test/support/temporary.ts",
    // No test measures time; this only ends one that hangs.
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
}));
