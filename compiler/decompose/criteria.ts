/**
 * Every choice of a variable or a link that the compiler makes. Each has a list of criteria, the
 * weightiest first. They look at the formula alone, as nothing is known of the data.
 */
import {
  confines,
  isNegatedLink,
  isOrder,
  isOver,
  isPositiveLink,
  isShared,
  mentions,
  offers,
  split,
  variablesOfAll,
  type Formula,
  type Literal,
  type Variable,
} from "./formula.js";

/** How well an option meets each criterion. More is better, and `true` is more than `false`. */
type Merits = Readonly<Record<string, number | boolean>>;

/** The first criterion on which two options differ decides. The first option wins a tie. */
function best<T>(options: readonly T[], meritsOf: (option: T) => Merits): T {
  const rated = options.map((option) => ({ option, merits: Object.values(meritsOf(option)) }));
  return rated.reduce((leader, next) => {
    const at = next.merits.findIndex((merit, i) => merit !== leader.merits[i]);
    return at >= 0 && next.merits[at]! > leader.merits[at]! ? next : leader;
  }).option;
}

/** The variable of a listing's innermost loop. Taking ears off follows a join tree, if there is one. */
export function lastVariable(open: readonly Variable[], items: readonly Formula[]): Variable {
  return best(open.toReversed(), (variable) => {
    const [own, others] = split(items, (f) => mentions(f, variable));
    const links = own.filter(isPositiveLink);
    const guarded = [...new Set([variable, ...variablesOfAll(links)])];
    const beyond = own.filter((f) => !isOver(f, guarded));
    const isEar = links.length === 0 || links.some(({ args }) => args.length === guarded.length);
    return {
      keepsGuarantee: beyond.every(isNegatedLink) || canTestInPlace(variable, own, others),
      isBounded: beyond.every((f) => !isOrder(f) || confines(f, variable)),
      isEar,
      // On a cycle, its candidates are a stored join of all its links.
      joinsFewVariables: isEar ? 0 : -guarded.length,
      hasFewKillers: -variablesOfAll(beyond).filter((v) => !guarded.includes(v)).length,
    };
  });
}

/** Whether `exists variable. own` is a color, or a filter on one of the other links. */
export function canTestInPlace(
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

/** The variable of a join's next loop. `wanted` are those that the join is not just a search for. */
export function nextVariable(
  open: readonly Variable[],
  items: readonly Formula[],
  bound: readonly Variable[],
  wanted: readonly Variable[] = open,
): Variable {
  return best(open, (variable) => {
    const links = items.filter(isPositiveLink).filter((link) => mentions(link, variable));
    const held = links.map((link) => boundIn(link, bound));
    return {
      hasRow: items.some((f) => offers(f, variable) && isOver(f, [...bound, variable])),
      staysOnJoinTree: Math.max(0, ...held),
      avoidsHubs: links.some((link) => !isShared(link) && boundIn(link, bound) > 0),
      isFirstTwin: items.some((f) => isFirstTwin(f) && mentions(f, variable)),
      makesNoRepeats: wanted.includes(variable),
      closesCycles: held.filter((count) => count > 0).length,
      needsFewIndexes: -links.filter((link) => isBackward(link, variable, bound)).length,
    };
  });
}

/** Each variable as the next loop of a join. */
export function joinOrder(variables: readonly Variable[], items: readonly Formula[]): Variable[] {
  const order: Variable[] = [];
  while (order.length < variables.length)
    order.push(nextVariable(variables.filter((v) => !order.includes(v)), items, order));
  return order;
}

/** The link whose row gives a loop its values, if any has a bound variable. */
export function drivingLink(
  variable: Variable,
  items: readonly Formula[],
  bound: readonly Variable[],
): Literal | undefined {
  const held = items
    .filter(isPositiveLink)
    .filter((link) => mentions(link, variable) && boundIn(link, bound) > 0);
  if (held.length === 0) return undefined;
  return best(held, (link) => ({
    avoidsHubs: !isShared(link),
    hasShortRows: boundIn(link, bound),
    needsNoLaterTest: isOver(link, [...bound, variable]),
    needsNoSecondIndex: !isBackward(link, variable, bound),
  }));
}

/** Whether the formula picks one element from each class of twins. */
const isFirstTwin = (f: Formula): boolean =>
  f.kind === "literal" && f.relation.kind === "selection" && f.relation.source.kind === "twins";

const boundIn = ({ args }: Literal, bound: readonly Variable[]): number =>
  args.filter((arg) => bound.includes(arg)).length;

/** Whether the link would be read against the order of its columns. */
const isBackward = (
  { relation, args }: Literal,
  variable: Variable,
  bound: readonly Variable[],
): boolean =>
  relation.symmetries.length === 1 &&
  args.slice(0, args.indexOf(variable)).some((arg) => !bound.includes(arg));
