/** Tells the user of each lapse, in terms of what they wrote. */
import { printFormula } from "../check/print.js";
import type * as checked from "../check/query.js";
import { subformulas, type Formula } from "../decompose/formula.js";
import { noGuarantee } from "../diagnostics/catalogue.js";
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import type { Plan, Stage } from "./ir.js";

const AFFECTED: Readonly<Record<Stage, string>> = {
  prepare: "preparing, testing or listing",
  count: "counting",
  positions: "at, rank, slice and sample",
};

export function warningsOf({ lapses, decomposition }: Plan): Diagnostic[] {
  const blamed = new Map<checked.Formula, { isOrder: boolean; stages: Set<Stage> }>();
  for (const { culprit, stage } of lapses) {
    const origins = originsIn(culprit);
    const comparison = origins.find(({ kind }) => kind === "compare");
    const origin = comparison ?? origins[0] ?? decomposition.query.body;
    if (!blamed.has(origin))
      blamed.set(origin, { isOrder: comparison !== undefined, stages: new Set() });
    blamed.get(origin)!.stages.add(stage);
  }
  return [...blamed].map(([origin, { isOrder, stages }]) => {
    const cause = isOrder
      ? "it orders variables that no relation joins, while other variables depend on them"
      : "splitting it into cases would go past the compiler's budget";
    const affected = [...stages].map((stage) => AFFECTED[stage]).join("; ");
    return noGuarantee({
      span: origin.span,
      subformula: printFormula(origin),
      reason: `${cause}. The answers are right, but plain loops over the domain slow down: ${affected}`,
      help: isOrder
        ? "join the two variables by a relation, or use != and put up with each answer in both orders"
        : "use fewer variables or fewer disjunctions across them, or split the query in two",
    });
  });
}

/** The user's comparisons and quantifiers that are left in a formula, outermost first. */
function originsIn(formula: Formula): checked.Formula[] {
  return subformulas(formula).flatMap((f) => ("origin" in f && f.origin ? [f.origin] : []));
}
