/**
 * Loops that visit every tuple of a color or link. A disjunction is visited part by part, and a
 * quantified variable becomes one more loop, so no intermediate result is stored.
 */
import {
  isEquality,
  isNegatedLink,
  isPositiveLink,
  split,
  isOver,
  variablesOf,
  variablesOfAll,
  type Formula,
  type Variable,
} from "../decompose/formula.js";
import { isAtHand, nextVariable } from "./choose.js";
import { allOf, when, type Condition, type Marks, type Step, type Stream } from "./ir.js";
import { given, TOP, type Joiner, type Scope } from "./join.js";
import { atomOf, rowOf } from "./views.js";

/** Other conjuncts are repeated for each disjunct, so this bounds the code that one split adds. */
const MOST_REPEATED = 12;

export type Target = Readonly<{
  head: readonly Variable[];
  /** What to do with a tuple. */
  leaf: readonly Step[];
  /** Set if a tuple may be visited only once, which is possible for pairs: the link being counted. */
  streams?: Stream;
}>;

export function produce(
  joiner: Joiner,
  formula: Formula,
  target: Target,
  hidden: readonly Variable[] = [],
): readonly Step[] {
  const variables = [...target.head, ...hidden];
  const items = joiner.open(formula, variables.length);
  const whole = items.filter((f) => variablesOf(f).length === variables.length);
  const ready = whole.filter(
    (f) =>
      f.kind === "literal" &&
      f.positive &&
      f.relation.kind !== "less" &&
      isAtHand(f, joiner.context),
  );

  const table = ready.filter(isPositiveLink).find(({ relation }) => relation.kind !== "equal");
  if (table !== undefined && !target.streams) {
    const condition = joiner.all(
      items.filter((f) => f !== table),
      given(variables),
    );
    return [{ kind: "scan", atom: atomOf(table), body: when(condition, target.leaf) }];
  }
  for (const item of ready.length === 0 ? whole : []) {
    const others = items.filter((f) => f !== item);
    const inPlaceOf = (part: Formula): Formula => ({ kind: "and", operands: [part, ...others] });
    const canUnfold = item.kind === "literal" && item.positive && joiner.canInline(item.relation);
    const meaning = canUnfold ? joiner.context.algebra.unfold(item)! : item;
    if (
      meaning.kind === "or" &&
      !target.streams &&
      meaning.operands.length * others.length <= MOST_REPEATED
    ) {
      const isUnion = meaning.operands.every(
        (f) =>
          f.kind === "literal" &&
          f.positive &&
          f.relation.kind !== "less" &&
          f.args.length === variables.length,
      );
      if (isUnion)
        return meaning.operands.flatMap((part) => produce(joiner, inPlaceOf(part), target, hidden));
    }
    if (isProjection(joiner, meaning)) {
      return produce(joiner, inPlaceOf(meaning.cases[0]!), target, [...hidden, meaning.variable]);
    }
  }
  const tested = variables.length === 1 ? items.map((item) => inPlace(joiner, item)) : items;
  return nest(joiner, tested, target, variables, TOP);
}

/** A color's loop meets each element once, so a color that filters it gains nothing from a table. */
function inPlace(joiner: Joiner, item: Formula): Formula {
  if (item.kind !== "literal" || !joiner.canInline(item.relation)) return item;
  // A projection does gain: it is built from its link's rows as they came, with no index.
  return isProjection(joiner, item.relation.body) ? item : joiner.context.algebra.unfold(item)!;
}

/** Whether the formula is a join of links, less one variable. */
export function isProjection(
  joiner: Joiner,
  formula: Formula,
): formula is Formula & { kind: "exists" } {
  if (
    formula.kind !== "exists" ||
    !formula.positive ||
    formula.least > 1 ||
    formula.cases.length !== 1
  )
    return false;
  const links = joiner.context.algebra
    .conjuncts(formula.cases[0]!)
    .filter((f) => isPositiveLink(f) && f.args.includes(formula.variable));
  return links.length > 0 && isOver(formula, variablesOfAll(links));
}

function nest(
  joiner: Joiner,
  items: readonly Formula[],
  target: Target,
  open: readonly Variable[],
  scope: Scope,
): readonly Step[] {
  const { head, leaf } = target;
  const variable = nextVariable(open, items, scope.bound, (v) => head.includes(v));
  const others = open.filter((other) => other !== variable);
  if (others.some((other) => head.includes(other))) {
    return [
      joiner.loop(variable, items, scope, (later, inner) =>
        nest(joiner, later, target, others, inner),
      ),
    ];
  }

  // The head's last variable. Hidden loops just before it make repeats, which marks can catch.
  const outer = scope.bound.slice(0, head.length - 1);
  const mayRepeat = scope.bound.length > outer.length && outer.every((v) => head.includes(v));
  const isRejection = (f: Formula): boolean =>
    mayRepeat && isNegatedLink(f) && isOver(f, [...outer, variable]) && isAtHand(f, joiner.context);
  const [rejections, tested] = split(items, isRejection);
  const fresh: Condition[] = [];
  if (mayRepeat) {
    const rejected = rejections
      .filter(isNegatedLink)
      .map((link) =>
        isEquality(link)
          ? link.args.find((arg) => arg !== variable)!
          : rowOf(link, outer, variable),
      );
    const marks: Marks = { kind: "seen", variable, rejected, streams: target.streams };
    scope.frames![outer.length - 1]!.setup.push({ kind: "reset", marks });
    fresh.push({ kind: "fresh", marks, variable });
  }
  const finish = (later: readonly Formula[]): readonly Step[] =>
    when(allOf(others.length > 0 ? [joiner.some(others, later), ...fresh] : fresh), leaf);
  return [joiner.loop(variable, tested, scope, finish)];
}
