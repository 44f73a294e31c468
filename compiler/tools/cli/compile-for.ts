import {
  analyze,
  checkSource,
  generate,
  measureData,
  type Analysis,
  type Diagnostic,
} from "../../facade.js";
import type { QueryFile } from "./query-file.js";

/** `db` is what the module's `prepare` will get. */
export type QueryOnData = Readonly<{ file: QueryFile; db: object }>;

/** `script` is for `evaluate`, in this thread or another. */
export type Runnable = Readonly<{ script: string; warnings: readonly Diagnostic[] }>;

/**
 * The one place where `run`, `export` and `worker` get a plan. Positions mean the same to all
 * shards only if they have the same plan, so it may depend on the query and the encoded data, and on
 * nothing else.
 */
export function planFor({ file, db }: QueryOnData): Analysis {
  const checked = checkSource(file.source, file.fileName, file);
  // Files do not change under a run, so a live query gets the quicker plan of a stored one.
  const query = { ...checked.query, live: false };
  return analyze({ ...checked, query }, measureData(checked.query, db));
}

export async function scriptOf(analysis: Analysis): Promise<string> {
  const { code } = await generate(analysis, { prettier: false });
  // TypeScript is loaded just as it is used, so that the code cache is saved with all that it ran.
  const { toScript } = await import("../instantiate.js");
  return toScript(code);
}

export async function compileFor(queryOnData: QueryOnData): Promise<Runnable> {
  const analysis = planFor(queryOnData);
  return { script: await scriptOf(analysis), warnings: analysis.warnings };
}
