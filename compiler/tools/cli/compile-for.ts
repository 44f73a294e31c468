import type { Options } from "../../../runtime/index.js";
import { compile, type Diagnostic } from "../../facade.js";
import type { QueryFile } from "./query-file.js";

/** `db` and `options` are what the module's `prepare` will get. */
export type QueryOnData = Readonly<{ file: QueryFile; db: object; options: Options }>;

/** `script` is for `evaluate`, in this thread or another. */
export type Runnable = Readonly<{ script: string; warnings: readonly Diagnostic[] }>;

/**
 * The one place where `run`, `export` and `worker` get a module. Positions mean the same to all
 * shards only if they have the same plan, so the result may depend on the query and the encoded data,
 * and on nothing else.
 */
export async function compileFor({ file }: QueryOnData): Promise<Runnable> {
  const { code, warnings } = await compile(file.source, { ...file, prettier: false });
  // TypeScript is loaded just as it is used, so that the code cache is saved with all that it ran.
  const { toScript } = await import("../instantiate.js");
  return { script: toScript(code), warnings };
}
