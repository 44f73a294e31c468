import { defineConfig } from "vitest/config";
import base from "./vitest.config.js";

/** The tests that drive a real Chromium. They are apart so that `npm test` needs no browser. */
export default defineConfig((environment) => {
  const config = base(environment);
  return {
    ...config,
    test: { ...config.test, include: ["test/**/*.browser.ts"], fileParallelism: false },
  };
});
