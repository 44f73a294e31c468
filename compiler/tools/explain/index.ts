/** `explain`: each stage of a compilation, as data. */
import type { Options } from "../../../runtime/index.js";
import { encodedOnce } from "../encoded-once.js";
import { gaifmanNormalForm } from "../normal-form/index.js";
import {
  analyze,
  checkSource,
  generate,
  measureData,
  readImports,
  schemaOf,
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
  /** A database, as `prepare` takes it. The module is planned for it and run on it, and `data` tells what it built. */
  readonly db?: object | undefined;
  /** The options of `prepare`. */
  readonly options?: Options | undefined;
  /** Adds `normalForm`. It is a CompileError if the query has none, or one that is too large. */
  readonly gaifman?: boolean | undefined;
}

/** @throws CompileError; with `db`, also DataError and LimitError */
export async function explain(source: string, settings: ExplainOptions = {}): Promise<Explanation> {
  const { fileName, readImport, options, gaifman } = settings;
  const imports = await readImports(source, fileName, readImport);
  const checked = checkSource(source, fileName, imports);
  // A relation may be an iterable that can be read only once.
  const db = settings.db && encodedOnce(schemaOf(checked.query), settings.db, options);
  const analysis = analyze(checked, db && measureData(checked.query, db));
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
