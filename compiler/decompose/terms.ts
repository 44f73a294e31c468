/**
 * Inclusion–exclusion: #(P & !L) = #P - #(P & L), for each negated link L between two blocks. What is
 * left is a signed sum of products of connected counts.
 *
 *   #(Blue(x) & Red(y) & !E(x, y))   =>   #Blue(x) · #Red(y) - #(Blue(x) & Red(y) & E(x, y))
 *
 * Inside a block a negated link closes a cycle. So inequalities are expanded there too, and so are a
 * few links across an acyclic join: stars with distinct leaves then cost n, and open triangles what
 * closed ones do. A killer of a shared link is expanded as well, since it would undo the sharing.
 */
import { MOST_CHORDS, MOST_TERMS } from "../budgets.js";
import type { Algebra } from "./algebra.js";
import { connect, isAcyclic, spansBlocks, type Block } from "./blocks.js";
import {
  factorsOf,
  isEquality,
  isFalse,
  isNegatedLink,
  isOver,
  isPositiveLink,
  isShared,
  not,
  split,
  variablesOf,
  variablesOfAll,
  type Formula,
  type Literal,
  type Variable,
} from "./formula.js";
import { canonicalize, keyOf } from "./key.js";
import { loneSharedLink } from "./sharing.js";

/** Conjuncts that are connected through the variables that are summed over. */
export type Component = Readonly<{ items: readonly Formula[]; summed: readonly Variable[] }>;

/** A coefficient times the counts of some components, or 0 if a condition fails. */
export type Term<C = Component> = Readonly<{
  coefficient: bigint;
  /** Over the parameters alone. */
  conditions: readonly Formula[];
  components: readonly C[];
}>;

/** Whether to expand a negated link although it lies inside a block. */
type InnerTest = (link: Literal) => boolean;

export function componentsOf(items: readonly Formula[], summed: readonly Variable[]): Component[] {
  return connect(summed, items.map(variablesOf)).map((block) => ({
    items: items.filter((f) => variablesOf(f).some((variable) => block.includes(variable))),
    summed: block,
  }));
}

/** The component's variables that are bound outside it. */
export const boundaryOf = ({ items, summed }: Component): Variable[] =>
  variablesOfAll(items).filter((variable) => !summed.includes(variable));

/** Equal for components that are equal up to renaming, with the boundary in a matching order. */
export function identify(component: Component): { key: string; boundary: Variable[] } {
  const boundary = boundaryOf(component);
  const { key, order } = canonicalize({ kind: "and", operands: component.items }, [
    boundary,
    component.summed,
  ]);
  return { key, boundary: order.slice(0, boundary.length) };
}

/**
 * Counts over `summed`; the formula's other variables are parameters. `ties` are the sets of
 * variables that lie near one another. Undefined if there would be too many terms.
 */
export function expand(
  algebra: Algebra,
  formula: Formula,
  summed: readonly Variable[],
  ties: readonly Block[],
): Term[] | undefined {
  const blocks = connect([...new Set(ties.flat())], ties);
  const attempt = (isInner: InnerTest): Term[] | undefined =>
    algebra.budget.attempt(() => [
      ...new Expansion(algebra, isInner).of(formula, summed, blocks).values(),
    ]);
  const links = algebra.conjuncts(formula).filter(isPositiveLink);
  const negated = factorsOf(formula).filter(isNegatedLink);
  const chords = negated.filter((link) => !isEquality(link) && !spansBlocks(link, blocks));
  const cut =
    chords.length <= MOST_CHORDS && isAcyclic(links.map(({ args }) => args))
      ? chords.map(keyOf)
      : [];
  const isLone = summed.length === 2 && variablesOf(formula).every((v) => summed.includes(v));
  // The pairs of a lone shared link are counted row by row, less what plain killers take from each.
  if (isLone && loneSharedLink(factorsOf(formula)))
    return attempt(isShared) ?? attempt(() => false);

  const shared = links.filter(isShared);
  const isInner: InnerTest = (link) =>
    isEquality(link) || cut.includes(keyOf(link)) || shared.some(({ args }) => isOver(link, args));
  return (negated.some(isInner) ? attempt(isInner) : undefined) ?? attempt(() => false);
}

/** The count as one term. A negated link between blocks then costs a loop over the domain. */
export function unexpanded(formula: Formula, summed: readonly Variable[]): Term[] {
  return isFalse(formula) ? [] : [termOf(formula, summed)];
}

type Sum = ReadonlyMap<string, Term>;

class Expansion {
  private readonly algebra: Algebra;
  private readonly isInner: InnerTest;
  private readonly known = new Map<string, Sum>();

  constructor(algebra: Algebra, isInner: InnerTest) {
    this.algebra = algebra;
    this.isInner = isInner;
  }

  of(formula: Formula, summed: readonly Variable[], blocks: readonly Block[]): Sum {
    const key = `${summed.map(({ id }) => id).join()} ${keyOf(formula)}`;
    if (!this.known.has(key)) this.known.set(key, this.compute(formula, summed, blocks));
    return this.known.get(key)!;
  }

  private compute(formula: Formula, summed: readonly Variable[], blocks: readonly Block[]): Sum {
    const { algebra } = this;
    if (isFalse(formula)) return new Map();
    const parameters = variablesOf(formula).filter((variable) => !summed.includes(variable));
    const links = algebra.conjuncts(formula).filter(isPositiveLink);

    const equality = links.find((link) => isEquality(link) && !isOver(link, parameters));
    if (equality !== undefined) {
      const [kept, dropped] = equality.args.toSorted(
        (a, b) => summed.indexOf(a) - summed.indexOf(b),
      );
      const merged = algebra.substitute(formula, new Map([[dropped!, kept!]]));
      return this.of(
        merged,
        summed.filter((variable) => variable !== dropped),
        blocks,
      );
    }

    // A union of killers that would meet a shared link is taken part by part, and so stays shared.
    const meetsShared = (f: Formula): boolean =>
      isNegatedLink(f) &&
      isShared(f) &&
      links.some((link) => isShared(link) && isOver(f, link.args));
    const factors = factorsOf(formula).flatMap((f) => (meetsShared(f) ? algebra.conjuncts(f) : f));
    const negated = factors.filter(isNegatedLink).filter((link) => !isOver(link, parameters));
    const pivot = negated.find((link) => spansBlocks(link, blocks)) ?? negated.find(this.isInner);
    if (pivot === undefined) {
      const term = termOf(formula, summed);
      algebra.budget.spend(2 * factors.length);
      return new Map([[termKey(term), term]]);
    }
    const others = factors.filter((f) => f !== pivot);
    const sum = new Map(this.of(algebra.and(others), summed, blocks));
    // Where the link holds, it merges the blocks that it touches.
    const merged = connect(blocks.flat(), [...blocks, pivot.args]);
    for (const [key, term] of this.of(algebra.and([...others, not(pivot)]), summed, merged)) {
      const coefficient = (sum.get(key)?.coefficient ?? 0n) - term.coefficient;
      if (coefficient === 0n) sum.delete(key);
      else sum.set(key, { ...(sum.get(key) ?? term), coefficient });
    }
    algebra.budget.require(sum.size <= MOST_TERMS);
    return sum;
  }
}

function termOf(formula: Formula, summed: readonly Variable[]): Term {
  const [items, conditions] = split(factorsOf(formula), (f) =>
    variablesOf(f).some((v) => summed.includes(v)),
  );
  return { coefficient: 1n, conditions, components: componentsOf(items, summed) };
}

function termKey({ conditions, components }: Term): string {
  const keys = components
    .map(identify)
    .map(({ key, boundary }) => `${key} ${boundary.map(({ id }) => id).join()}`);
  return [...conditions.map(keyOf), ...keys].sort().join(" * ");
}
