import type { Algebra } from "./algebra.js";
import { childrenOf, FALSE, isFalse, not, TRUE, type Formula } from "./formula.js";
import { keyOf } from "./key.js";

/** A case split stops here, since each case becomes loops of its own. */
export const MOST_CASES = 96;

/** Names a subformula under one of the conjuncts' connectives, or nothing if they are done. */
export type Chooser = (conjuncts: readonly Formula[]) => Formula | undefined;

/**
 * Splits a formula into disjoint conjunctions whose union it is. Run it within an attempt.
 *
 *   P & (A | B), on A   =>   P & A,  P & !A & B
 */
export function branch(algebra: Algebra, formula: Formula, choose: Chooser): Formula[] {
  const leaves: Formula[] = [];
  for (const pending = [formula]; pending.length > 0;) {
    const next = pending.pop()!;
    if (isFalse(next)) continue;
    const pivot = choose(algebra.conjuncts(next));
    if (pivot === undefined) algebra.budget.require(leaves.push(next) <= MOST_CASES);
    else
      for (const fact of [not(pivot), pivot])
        pending.push(algebra.and([fact, assume(algebra, next, fact)]));
  }
  return leaves;
}

/** The outermost subformulas below connectives that pass the test; literals and quantifiers always do. */
export function piecesOf(
  formula: Formula,
  isPiece: (formula: Formula) => boolean = () => false,
): Formula[] {
  if (!isConnective(formula) || isPiece(formula)) return [formula];
  return childrenOf(formula).flatMap((child) => piecesOf(child, isPiece));
}

export const isConnective = ({ kind }: Formula): boolean => kind !== "literal" && kind !== "exists";

function assume(algebra: Algebra, formula: Formula, fact: Formula): Formula {
  if (keyOf(formula) === keyOf(fact)) return TRUE;
  if (keyOf(formula) === keyOf(not(fact))) return FALSE;
  return isConnective(formula)
    ? algebra.rebuild(formula, (f) => assume(algebra, f, fact))
    : formula;
}
