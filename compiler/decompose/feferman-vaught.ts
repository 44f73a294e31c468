/**
 * Separates a partition's formula, a Boolean combination of formulas that each speak of one block,
 * into disjoint products. Runs within an attempt.
 *
 *   {x} {y}: A(x) | B(y)   =>   A(x) × true,   !A(x) × B(y)
 */
import type { Algebra } from "./algebra.js";
import { blocksOf, spansBlocks, type Block } from "./blocks.js";
import { branch, isConnective, piecesOf } from "./branch.js";
import { factorsOf, isOver, split, variablesOf, type Formula, type Variable } from "./formula.js";
import type { Partition } from "./partition.js";

/** One of a query's disjoint cases: `formula` is the conjunction of the other members. */
export type Case = Readonly<{
  formula: Formula;
  sentence: Formula;
  factors: readonly Readonly<{ block: Block; formula: Formula }>[];
  /** Negated links and order comparisons; anything else costs the guarantee. */
  between: readonly Formula[];
}>;

/**
 * A disjunction within a block can stay, as a filter on the join of its links. A small one is split
 * all the same, since a few acyclic cases cost n at any degree, and that join costs n·d.
 */
const MOST_PIECES_SPLIT = 3;

export function separate(algebra: Algebra, { blocks, formula }: Partition): Case[] {
  const head = blocks.flat();
  const products = branch(algebra, formula, (conjuncts) => {
    const connectives = conjuncts.filter(isConnective);
    const crossing = connectives.find((f) => spansBlocks(f, blocks));
    if (crossing !== undefined) return piecesOf(crossing, (f) => !spansBlocks(f, blocks))[0];
    const pieces = connectives.flatMap((f) => piecesOf(f));
    return pieces.length <= MOST_PIECES_SPLIT ? pieces[0] : undefined;
  });
  return products.map((product) => caseOf(algebra, product, head));
}

export function caseOf(algebra: Algebra, formula: Formula, head: readonly Variable[]): Case {
  const blocks = blocksOf(head, algebra.conjuncts(formula));
  const [sentences, open] = split(factorsOf(formula), (f) => variablesOf(f).length === 0);
  return {
    formula,
    sentence: algebra.and(sentences),
    factors: blocks.map((block) => ({
      block,
      formula: algebra.and(open.filter((f) => isOver(f, block))),
    })),
    between: open.filter((f) => spansBlocks(f, blocks)),
  };
}
