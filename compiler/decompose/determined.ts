/**
 * What keys say about quantified variables. One that the free variables determine has a single value to
 * choose from, so a negation about it may leave the quantifier. Both parts are then chains, and shared.
 *
 *   exists a, b. Home(x, a) & Home(y, b) & a != b
 *     =>   Home(x, _) & Home(y, _) & !exists a. Home(x, a) & Home(y, a)
 */
import {
  isEquality,
  isNegatedLink,
  isPositiveLink,
  type Formula,
  type Literal,
  type Variable,
} from "./formula.js";
import { hasKeyIn } from "./statistics.js";

/** A conjunct that holds two `hidden` variables apart, both of which the other variables determine. */
export function determinedInequality(
  conjuncts: readonly Formula[],
  hidden: readonly Variable[],
): Literal | undefined {
  const links = conjuncts.filter(isPositiveLink);
  const open = new Set(hidden);
  for (let before = Infinity; open.size < before;) {
    before = open.size;
    for (const link of links) if (isPicked(link, open)) link.args.forEach((v) => open.delete(v));
  }
  return conjuncts
    .filter(isNegatedLink)
    .filter(isEquality)
    .find(({ args }) => args.every((v) => hidden.includes(v) && !open.has(v)));
}

/** Whether a declared key picks the link's tuple without the `open` variables. Estimates prove nothing. */
function isPicked({ relation, args }: Literal, open: ReadonlySet<Variable>): boolean {
  const [source, pattern] =
    relation.kind === "selection" ? [relation.source, relation.pattern] : [relation, args.keys()];
  const known = [...pattern].flatMap((entry, column) =>
    (typeof entry === "number" ? !open.has(args[entry]!) : entry?.kind === "constant")
      ? column
      : [],
  );
  return source.kind === "input" && hasKeyIn(source.input, known);
}
