/**
 * A shared link whose ends must meet twice is no chain, but is made of one or two: its *strands*. The
 * runtime can join them into one path through pairs of their middles, if the data has few of those.
 *
 *   SameTag(p, q) & SameCountry(p, q)      =>   p -Tag- t -Tag- q   and   p -In- n -In- q
 *   exists>=2 t. Tag(p, t) & Tag(q, t)     =>   p -Tag- t -Tag- q, twice
 */
import type { Algebra } from "../decompose/algebra.js";
import {
  factorsOf,
  isPositiveLink,
  isShared,
  split,
  subformulas,
  type Formula,
  type Relation,
  type Variable,
} from "../decompose/formula.js";
import { keyOf } from "../decompose/key.js";
import { holdsBoth } from "../decompose/sharing.js";
import { halvesOf, hopOf, impliedBy, narrowed, pathsThrough, type Path } from "./paths.js";

/** None if the formula has another shape. */
export function strandsOf(
  algebra: Algebra,
  formula: Formula,
  from: Variable,
  to: Variable,
): Path[] {
  const conjuncts = new Map(conjunctsOf(algebra, formula).map((f) => [keyOf(f), f]));
  const [links, colors] = split([...conjuncts.values()], (f) => holdsBoth(f, [from, to]));
  const [first, ...rest] = twice(algebra, links, from, to) ?? both(algebra, links, from, to) ?? [];
  return first ? [narrowed(algebra, first, colors, to), ...rest] : [];
}

function conjunctsOf(algebra: Algebra, formula: Formula): Formula[] {
  return factorsOf(formula).flatMap((f) => {
    const body = isPositiveLink(f) && isShared(f) ? algebra.unfold(f) : undefined;
    return body?.kind === "and" || body?.kind === "literal" ? conjunctsOf(algebra, body) : f;
  });
}

function twice(
  algebra: Algebra,
  links: readonly Formula[],
  from: Variable,
  to: Variable,
): Path[] | undefined {
  const counting = links.find((f) => f.kind === "exists" && f.least === 2);
  if (counting?.kind !== "exists") return undefined;
  const halves = halvesOf(counting, from, to);
  if (halves === undefined) return undefined;
  const implied = keyOf(impliedBy(algebra, counting));
  if (links.some((f) => f !== counting && keyOf(f) !== implied)) return undefined;
  const middle = [counting.variable];
  return [[hopOf(algebra, halves[0], [from], middle), hopOf(algebra, halves[1], middle, [to])]];
}

function both(
  algebra: Algebra,
  links: readonly Formula[],
  from: Variable,
  to: Variable,
): Path[] | undefined {
  if (links.length !== 2) return undefined;
  const strands = links.flatMap((link) => {
    const [path, ...more] = pathsThrough(algebra, link, from, to) ?? [];
    const isChain = path && more.length === 0 && path.length > 1;
    return isChain && path.every((hop) => isAtHand(hop.link.relation)) ? [path] : [];
  });
  return strands.length === 2 ? strands : undefined;
}

/** Whether the link is no larger than given ones. A strand's tables are built before it is judged. */
function isAtHand(relation: Relation): boolean {
  if (relation.kind === "selection") return isAtHand(relation.source);
  if (relation.kind !== "derived") return relation.kind === "input";
  return subformulas(relation.body).every((f) =>
    f.kind === "literal" ? f.args.length < 2 || isAtHand(f.relation) : f.kind !== "exists",
  );
}
