/** The middle end, which is purely symbolic: fold, Gaifman, partition, Feferman–Vaught. */
import type { Query } from "../check/query.js";
import { Algebra } from "./algebra.js";
import { MOST_CASES } from "./branch.js";
import type { Budget } from "./budget.js";
import { caseOf, separate, type Case } from "./feferman-vaught.js";
import { fold } from "./fold.js";
import type { Formula, Variable } from "./formula.js";
import { Gaifman } from "./gaifman.js";
import { partition, type Partition } from "./partition.js";

export type Decomposition = Readonly<{
  query: Query;
  head: readonly Variable[];
  folded: Formula;
  local: Formula;
  /** Each with its products. Undefined if the split went over its budget. */
  partitions: readonly (Partition & Readonly<{ cases: readonly Case[] }>)[] | undefined;
  /** Disjoint. Without partitions, the local form is the only one. */
  cases: readonly Case[];
  /** The plan goes on to eliminate the head's variables with these. */
  algebra: Algebra;
  gaifman: Gaifman;
}>;

/** The fine partition makes simpler cases, so the coarse one is tried only past this many. */
const FEW_CASES = 16;

const sizeOf = (partitions: Decomposition["partitions"]): number =>
  partitions?.reduce((sum, { cases }) => sum + cases.length, 0) ?? Infinity;

export function decompose(query: Query, budget?: Budget): Decomposition {
  // With an empty sort in the head there is no tuple to be wrong about.
  const inhabited = new Set([...query.head, ...query.constants].map(({ sort }) => sort));
  const algebra = new Algebra(budget, inhabited);
  const gaifman = new Gaifman(algebra);
  const head = query.head.map(({ name, sort }) => algebra.relations.variable(name, sort));
  const folded = fold(algebra, query, head);
  const local = gaifman.localize(folded);
  const split = (grain: "fine" | "coarse"): Decomposition["partitions"] =>
    algebra.budget.attempt(() => {
      const leaves = partition(algebra, local, head, grain).map((leaf) => ({
        ...leaf,
        cases: separate(algebra, leaf),
      }));
      algebra.budget.require(sizeOf(leaves) <= MOST_CASES);
      return leaves;
    });
  const fine = split("fine");
  const coarse = sizeOf(fine) > FEW_CASES ? split("coarse") : undefined;
  const partitions = sizeOf(coarse) < sizeOf(fine) ? coarse : fine;
  const cases = partitions?.flatMap((leaf) => leaf.cases) ?? [caseOf(algebra, local, head)];
  return { query, head, folded, local, partitions, cases, algebra, gaifman };
}
