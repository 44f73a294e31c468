/** From source text to a plan. All of it is symbolic, and none of it needs the back end. */
import { checkSource } from "./check/index.js";
import { decompose } from "./decompose/index.js";
import type { Diagnostic } from "./diagnostics/diagnostic.js";
import { plan } from "./plan/index.js";
import type { Plan } from "./plan/ir.js";
import { warningsOf } from "./plan/warnings.js";

export type Analysis = Readonly<{
  plan: Plan;
  /** The front end's warnings, then the `lapses`. */
  warnings: Diagnostic[];
  /** The `no-guarantee` warnings. */
  lapses: Diagnostic[];
}>;

/** @throws CompileError */
export function analyze(source: string, fileName?: string): Analysis {
  const { query, warnings } = checkSource(source, fileName);
  const planned = plan(decompose(query));
  const lapses = warningsOf(planned);
  return { plan: planned, warnings: [...warnings, ...lapses], lapses };
}
