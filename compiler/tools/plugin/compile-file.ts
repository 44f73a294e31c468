/** What happens to one `.fo` file, whatever the bundler. */
import { readFile } from "node:fs/promises";
import writeFileAtomic from "write-file-atomic";
import { compile, CompileError, type Diagnostic } from "../../facade.js";
import type { PluginOptions } from "./options.js";

export const QUERY_FILE = /\.fo$/;

export type Outcome =
  | Readonly<{ kind: "compiled"; code: string; warnings: readonly Diagnostic[] }>
  | Readonly<{ kind: "failed"; errors: readonly Diagnostic[] }>;

export async function compileFile(
  path: string,
  source: string,
  { declarations: wantsTypes = true, inlineRuntime, strict }: PluginOptions,
): Promise<Outcome> {
  // Loaded here, so that a build pays for it only once it meets a query.
  const { resolveConfig } = await import("prettier");
  // Installed packages are not the app's to write in.
  const writesTypes = wantsTypes && !/[\\/]node_modules[\\/]/.test(path);
  const typesPath = path.replace(QUERY_FILE, ".d.fo.ts");
  const prettier =
    writesTypes &&
    ((await resolveConfig(typesPath, { editorconfig: true, useCache: false })) ?? undefined);
  try {
    const options = { fileName: path, language: "js", inlineRuntime, prettier } as const;
    const { code, declarations, warnings } = await compile(source, options);
    if (strict && warnings.length > 0) return { kind: "failed", errors: warnings };
    if (writesTypes) await update(typesPath, declarations!);
    return { kind: "compiled", code, warnings };
  } catch (error) {
    if (error instanceof CompileError) return { kind: "failed", errors: error.diagnostics };
    throw error;
  }
}

/** Leaves a file that has this text alone, since a write would wake every watcher. */
async function update(path: string, text: string): Promise<void> {
  const old = await readFile(path, "utf8").catch(() => undefined);
  if (old?.replaceAll("\r\n", "\n") === text.replaceAll("\r\n", "\n")) return;
  await writeFileAtomic(path, text).catch((cause: NodeJS.ErrnoException) => {
    const hint = "with `declarations: false`, the plugin writes nothing";
    throw new Error(`${path} cannot be written (${cause.code}); ${hint}`, { cause });
  });
}
