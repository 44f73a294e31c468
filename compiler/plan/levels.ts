/**
 * Splits a case into one level for each variable, from the last to the first. Each step quantifies
 * its variable away by Gaifman's step, so that an earlier level offers only what can be completed.
 *
 *   Blue(x) & Red(y) & !E(x, y)   =>   y: Red(y), killed by E(x, y)
 *                                      x: Blue(x) & exists y. Red(y) & !E(x, y)
 */
import { linksJoining } from "../decompose/blocks.js";
import {
  factorsOf,
  isEquality,
  isFalse,
  isNegatedLink,
  isOrder,
  isOver,
  isPositiveLink,
  isTrue,
  mentions,
  split,
  subformulas,
  TRUE,
  variablesOf,
  variablesOfAll,
  type Formula,
  type Literal,
  type Variable,
} from "../decompose/formula.js";
import type { Decomposition } from "../decompose/index.js";
import { keyOf } from "../decompose/key.js";
import { leastBy } from "./choose.js";
import type { Level } from "./ir.js";

export type Levels = Readonly<{
  /** Outermost first. */
  levels: readonly Level[];
  /** Whether the case has any answer, as far as its first level does not tell. */
  sentence: Formula;
}>;

/** Without `order`, picks one that follows a join tree where there is one. */
export function planLevels(
  decomposition: Decomposition,
  formula: Formula,
  order: readonly Variable[] | undefined,
): Levels {
  const levels: Level[] = [];
  let rest = formula;
  for (let open = order ?? decomposition.head; open.length > 0;) {
    const items = decomposition.algebra.conjuncts(rest);
    const variable = order ? open.at(-1)! : leastBy(open.toReversed(), (v) => costAsLast(v, items));
    open = open.filter((other) => other !== variable);
    const peeled = peel(decomposition, items, variable, open.length === 0);
    levels.unshift(peeled.level);
    // Folding takes the head's sorts to be inhabited. The outer loops must not, or they run in vain.
    const isInDoubt =
      !peeled.level.guard && open.length > 0 && open.every(({ sort }) => sort !== variable.sort);
    const { algebra } = decomposition;
    rest = isInDoubt
      ? algebra.and([peeled.rest, algebra.quantifier({ variable }, [TRUE])])
      : peeled.rest;
  }
  return { levels, sentence: rest };
}

/** What keeps the guarantee comes first, then a guard that is no join, then few killers. */
function costAsLast(variable: Variable, items: readonly Formula[]): (number | boolean)[] {
  const [own, others] = split(items, (f) => mentions(f, variable));
  const links = own.filter(isPositiveLink);
  const guarded = new Set([variable, ...variablesOfAll(links)]);
  const beyond = own.filter((f) => !isOver(f, [...guarded]));
  return [
    !beyond.every(isNegatedLink) && !canTestInPlace(variable, own, others),
    links.length > 0 && links.every(({ args }) => args.length < guarded.size),
    variablesOfAll(beyond).filter((v) => !guarded.has(v)).length,
  ];
}

/** Whether `exists variable. own` is a color, or a filter on one of the other links. */
function canTestInPlace(
  variable: Variable,
  own: readonly Formula[],
  others: readonly Formula[],
): boolean {
  const free = variablesOfAll(own).filter((other) => other !== variable);
  return (
    free.length <= 1 ||
    others.filter(isPositiveLink).some(({ args }) => free.every((v) => args.includes(v)))
  );
}

function peel(
  { algebra, gaifman }: Decomposition,
  items: readonly Formula[],
  variable: Variable,
  isFirst: boolean,
): { level: Level; rest: Formula } {
  const [own, others] = split(items, (f) => mentions(f, variable));
  const equality = own.filter(isPositiveLink).find(isEquality);
  if (equality !== undefined) {
    const twin = new Map([[variable, equality.args.find((arg) => arg !== variable)!]]);
    const level = {
      variable,
      guard: equality,
      killers: [],
      bounds: [],
      tests: [],
      lapse: undefined,
    };
    return {
      level,
      rest: gaifman.localize(algebra.and(items.map((f) => algebra.substitute(f, twin)))),
    };
  }

  const guardItems = guardOf(variable, own, others, items);
  const beyond = own.filter((f) => !guardItems.includes(f));
  const candidates = algebra.and(guardItems);
  const guard = isTrue(candidates)
    ? undefined
    : algebra.tabulate(candidates, isFalse(candidates) ? [variable] : headOf(candidates, variable));
  const killers = factorsOf(algebra.and(beyond.filter(isNegatedLink))) as readonly Literal[];
  const bounds = beyond.filter(isOrder);
  const tests = beyond.filter((f) => !isNegatedLink(f) && !isOrder(f));
  let culprit = tests[0];

  const some =
    guard !== undefined && guard.args.length > 1
      ? algebra.project(guard, variable)
      : algebra.exists({ variable }, guard ?? TRUE);
  const survives = (conditions: readonly Formula[]): Formula | undefined => {
    const quantified = algebra.exists({ variable }, algebra.and([guard ?? TRUE, ...conditions]));
    const rest = gaifman.localize(algebra.and([...others, quantified]));
    const known = new Set(others.flatMap(subformulas).map(keyOf));
    const isStuck = (f: Formula): boolean => f.kind === "exists" && !known.has(keyOf(f));
    return subformulas(rest).some(isStuck) ? undefined : rest;
  };
  let rest = isFirst ? algebra.and(others) : undefined;
  if (rest === undefined && bounds.length > 0) {
    rest = survives([...killers, ...bounds]);
    if (rest === undefined) culprit ??= bounds[0];
  }
  if (rest === undefined && killers.length > 0) {
    rest = survives(killers);
    if (rest === undefined) culprit ??= { kind: "and", operands: killers };
  }
  rest ??= gaifman.localize(algebra.and([...others, some]));
  return {
    level: { variable, guard, killers, bounds, tests, lapse: culprit && { culprit } },
    rest,
  };
}

const headOf = (formula: Formula, last: Variable): Variable[] => [
  ...variablesOf(formula).filter((v) => v !== last),
  last,
];

/**
 * The variable's positive links with their filters. Any other conjunct that is no killer is taken in
 * too, with links that reach its variables, unless it can bound the loop instead.
 */
function guardOf(
  variable: Variable,
  own: readonly Formula[],
  others: readonly Formula[],
  items: readonly Formula[],
): Formula[] {
  const links = new Set<Formula>(own.filter(isPositiveLink));
  const boundsSuffice = canTestInPlace(variable, own, others);
  for (const item of own) {
    if (isNegatedLink(item) || (isOrder(item) && boundsSuffice)) continue;
    if (isOver(item, [variable, ...variablesOfAll([...links])])) continue;
    const ends = [variable, ...variablesOf(item)];
    for (const link of linksJoining(ends, items) ?? []) links.add(link);
  }
  const guarded = [...new Set([variable, ...variablesOfAll([...links])])];
  // A join is cut down by all that is known of its variables: triangles, not all paths of two steps.
  const isJoin =
    links.size > 0 && [...links].every((link) => variablesOf(link).length < guarded.length);
  return (isJoin ? items : own).filter((f) => isOver(f, guarded) && variablesOf(f).length > 0);
}
