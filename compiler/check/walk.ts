import type { Argument, Formula, Query, Null, Variable } from "./query.js";

/** The immediate subformulas. A call has none: its def's body is not part of it. */
export function children(formula: Formula): readonly Formula[] {
  switch (formula.kind) {
    case "truth":
    case "atom":
    case "call":
    case "compare":
    case "distance":
      return [];
    case "not":
      return [formula.operand];
    case "and":
    case "or":
      return formula.operands;
    case "implies":
    case "iff":
      return [formula.left, formula.right];
    case "exists":
    case "forall":
    case "counting":
      return [formula.body];
  }
}

/** The formula and all inside it, in source order. */
export function subformulas(formula: Formula): Formula[] {
  const found: Formula[] = [];
  const visit = (each: Formula): void => {
    found.push(each);
    children(each).forEach(visit);
  };
  visit(formula);
  return found;
}

/** The terms, wildcards and nulls of this node itself. */
export function argumentsOf(formula: Formula): readonly (Argument | Null)[] {
  if (formula.kind === "atom" || formula.kind === "call") return formula.args;
  if (formula.kind === "compare") return [formula.left, formula.right];
  return formula.kind === "distance" ? [formula.from, formula.to] : [];
}

/** The variables that occur in a formula's atoms, bound or not. */
export function mentionedVariables(formula: Formula): Set<Variable> {
  const terms = subformulas(formula).flatMap(argumentsOf);
  return new Set(terms.filter((term) => term.kind === "variable"));
}

/** Whether the query depends on the order of values, so that ids must follow that order. */
export function usesOrder({ order, body, definitions }: Query): boolean {
  if (order !== undefined) return true;
  return [body, ...definitions.map((definition) => definition.body)]
    .flatMap(subformulas)
    .some((each) => each.kind === "compare" && each.operator !== "=" && each.operator !== "!=");
}
