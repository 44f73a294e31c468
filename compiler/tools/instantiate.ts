import { ts } from "ts-morph";
import * as runtime from "../../runtime/index.js";

type Row = runtime.Value[];

/** A generated module, as seen by code that does not know its query. */
export type QueryModule = Readonly<{
  variables: readonly string[];
  /** The index has a working `given` only if the query has `order by`. */
  prepare(db: object, options?: runtime.Options): runtime.OrderedIndex<Row, Row>;
  count(db: object, options?: runtime.Options): bigint;
}>;

/** Evaluates a generated module in this process, without a file. Works in a browser too. */
export function instantiate(code: string, library: object = runtime): QueryModule {
  const { outputText } = ts.transpileModule(code, {
    compilerOptions: { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2022 },
  });
  const exports = {};
  new Function("exports", "require", outputText)(exports, () => ({ __esModule: true, ...library }));
  return exports as QueryModule;
}
