/**
 * Which links are *shared*. Where no atom holds both ends of a link, they meet only through others,
 * and one hub between them makes quadratically many pairs. But the link then has few different rows,
 * so its table keeps them in layers. A filter on both ends would undo that, and is never folded in.
 *
 *   exists n. In(x, n) & In(y, n)          shared
 *   Owner(x, y) | exists n. ...            shared: the pairs of Owner are each key's own
 *   x != y & exists n. ...                 a shared link and a killer
 */
import { LONGEST_UNSHARED } from "../budgets.js";
import { fanOut } from "./estimates.js";
import {
  childrenOf,
  factorsOf,
  isNegatedLink,
  isOrder,
  isPositiveLink,
  isShared,
  memoize,
  mentions,
  variablesOf,
  type Formula,
  type Literal,
  type Relation,
  type Side,
  type Variable,
} from "./formula.js";

export const holdsBoth = (f: Formula, [x, y]: readonly Variable[]): boolean =>
  mentions(f, x!) && mentions(f, y!);

/** Whether a link with this definition should be shared. */
export function isShareable(body: Formula, head: readonly Variable[]): boolean {
  if (head.length !== 2 || !holdsBoth(body, head)) return false;
  const [x, y] = head as [Variable, Variable];
  const longest = Math.min(fanOut(body, [x], y, "largest"), fanOut(body, [y], x, "largest"));
  if (longest <= LONGEST_UNSHARED) return false;
  if (body.kind === "or") return body.operands.some((f) => isShareable(f, head));
  const [only, ...more] = factorsOf(body).filter((f) => holdsBoth(f, head));
  return more.length === 0 && only?.kind === "literal" ? isShared(only) : !meet(body, head);
}

/** Whether some atom, in the formula or in a definition below it, has both variables. */
export function meet(formula: Formula, ends: readonly Variable[]): boolean {
  if (!holdsBoth(formula, ends)) return false;
  if (formula.kind !== "literal") return childrenOf(formula).some((f) => meet(f, ends));
  const { relation, args } = formula;
  if (relation.kind !== "derived") return true;
  const columns = ends.map((end) => args.indexOf(end));
  const known = meetings(relation);
  const inner = columns.map((column) => relation.head[column]!);
  if (!known.has(columns.join())) known.set(columns.join(), meet(relation.body, inner));
  return known.get(columns.join())!;
}

const meetings = memoize<Relation, Map<string, boolean>>(() => new Map());

/**
 * All that a formula knows of `variable`, as far as that is not about `other`. Undefined if that is
 * more than the rows of some tables, as when the variable is compared.
 */
export function sidesOf(
  formula: Formula,
  variable: Variable,
  other?: Variable,
): Side[] | undefined {
  const sides = new Map<string, Side>();
  const opened = new Set<string>();
  const visit = (f: Formula, x: Variable, y: Variable | undefined): boolean => {
    if (!mentions(f, x)) return true;
    if (f.kind !== "literal") return childrenOf(f).every((child) => visit(child, x, y));
    const { relation, args } = f;
    const [column, far] = [args.indexOf(x), y ? args.indexOf(y) : -1];
    const key = `${relation.id} ${column} ${far}`;
    if (relation.kind === "derived" && (far >= 0 || relation.isShared)) {
      if (opened.size === opened.add(key).size) return true;
      return visit(relation.body, relation.head[column]!, relation.head[far]);
    }
    sides.set(key, { relation, column });
    return far < 0 && !isOrder(f) && relation.kind !== "equal";
  };
  return visit(formula, variable, other) ? [...sides.values()] : undefined;
}

/** The shared link of conjuncts that only take some pairs from it: by killers, or by a range. */
export function loneSharedLink(items: readonly Formula[]): Literal | undefined {
  const link = items.filter(isPositiveLink).find(isShared);
  const isFilter = (f: Formula): boolean =>
    (isNegatedLink(f) || (isOrder(f) && f.relation.kind === "less")) &&
    variablesOf(f).every((variable) => link!.args.includes(variable));
  return link && items.every((f) => f === link || isFilter(f)) ? link : undefined;
}
