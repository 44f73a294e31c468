/** The latest compilation and the latest index, which most calls share. */
import {
  analyze,
  checkSource,
  emit,
  instantiate,
  type Analysis,
  type QueryModule,
} from "../../../compiler/tools/index.js";
import type { Index, Options, Value } from "../../../runtime/index.js";
import { parseDatabase, type Database } from "./database.js";

/** The text of the two editors. */
export type Input = Readonly<{ source: string; data: string }>;

export type Compiled = Readonly<{ analysis: Analysis; code: string; module: QueryModule }>;

export const FILE_NAME = "query.fo";

/** A tab that runs out of memory cannot say why, so the cap is lower than the default. */
export const OPTIONS: Options = { maxEntries: 20_000_000 };

export function compileSource(source: string): Compiled {
  const analysis = analyze(checkSource(source, FILE_NAME));
  const code = emit(analysis.plan, FILE_NAME, analysis.lapses);
  return { analysis, code, module: instantiate(code) };
}

export const compiled = keepingLast(compileSource);

const prepare = keepingLast((source: string, data: string) => {
  const { analysis, module } = compiled(source);
  const db = parseDatabase(data, analysis.plan.query);
  let index: Index<Value[]> | undefined;
  return { db, index: () => (index ??= module.prepare(db, OPTIONS)) };
});

export const prepared = ({ source, data }: Input): { db: Database; index(): Index<Value[]> } =>
  prepare(source, data);

function keepingLast<Args extends string[], Result>(
  compute: (...args: Args) => Result,
): (...args: Args) => Result {
  let last: { args: Args; result: Result } | undefined;
  return (...args) => {
    if (!last?.args.every((arg, at) => arg === args[at])) last = { args, result: compute(...args) };
    return last!.result;
  };
}
