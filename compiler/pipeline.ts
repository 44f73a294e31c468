/** From source text to a plan. All of it is symbolic, and none of it needs the back end. */
import type { Checked } from "./check/index.js";
import type { Query } from "./check/query.js";
import { Budget } from "./decompose/budget.js";
import { decompose } from "./decompose/index.js";
import type { Diagnostic } from "./diagnostics/diagnostic.js";
import { plan } from "./plan/index.js";
import type { Plan } from "./plan/ir.js";
import { warningsOf } from "./plan/warnings.js";

/** About 25,000 lines of code, which take some seconds to format. */
const MOST_STEPS = 15_000;

export type Analysis = Readonly<{
  plan: Plan;
  /** The front end's warnings, then the `lapses`. */
  warnings: Diagnostic[];
  /** The `no-guarantee` warnings. */
  lapses: Diagnostic[];
}>;

export function analyze({ query, warnings }: Checked): Analysis {
  const planned = planWithinSize(query);
  const lapses = warningsOf(planned);
  return { plan: planned, warnings: [...warnings, ...lapses], lapses };
}

/** Gives up the guarantee for positions, then for everything, as far as that shrinks a huge plan. */
function planWithinSize(query: Query): Plan {
  const fallbacks = [
    () => plan(decompose(query), "plain"),
    () => plan(decompose(query, new Budget(0))),
  ];
  let best = plan(decompose(query));
  for (const fallback of fallbacks) {
    if (best.size <= MOST_STEPS) break;
    // A long query stays long whatever is given up; only one that blew up shrinks.
    const smaller = fallback();
    if (smaller.size <= Math.max(MOST_STEPS, 0.6 * best.size)) best = smaller;
  }
  return best;
}
