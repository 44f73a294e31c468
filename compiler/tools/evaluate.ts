import * as runtime from "../../runtime/index.js";

type Row = runtime.Value[];

/** A generated module, as seen by code that does not know its query. */
export type QueryModule = Readonly<{
  variables: readonly string[];
  /** The index has a working `given` only if the query has `order by`. */
  prepare(db: object, options?: runtime.Options): runtime.OrderedIndex<Row, Row>;
  count(db: object, options?: runtime.Options): bigint;
}>;

/** Runs what `toScript` gave. It needs no part of the compiler, so a thread starts quickly. */
export function evaluate(script: string, library: object = runtime): QueryModule {
  const exports = {};
  new Function("exports", "require", script)(exports, () => ({ __esModule: true, ...library }));
  return exports as QueryModule;
}
