import { defineConfig } from "vitest/config";
import base from "./vitest.config.js";

/** The tests that start a real Redis. They are apart so that `npm test` needs none. */
export default defineConfig((environment) => {
  const config = base(environment);
  return { ...config, test: { ...config.test, include: ["test/**/*.redis.ts"] } };
});
