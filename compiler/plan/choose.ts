/** Picks the next variable of a join, and the row to take its values from. */
import type { Algebra } from "../decompose/algebra.js";
import {
  isEquality,
  isOrder,
  isOver,
  isPositiveLink,
  isTrue,
  mentions,
  split,
  subformulas,
  variablesOf,
  type Formula,
  type Literal,
  type Relation,
  type Variable,
} from "../decompose/formula.js";
import { UNBOUNDED, type Source } from "./ir.js";
import { domainRow, rangeOf, rowOf } from "./views.js";

export type Context = Readonly<{
  algebra: Algebra;
  /** Whether a derived relation has a table anyway, so that reading it costs nothing more. */
  isStored: (relation: Relation) => boolean;
}>;

export type Choice = Readonly<{
  source: Source;
  /** What to test once the variable is bound, and what must wait for other variables. */
  filters: readonly Formula[];
  later: readonly Formula[];
  /** Whether the loop runs over a whole color for each value of the variables before it. */
  isFar: boolean;
}>;

/** The item with the least scores, compared from the left. The first wins a tie. */
export function leastBy<T>(
  items: readonly T[],
  score: (item: T) => readonly (number | boolean)[],
): T {
  const scored = items.map((item) => ({ item, scores: score(item).map(Number) }));
  return scored.reduce((best, next) => {
    const at = next.scores.findIndex((value, i) => value !== best.scores[i]);
    return at >= 0 && next.scores[at]! < best.scores[at]! ? next : best;
  }).item;
}

/** Whether a positive literal can be looped over without building a table just for that. */
export const isAtHand = ({ relation }: Literal, { isStored }: Context): boolean =>
  relation.kind !== "derived" || isStored(relation);

/** Whether a relation's own definition has a quantifier. Such a color gets a table wherever it is used. */
export const isQuantified = (relation: Relation): boolean =>
  relation.kind === "derived" && subformulas(relation.body).some(({ kind }) => kind === "exists");

const boundIn = ({ args }: Literal, bound: readonly Variable[]): number =>
  args.filter((arg) => bound.includes(arg)).length;

/** Reading a link against the order of its columns takes a second index. */
const isBackward = (
  { relation, args }: Literal,
  variable: Variable,
  bound: readonly Variable[],
): boolean =>
  relation.symmetries.length === 1 &&
  args.slice(0, args.indexOf(variable)).some((arg) => !bound.includes(arg));

/** Follows the link that holds the most bound variables, which keeps an acyclic join on its tree. */
export function nextVariable(
  candidates: readonly Variable[],
  items: readonly Formula[],
  bound: readonly Variable[],
  isWanted: (variable: Variable) => boolean = () => true,
): Variable {
  return leastBy(candidates, (variable) => {
    const links = items.filter(isPositiveLink).filter((link) => mentions(link, variable));
    const held = links.map((link) => boundIn(link, bound));
    return [
      -Math.max(0, ...held),
      !isWanted(variable),
      -held.filter((count) => count > 0).length,
      links.filter((link) => isBackward(link, variable, bound)).length,
    ];
  });
}

export function choose(
  context: Context,
  variable: Variable,
  items: readonly Formula[],
  bound: readonly Variable[],
): Choice {
  const [ready, later] = split(
    items,
    (f) => mentions(f, variable) && isOver(f, [...bound, variable]),
  );
  const positives = items.filter(
    (f): f is Literal => f.kind === "literal" && f.positive && mentions(f, variable),
  );
  const choice = (source: Source, used: readonly Formula[], isFar = false): Choice => ({
    source,
    filters: ready.filter((f) => !used.includes(f)),
    later,
    isFar,
  });

  for (const fixed of positives.filter((f) => ready.includes(f))) {
    const { relation, args } = fixed;
    const isConstant = relation.kind === "constant" && relation.operator === "=";
    const term = isConstant
      ? relation.constant
      : isEquality(fixed)
        ? args.find((arg) => arg !== variable)
        : undefined;
    if (term !== undefined) return choice({ kind: "single", term }, [fixed]);
  }

  const comparisons = ready.filter(isOrder);
  const range = rangeOf(comparisons, variable);
  const links = positives.filter(isPositiveLink);
  const held = links.filter((link) => boundIn(link, bound) > 0);
  if (held.length > 0) {
    const link = leastBy(held, (f) => [
      -boundIn(f, bound),
      !isAtHand(f, context),
      !ready.includes(f),
      isBackward(f, variable, bound),
    ]);
    const other = held.find((f) => f !== link && isAtHand(f, context) && ready.includes(f));
    const narrowedBy = other && rowOf(other, bound, variable);
    return choice({ kind: "row", row: rowOf(link, bound, variable), range, narrowedBy }, [
      link,
      ...comparisons,
    ]);
  }

  if (bound.length > 0) {
    // The colors must be one table here: filtering one by another could take n steps each time.
    const colors = ready.filter((f) => variablesOf(f).length === 1);
    const color = context.algebra.and(colors);
    const row = isTrue(color)
      ? domainRow(variable)
      : rowOf(context.algebra.tabulate(color, [variable]), [], variable);
    return choice({ kind: "row", row, range }, [...colors, ...comparisons], true);
  }

  const color = positives.find(
    (f) =>
      f.args.length === 1 &&
      f.relation.kind !== "constant" &&
      (isAtHand(f, context) || isQuantified(f.relation)),
  );
  if (color)
    return choice({ kind: "row", row: rowOf(color, [], variable), range: UNBOUNDED }, [color]);
  if (links.length > 0 && !links.some(isEquality)) return choice({ kind: "ids" }, []);
  return choice({ kind: "row", row: domainRow(variable), range: UNBOUNDED }, []);
}
