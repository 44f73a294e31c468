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

/** Both commands run these too, `npm test` without the tests whose names match. */
const slow = {
  "test/check/limits.test.ts":
    /(implications|equivalences|calls of defs) nest up to|a chain of & is/,
  "test/check/meaning.test.ts": /with \{"order":true/,
  "test/examples.test.ts": /the program beside/,
  "test/explain/bounds.test.ts": /costs n·d\^3/,
  "test/explain/explain.test.ts": /the names are the module's|a large plan is cut short/,
  "test/load/delimited.test.ts": /any table reads back as it was written/,
  "test/module/dataset.test.ts": /on a dataset with other dense values/,
  "test/module/fallback.test.ts": /a budget of \d+ gives|a long flat query|E\(z, w\) keeps/,
  "test/package/frozen.test.ts": /all still type-check/,
  "test/plan/rewrites.test.ts": /with no rewrite at all/,
  "test/runtime/structures.test.ts": /scattered pairs group/,
};
const notSlow = new RegExp(
  `^(?!.*(${Object.values(slow)
    .map(({ source }) => source)
    .join("|")}))`,
);

export default defineConfig(({ mode }) => ({
  resolve: { alias: { "fo2ts/runtime": pathOf("runtime/index.ts") } },
  test: {
    ...(mode === "long"
      ? { include: [long, ...shared, ...Object.keys(slow)] }
      : { include: ["test/**/*.test.ts"], exclude: [long], testNamePattern: notSlow }),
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
