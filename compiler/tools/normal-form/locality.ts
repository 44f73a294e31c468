import type { InputRelation } from "../../facade.js";
import { childrenOf, memoize, type Formula, type Variable } from "../../decompose/index.js";
import { largest, partsOf } from "./local.js";

export type Locality = (local: Formula) => number;

/**
 * Finds an r for which a local formula is r-local: the elements within r of its free variables, and
 * the rows among them, decide it. That covers the paths that `dist` follows, too.
 */
export function localityIn(relations: readonly InputRelation[]): Locality {
  // A row of three columns or more can join two elements of a path and hold a third, further out.
  const round = relations.some(({ columns }) => columns.length > 2) ? Math.ceil : Math.floor;
  const locality: Locality = memoize((local) => reach(local, new Map()));

  function reach(formula: Formula, depths: ReadonlyMap<Variable, number>): number {
    const depthOf = (variable: Variable): number => depths.get(variable) ?? 0;
    if (formula.kind === "exists") {
      const { balls, body } = partsOf(formula);
      const depth = largest([...balls].map(([center, radius]) => depthOf(center) + radius));
      return Math.max(depth, reach(body, new Map([...depths, [formula.variable, depth]])));
    }
    if (formula.kind !== "literal")
      return largest(childrenOf(formula).map((child) => reach(child, depths)));

    const { relation } = formula;
    const ends = formula.args.map(depthOf);
    if (relation.kind === "derived") return ends[0]! + locality(relation.body);
    if (relation.kind === "near") return round((ends[0]! + ends[1]! + relation.radius) / 2);
    // A constant, or the `_` of an optional column, may be a neighbor that no variable names.
    const hasUnnamed =
      relation.kind === "selection" &&
      relation.pattern.some((entry) => typeof entry !== "number" && entry?.kind !== "null");
    return hasUnnamed && ends.length > 0 ? Math.min(...ends) + 1 : 0;
  }
  return locality;
}
