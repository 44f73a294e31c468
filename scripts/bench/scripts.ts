/** Children run plain JavaScript: a TypeScript loader would add to their time and memory. */
import { mkdirSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import ts from "typescript";
import writeFileAtomic from "write-file-atomic";

const folder = fileURLToPath(new URL(".", import.meta.url));
export const root = join(folder, "../..");
export const childEntry = join(folder, "dist/tasks/child.js");

/** Writes a TypeScript module with its types stripped. */
export function writeScript(file: string, code: string): void {
  const { outputText } = ts.transpileModule(code, {
    compilerOptions: { module: ts.ModuleKind.ES2022, target: ts.ScriptTarget.ES2022 },
  });
  mkdirSync(dirname(file), { recursive: true });
  writeFileAtomic.sync(file, outputText, { fsync: false });
}

export function buildChild(): void {
  const tasks = readdirSync(join(folder, "tasks")).map((name) => join("tasks", name));
  for (const path of ["graph.ts", "reference.ts", "updates.ts", ...tasks]) {
    const code = readFileSync(join(folder, path), "utf8");
    writeScript(join(folder, "dist", path.replace(/\.ts$/, ".js")), code);
  }
}
