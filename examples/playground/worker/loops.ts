import type { Variable } from "../../../compiler/decompose/formula.js";
import { print } from "../../../compiler/decompose/print.js";
import { withSymbols } from "../../../compiler/tools/explain/notation.js";
import type { Listing, Plan, Step } from "../../../compiler/plan/ir.js";
import { namesOf } from "../../../compiler/plan/names.js";

export type Loop = Readonly<{
  variable: Variable;
  /** What it ranges over, as a formula. */
  range: string;
  skipTable: string | undefined;
  /** The earlier variable that it equals. The module then has no loop for it. */
  twin: Variable | undefined;
}>;

/** The loops of each case, outermost first. */
export function loopsOf(plan: Plan): Loop[][] {
  const names = namesOf(plan);
  const within = (step: Step): Loop[] => {
    const inner = "body" in step ? step.body.flatMap(within) : [];
    if (step.kind !== "each") return inner;
    const { variable, source, serves } = step;
    const range = print(serves!, names.spelled, plan.decomposition.head);
    const own: Loop = {
      variable,
      range: range === "true" ? `any ${variable.sort.name}` : withSymbols(range),
      skipTable: source.kind === "survivors" ? names.skips(source.skips) : undefined,
      twin: source.kind === "single" && source.term.kind === "variable" ? source.term : undefined,
    };
    return [own, ...inner];
  };
  const stepsOf = (listing: Listing): readonly Step[] =>
    listing.kind === "nest" ? listing.steps : listing.loops.flat();
  return plan.cases.map(({ listing }) => stepsOf(listing).flatMap(within));
}
