/**
 * The sums behind `count` and the positions. A ranker is a count with the outer variables bound and
 * the next one below a limit, so the same expansion serves both.
 */
import { MOST_RANKED_TERMS } from "../budgets.js";
import type { Algebra } from "./algebra.js";
import { conjunctsOf, type Case } from "./feferman-vaught.js";
import { isOver, split, type Formula, type Variable } from "./formula.js";
import type { Levelled } from "./levels.js";
import { extend } from "./program.js";
import { expand, unexpanded, type Component, type Term } from "./terms.js";

/** The number of a case's tuples over `summed`: the sum of the terms, or 0 if a condition fails. */
export type Count<C = Component> = Readonly<{
  /** None for a whole case. For a ranker, its limit and then the variables of the outer loops. */
  parameters: readonly Variable[];
  summed: readonly Variable[];
  conditions: readonly Formula[];
  terms: readonly Term<C>[];
  /** If not, the one term is the case itself, and its negated links cost loops over the domain. */
  isExpanded: boolean;
}>;

/** One for each case. */
export type Counted = Levelled & Readonly<{ counts: readonly Count[] }>;

/** For each case, one for each of its levels. */
export type Ranked = Counted & Readonly<{ rankers: readonly (readonly Count[])[] }>;

export function expandCounts(program: Levelled): Counted {
  return extend(program, program.budgets.count, (algebra) => ({
    counts: program.cases.map((each) => countOf(algebra, each, [], program.head, true)),
  }));
}

export function expandRankers(program: Counted): Ranked {
  const { cases, counts, nests, isMerged } = program;
  return extend(program, program.budgets.positions, (algebra) => ({
    rankers: cases.map((each, c) => {
      const order = nests[c]!.levels.map(({ variable }) => variable);
      const mayExpand = counts[c]!.isExpanded && counts[c]!.terms.length <= MOST_RANKED_TERMS;
      return order.map((variable, at) => {
        const limit = algebra.relations.variable("limit", variable.sort);
        const between = [...each.between, algebra.relations.less(variable, limit)];
        const parameters = [limit, ...order.slice(0, at)];
        const count = countOf(
          algebra,
          { ...each, between },
          parameters,
          order.slice(at),
          mayExpand,
        );
        // Unless cases are merged, a ranker is only asked about prefixes that its case has.
        return isMerged ? count : { ...count, conditions: [] };
      });
    }),
  }));
}

function countOf(
  algebra: Algebra,
  each: Case,
  parameters: readonly Variable[],
  summed: readonly Variable[],
  mayExpand: boolean,
): Count {
  const conjuncts = conjunctsOf(each).flatMap((f) => algebra.conjuncts(f));
  const [conditions, items] = split(conjuncts, (f) => isOver(f, parameters));
  const formula = algebra.and(items);
  const blocks = [parameters, ...each.factors.map(({ block }) => block)];
  const expanded = mayExpand ? expand(algebra, formula, summed, blocks) : undefined;
  const terms = expanded ?? unexpanded(formula, summed);
  return { parameters, summed, conditions, terms, isExpanded: expanded !== undefined };
}
