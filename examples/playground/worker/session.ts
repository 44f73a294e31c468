/** The latest compilation and the latest index, which most calls share. */
import {
  analyze,
  checkSource,
  emit,
  instantiate,
  type Analysis,
  type QueryModule,
} from "../../../compiler/tools/index.js";
import type { Index, LiveOptions, Options, TableChange, Value } from "../../../runtime/index.js";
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

export type Prepared = Readonly<{
  db: Database;
  index(): Index<Value[]>;
  /** The rows that the last update of a live index changed. */
  changes(): readonly TableChange[];
}>;

let latest: Readonly<{ input: Input; prepared: Prepared }> | undefined;

export function prepared(input: Input): Prepared {
  if (latest?.input.source !== input.source || latest.input.data !== input.data)
    latest = { input, prepared: prepare(input) };
  return latest.prepared;
}

/** The live index of `input` has been updated, and is from now on that of `data`. */
export function carryOver(input: Input, data: string): void {
  const db = parseDatabase(data, compiled(input.source).analysis.plan.query);
  latest = { input: { ...input, data }, prepared: { ...prepared(input), db } };
}

function prepare({ source, data }: Input): Prepared {
  const { analysis, module } = compiled(source);
  const { query } = analysis.plan;
  const db = parseDatabase(data, query);
  let index: Index<Value[]> | undefined;
  let changes: readonly TableChange[] = [];
  const options: LiveOptions = query.live
    ? { ...OPTIONS, trace: (rows) => (changes = rows) }
    : OPTIONS;
  return { db, index: () => (index ??= module.prepare(db, options)), changes: () => changes };
}

function keepingLast<Args extends string[], Result>(
  compute: (...args: Args) => Result,
): (...args: Args) => Result {
  let last: { args: Args; result: Result } | undefined;
  return (...args) => {
    if (!last?.args.every((arg, at) => arg === args[at])) last = { args, result: compute(...args) };
    return last!.result;
  };
}
