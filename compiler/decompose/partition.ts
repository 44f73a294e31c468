/**
 * Branches on each link that sits under a disjunction and reaches across blocks. Where it holds, it
 * joins its variables into one block. Partitions that the formula cannot tell apart are never made.
 * Needs a local formula, and runs within an attempt.
 *
 *   E(x, y) | A(x) & B(y)   =>   {x, y}: E(x, y)     {x} {y}: !E(x, y) & A(x) & B(y)
 */
import type { Algebra } from "./algebra.js";
import { blocksOf, spansBlocks, type Block } from "./blocks.js";
import { branch, isConnective, piecesOf } from "./branch.js";
import {
  isNegatedLink,
  isOver,
  isPositiveLink,
  not,
  type Formula,
  type Variable,
} from "./formula.js";

export type Partition = Readonly<{ blocks: readonly Block[]; formula: Formula }>;

/** `coarse` branches on all links over the same variables at once: fewer leaves, with more in each. */
export function partition(
  algebra: Algebra,
  local: Formula,
  head: readonly Variable[],
  grain: "fine" | "coarse" = "fine",
): Partition[] {
  const leaves = branch(algebra, local, (conjuncts) => {
    const blocks = blocksOf(head, conjuncts);
    const crossing = conjuncts
      .filter(isConnective)
      .flatMap((f) => piecesOf(f))
      .filter((piece) => spansBlocks(piece, blocks));
    // Links come first: an order comparison needs no split once a link has joined its variables.
    const links = crossing.map((f) => (isNegatedLink(f) ? not(f) : f)).filter(isPositiveLink);
    const [first] = links;
    if (first === undefined || grain === "fine") return first ?? crossing[0];
    const alike = links.filter((link) => isOver(link, first.args) && isOver(first, link.args));
    return { kind: "or", operands: alike };
  });
  return leaves.map((formula) => ({ blocks: blocksOf(head, algebra.conjuncts(formula)), formula }));
}
