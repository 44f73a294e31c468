import type { Binder, Formula, Term } from "./ast.js";

export function children(formula: Formula): readonly Formula[] {
  switch (formula.kind) {
    case "truth":
    case "atom":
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

/** The formula and all inside it, in source order. Uses no stack, so any depth is safe. */
export function* subformulas(formula: Formula): Generator<Formula> {
  const pending = [formula];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    yield next;
    for (const child of children(next).toReversed()) pending.push(child);
  }
}

/** The variables that this node itself binds. */
export function bindersOf(formula: Formula): readonly Binder[] {
  if (formula.kind === "counting") return [formula.binder];
  return formula.kind === "exists" || formula.kind === "forall" ? formula.binders : [];
}

/** The terms of this node itself that stand for elements, in source order. */
export function termsOf(formula: Formula): readonly Term[] {
  if (formula.kind === "atom") return formula.args;
  if (formula.kind === "compare") return [formula.left, formula.right];
  return formula.kind === "distance" ? [formula.from, formula.to] : [];
}
