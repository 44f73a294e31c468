/** Tells the user of each lapse, in terms of what they wrote. */
import { printFormula } from "../check/print.js";
import type * as checked from "../check/query.js";
import { subformulas, type Reason } from "../decompose/formula.js";
import { noGuarantee } from "../diagnostics/catalogue.js";
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import type { Scheduled, Stage } from "./schedule.js";

const AFFECTED: Readonly<Record<Stage, string>> = {
  prepare: "preparing, testing or listing",
  count: "counting",
  positions: "at, rank, slice and sample",
};

const UPDATES = "updates, which compute a whole table again";

const CAUSES: Readonly<Record<Reason, string>> = {
  order: "it orders variables that no relation joins, while other variables depend on them",
  quantifier: "removing a variable from it would go past the compiler's budget",
  cases: "splitting it into cases would go past the compiler's budget",
  terms: "counting it by inclusion and exclusion would go past the compiler's budget",
};

const LIVE_ORDER =
  "it orders variables that no relation joins, so one changed row can change rows anywhere";

export function warningsOf({ stages, query }: Scheduled): Diagnostic[] {
  const blamed = new Map<checked.Formula, { reason: Reason; affected: Set<string> }>();
  for (const [stage, { lapses }] of Object.entries(stages)) {
    for (const { culprit, reason, isOfUpdates } of lapses) {
      const origins = subformulas(culprit).flatMap((f) => ("origin" in f && f.origin) || []);
      const origin =
        origins.find(({ kind }) => (kind === "compare") === (reason === "order")) ?? query.body;
      if (!blamed.has(origin)) blamed.set(origin, { reason, affected: new Set() });
      blamed.get(origin)!.affected.add(isOfUpdates ? UPDATES : AFFECTED[stage as Stage]);
    }
  }
  return Array.from(blamed, ([origin, { reason, affected }]) =>
    noGuarantee({
      span: origin.span,
      subformula: printFormula(origin),
      reason: `${query.live && reason === "order" ? LIVE_ORDER : CAUSES[reason]}. The answers are right, but plain loops over the domain slow down: ${[...affected].join("; ")}`,
      help:
        reason === "order"
          ? "join the two variables by a relation"
          : "use fewer variables or fewer disjunctions across them, or split the query in two",
    }),
  );
}
