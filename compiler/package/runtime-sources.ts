/**
 * The runtime's TypeScript, by file name. This module runs only in a checkout: the build replaces it
 * with its value (scripts/embed-runtime.ts), so the package inlines the runtime without any file.
 */

// Not imports, which would keep a checkout's compiler out of a browser bundle.
const { readdirSync, readFileSync } = process.getBuiltinModule("node:fs");
const { createRequire } = process.getBuiltinModule("node:module");
const { join } = process.getBuiltinModule("node:path");

const folder = join(createRequire(import.meta.url).resolve("fo2ts/package.json"), "../runtime");

export const sources: Readonly<Record<string, string>> = Object.fromEntries(
  readdirSync(folder, { recursive: true, encoding: "utf8" })
    .map((name) => name.replaceAll("\\", "/"))
    .filter((name) => name.endsWith(".ts"))
    .sort()
    .map((name) => [name, readFileSync(join(folder, name), "utf8").replaceAll("\r\n", "\n")]),
);
