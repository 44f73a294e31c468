/** A throwaway app outside the checkout, with the runtime installed as it is in the source. */
import { mkdirSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import ts from "typescript";
import { inject } from "vitest";
import type { QueryModule } from "../../compiler/tools/instantiate.js";
import { compile, type CompileOptions } from "../../compiler/index.js";
import { stripTypes } from "../support/build.js";

export const checkout = fileURLToPath(new URL("../..", import.meta.url));

const root = mkdtempSync(join(inject("temporary"), "apps-"));

const installed = join(root, "node_modules/fo2ts");
ts.createProgram([join(checkout, "runtime/index.ts")], {
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.NodeNext,
  lib: ["lib.es2022.d.ts"],
  types: [],
  declaration: true,
  noCheck: true,
  rootDir: checkout,
  outDir: join(installed, "dist"),
}).emit();
// The CommonJS runtime is the build's work, and scripts/check-package.ts tries it.
const exports = { "./runtime": "./dist/runtime/index.js" };
writeFileSync(join(installed, "package.json"), JSON.stringify({ type: "module", exports }));

export class App {
  readonly folder = mkdtempSync(join(root, "app-"));

  constructor(files: Readonly<Record<string, string | Uint8Array>> = {}) {
    this.write("package.json", '{ "type": "module" }');
    for (const [name, text] of Object.entries(files)) this.write(name, text);
  }

  path(name: string): string {
    return join(this.folder, name);
  }

  read(name: string): string {
    return readFileSync(this.path(name), "utf8");
  }

  write(name: string, text: string | Uint8Array): void {
    mkdirSync(dirname(this.path(name)), { recursive: true });
    writeFileSync(this.path(name), text);
  }

  /** Writes `name.ts`, or `name.js` and `name.d.ts`, and returns the file that has the types. */
  async compile(name: string, source: string, options: CompileOptions = {}): Promise<string> {
    const { code, declarations } = await compile(source, { prettier: false, ...options });
    this.write(`${name}.${options.language ?? "ts"}`, code);
    if (declarations === undefined) return `${name}.ts`;
    this.write(`${name}.d.ts`, declarations);
    return `${name}.d.ts`;
  }

  /** Loads a module through Node itself, not through the test runner. */
  load<Module = QueryModule>(name: string): Module {
    if (!name.endsWith(".ts")) return createRequire(this.path("."))(this.path(name));
    this.write(`${name}.mjs`, stripTypes(this.read(name), "esm"));
    return this.load(`${name}.mjs`);
  }
}
