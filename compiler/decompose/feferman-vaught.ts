/**
 * Separates a partition's formula, a Boolean combination of formulas that each speak of one block,
 * into disjoint products. Runs within an attempt.
 *
 *   {x} {y}: A(x) | B(y)   =>   A(x) × true,   !A(x) × B(y)
 */
import { FEW_CASES, MOST_CASES, MOST_PIECES_SPLIT } from "../budgets.js";
import type { Algebra } from "./algebra.js";
import { blocksOf, spansBlocks, type Block } from "./blocks.js";
import { branch, isConnective, piecesOf } from "./branch.js";
import { factorsOf, isOver, split, variablesOf, type Formula, type Variable } from "./formula.js";
import { sentenceIn } from "./locality.js";
import type { Partition, Partitioned } from "./partition.js";
import { extend } from "./program.js";

/** One of a query's disjoint cases: the conjunction of its members. */
export type Case = Readonly<{
  sentence: Formula;
  factors: readonly Readonly<{ block: Block; formula: Formula }>[];
  /** Negated links and order comparisons; anything else costs the guarantee. */
  between: readonly Formula[];
}>;

export const conjunctsOf = ({ sentence, factors, between }: Case): Formula[] =>
  [sentence, ...factors.map(({ formula }) => formula), ...between].flatMap(factorsOf);

export type Separated = Partitioned &
  Readonly<{
    /** Each with its products. Undefined if every split went over its budget. */
    partitions: readonly (Partition & Readonly<{ cases: readonly Case[] }>)[] | undefined;
    /** Without partitions, the local form is the only one. */
    cases: readonly Case[];
    /** Whether the answers ascend across the cases, as they do with `order by` and in a lazy query. */
    isMerged: boolean;
  }>;

const sizeOf = (partitions: Separated["partitions"]): number =>
  partitions?.reduce((sum, { cases }) => sum + cases.length, 0) ?? Infinity;

export function separateBlocks(program: Partitioned): Separated {
  const { splits, local, head, order, budgets } = program;
  return extend(program, budgets.cases, (algebra) => {
    let partitions: Separated["partitions"];
    for (const split of splits) {
      if (sizeOf(partitions) <= FEW_CASES) break;
      const separated = algebra.budget.attempt(() => {
        const leaves = split.map((leaf) => ({ ...leaf, cases: separate(algebra, leaf) }));
        algebra.budget.require(sizeOf(leaves) <= MOST_CASES);
        return leaves;
      });
      if (sizeOf(separated) < sizeOf(partitions)) partitions = separated;
    }
    const cases = partitions?.flatMap((leaf) => leaf.cases) ?? [caseOf(algebra, local, head)];
    const isOrdered = order !== undefined || program.query.lazy;
    const isMerged = isOrdered && head.length > 0 && cases.length > 1;
    return { partitions, cases, isMerged };
  });
}

export function separate(algebra: Algebra, { blocks, formula }: Partition): Case[] {
  const head = blocks.flat();
  const products = branch(algebra, formula, (conjuncts) => {
    const connectives = conjuncts.filter(isConnective);
    const sentence = algebra.features.updates && connectives.map(sentenceIn).find(Boolean);
    if (sentence) return sentence;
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
    sentence: algebra.and(sentences),
    factors: blocks.map((block) => ({
      block,
      formula: algebra.and(open.filter((f) => isOver(f, block))),
    })),
    between: open.filter((f) => spansBlocks(f, blocks)),
  };
}
