/** `explain`: each stage of a compilation, as data. */
import type { Options } from "../../../runtime/index.js";
import { gaifmanNormalForm } from "../normal-form/index.js";
import {
  analyze,
  checkSource,
  generate,
  readImports,
  type Analysis,
  type ReadImport,
} from "../../facade.js";
import type { Explanation, Measurements } from "./explanation.js";
import { measure } from "./measure.js";
import { explainStages } from "./stages.js";

export type { Explanation } from "./explanation.js";

export interface ExplainOptions {
  /** For diagnostics and imports. */
  readonly fileName?: string | undefined;
  /** As for `compile`. */
  readonly readImport?: ReadImport | undefined;
  /** A database, as `prepare` takes it. The module is run on it, and `data` tells what it built. */
  readonly db?: object | undefined;
  /** The options of `prepare`. */
  readonly options?: Options | undefined;
  /** Adds `normalForm`. It is a CompileError if the query has none, or one that is too large. */
  readonly gaifman?: boolean | undefined;
}

/** @throws CompileError; with `db`, also DataError and LimitError */
export async function explain(source: string, settings: ExplainOptions = {}): Promise<Explanation> {
  const { fileName, readImport, db, options, gaifman } = settings;
  const imports = await readImports(source, fileName, readImport);
  const analysis = analyze(checkSource(source, fileName, imports));
  return {
    ...explainStages(analysis),
    ...(gaifman && { normalForm: gaifmanNormalForm(source, fileName, imports) }),
    ...(db !== undefined && { data: await run(analysis, db, options) }),
  };
}

/** Only this needs the back end. */
async function run(analysis: Analysis, db: object, options?: Options): Promise<Measurements> {
  const { code } = await generate(analysis, { prettier: false });
  const { instantiate } = await import("../instantiate.js");
  return measure(analysis.plan, instantiate(code), db, options);
}
