/** Warns of the two classic ways to restrict a quantifier with the wrong connective. */
import { existsWithImplies, forallWithAnd, replace } from "../diagnostics/catalogue.js";
import type { Diagnostic, Fix } from "../diagnostics/diagnostic.js";
import { counterpart } from "../syntax/spellings.js";
import { endOf, lexer } from "../syntax/tokens.js";
import { printFormula } from "./print.js";
import type { Formula, Query, Variable } from "./query.js";
import { mentionedVariables, subformulas } from "./walk.js";

type Quantified = Extract<Formula, { kind: "exists" | "forall" }>;

export function findSlips({ definitions, body }: Query, source: string): Diagnostic[] {
  return [...definitions.map((definition) => definition.body), body]
    .flatMap(subformulas)
    .flatMap((formula) => {
      if (formula.kind === "forall") return forallSlip(formula, source) ?? [];
      return formula.kind === "exists" ? (existsSlip(formula, source) ?? []) : [];
    });
}

/** forall y. R(x, y) & B(y)  for  forall y. R(x, y) -> B(y) */
function forallSlip({ variables, body, span }: Quantified, source: string): Diagnostic | undefined {
  if (body.kind !== "and") return undefined;
  const [guard, ...rest] = body.operands;
  const variable = guard && restricted(guard, variables);
  if (!variable || !rest.some((each) => mentionsAny(each, variables))) return undefined;
  return forallWithAnd(span, variable.name, printFormula(guard), [swap(guard, rest[0]!, source)]);
}

/** exists y. R(x, y) -> B(y)  for  exists y. R(x, y) & B(y) */
function existsSlip(formula: Quantified, source: string): Diagnostic | undefined {
  const { variables, body, span } = formula;
  if (body.kind !== "implies") return undefined;
  const variable = restricted(body.left, variables);
  if (variable === undefined) return undefined;
  // With no bound variable on the right, it is the quantifier's reach that was misjudged.
  const isAboutBound = mentionsAny(body.right, variables);
  const fix: Formula = isAboutBound
    ? { ...formula, body: { kind: "and", operands: [body.left, body.right], span } }
    : { ...body, left: { ...formula, body: body.left } };
  const guard = printFormula(body.left);
  const keepsGrouping = body.right.kind !== "or" && body.right.kind !== "implies";
  const fixes = isAboutBound && keepsGrouping ? [swap(body.left, body.right, source)] : [];
  return existsWithImplies(span, { variable: variable.name, guard, fix: printFormula(fix) }, fixes);
}

/** Changes the connective between two operands, where only parentheses and comments lie beside it. */
function swap({ span }: Formula, next: Formula, source: string): Fix {
  const { tokens } = lexer.tokenize((span.file?.source ?? source).slice(span.end, next.span.start));
  const token = tokens.find(({ image }) => image !== "(" && image !== ")")!;
  const place = { ...span, start: span.end + token.startOffset, end: span.end + endOf(token) };
  return replace(place, counterpart(token.image));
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
