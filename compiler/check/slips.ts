/** Warns of the two classic ways to restrict a quantifier with the wrong connective. */
import { existsWithImplies, forallWithAnd } from "../diagnostics/catalogue.js";
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import { printFormula } from "./print.js";
import type { Formula, Query, Variable } from "./query.js";
import { mentionedVariables, subformulas } from "./walk.js";

type Quantified = Extract<Formula, { kind: "exists" | "forall" }>;

export function findSlips({ definitions, body }: Query): Diagnostic[] {
  return [...definitions.map((definition) => definition.body), body]
    .flatMap(subformulas)
    .flatMap((formula) => {
      if (formula.kind === "forall") return forallSlip(formula) ?? [];
      return formula.kind === "exists" ? (existsSlip(formula) ?? []) : [];
    });
}

/** forall y. R(x, y) & B(y)  for  forall y. R(x, y) -> B(y) */
function forallSlip({ variables, body, span }: Quantified): Diagnostic | undefined {
  if (body.kind !== "and") return undefined;
  const [guard, ...rest] = body.operands;
  const variable = guard && restricted(guard, variables);
  if (!variable || !rest.some((each) => mentionsAny(each, variables))) return undefined;
  return forallWithAnd(span, variable.name, printFormula(guard));
}

/** exists y. R(x, y) -> B(y)  for  exists y. R(x, y) & B(y) */
function existsSlip(formula: Quantified): Diagnostic | undefined {
  const { variables, body, span } = formula;
  if (body.kind !== "implies") return undefined;
  const variable = restricted(body.left, variables);
  if (variable === undefined) return undefined;
  // With no bound variable on the right, it is the quantifier's reach that was misjudged.
  const fix: Formula = mentionsAny(body.right, variables)
    ? { ...formula, body: { kind: "and", operands: [body.left, body.right], span } }
    : { ...body, left: { ...formula, body: body.left } };
  const guard = printFormula(body.left);
  return existsWithImplies(span, { variable: variable.name, guard, fix: printFormula(fix) });
}

/** The first of the variables that a positive atom of this conjunction narrows down. */
function restricted(guard: Formula, variables: readonly Variable[]): Variable | undefined {
  if (guard.kind === "and")
    return guard.operands.map((each) => restricted(each, variables)).find(Boolean);
  if (guard.kind !== "atom" && guard.kind !== "call") return undefined;
  return variables.find((variable) => guard.args.includes(variable));
}

function mentionsAny(formula: Formula, variables: readonly Variable[]): boolean {
  const mentioned = mentionedVariables(formula);
  return variables.some((variable) => mentioned.has(variable));
}
