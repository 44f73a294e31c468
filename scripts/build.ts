/**
 * `npm run build`. It checks and emits only what has changed since the last build, and leaves
 * nothing in dist that a first build would not write.
 */
import { existsSync, readdirSync, rmdirSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import type TypeScript from "typescript";
import { importRuntimeByName, lastingFiles, moveDeclarations } from "./commonjs-runtime.js";
import { writeCommonJs } from "./commonjs-runtime.js";

// To import it, Node would first scan its 9 MB for named exports.
const ts = createRequire(import.meta.url)("typescript") as typeof TypeScript;

const root = fileURLToPath(new URL("..", import.meta.url));
const project = join(root, "tsconfig.json");

/** As `tsc --build`, which reports its own errors. */
function compile(force: boolean): void {
  const host = ts.createSolutionBuilderHost();
  host.jsDocParsingMode = ts.JSDocParsingMode.ParseForTypeErrors;
  const status = ts.createSolutionBuilder(host, [project], { incremental: true, force }).build();
  if (status !== ts.ExitStatus.Success) process.exit(1);
}

/** The files that TypeScript writes for today's sources. */
function expectedOutputs(): string[] {
  const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic: () => {} };
  const config = ts.getParsedCommandLineOfConfigFile(project, { incremental: true }, host)!;
  return [
    ...config.fileNames.flatMap((source) => ts.getOutputFileNames(config, source, false)),
    ts.getTsBuildInfoEmitOutputFilePath(config.options)!,
  ].map((path) => resolve(path));
}

function removeAllBut(kept: ReadonlySet<string>, folder: string): void {
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) removeAllBut(kept, path);
    else if (!kept.has(path)) rmSync(path);
  }
  if (readdirSync(folder).length === 0) rmdirSync(folder);
}

compile(false);
const outputs = expectedOutputs();
// TypeScript trusts its record, and does not notice that an output has been deleted.
if (!outputs.every(existsSync) || !moveDeclarations(outputs)) {
  compile(true);
  moveDeclarations(outputs);
}
removeAllBut(new Set([...outputs, ...lastingFiles(outputs)]), join(root, "dist"));

importRuntimeByName(outputs);
await import("./embed-runtime.js");
await import("./bundle-chevrotain.js");
await import("./bundle-run.js");
await writeCommonJs(outputs);
