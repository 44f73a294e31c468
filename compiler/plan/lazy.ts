/**
 * Storage for a lazy query: nothing but the given relations is read from a table. The folded formula
 * is tested in place, and a variable that no given relation leads to gets a row on demand.
 *
 *   exists g. Member(u, g) & Shared(d, g)   =>   for d in Reach(u): if (exists g. ...)
 */
import { MOST_PATHS } from "../budgets.js";
import { renaming, type Algebra } from "../decompose/algebra.js";
import { shortestPath } from "../decompose/blocks.js";
import {
  allOf,
  factorsOf,
  isPositiveLink,
  literal,
  mentions,
  offers,
  signed,
  subformulas,
  variablesOf,
  variablesOfAll,
  type Formula,
  type Literal,
  type Relation,
  type Variable,
} from "../decompose/formula.js";
import { keyOf } from "../decompose/key.js";
import { isBulky } from "../decompose/names.js";

/** The conjuncts for the test, and those for loops over the variables in this order. */
export type Lazy = Readonly<{
  test: Formula;
  order: readonly Variable[];
  items: readonly Formula[];
}>;

export function onDemand(algebra: Algebra, folded: Formula, order: readonly Variable[]): Lazy {
  const demand = new Demand(algebra);
  const test = demand.inPlace(folded, order);
  const rows = order.flatMap((variable, at) => demand.rowFor(variable, order.slice(0, at), test));
  return { test, order, items: [...factorsOf(test), ...rows] };
}

class Demand {
  private readonly algebra: Algebra;
  private readonly tests = new Map<Relation, Literal>();

  constructor(algebra: Algebra) {
    this.algebra = algebra;
  }

  /** `scope` has the formula's variables, in the order in which they get their values. */
  inPlace(formula: Formula, scope: readonly Variable[]): Formula {
    const inner = (f: Formula): Formula => this.inPlace(f, scope);
    switch (formula.kind) {
      case "and":
        return allOf(formula.operands.map(inner).flatMap(factorsOf));
      case "or":
        return { ...formula, operands: formula.operands.map(inner) };
      case "iff":
        return { ...formula, left: inner(formula.left), right: inner(formula.right) };
      case "exists": {
        const { variable } = formula;
        const cases = formula.cases.map((each) => {
          const body = this.inPlace(each, [...scope, variable]);
          return allOf([...factorsOf(body), ...this.rowFor(variable, variablesOf(formula), body)]);
        });
        return { ...formula, cases };
      }
      case "literal":
        return this.lookUp(formula, scope);
    }
  }

  /** A row with all the values of `variable` that the formula may allow, unless it has one as it is. */
  rowFor(variable: Variable, bound: readonly Variable[], formula: Formula): Literal[] {
    const isHeld = (f: Formula): boolean =>
      offers(f, variable) ||
      (isPositiveLink(f) && mentions(f, variable) && bound.some((each) => mentions(f, each)));
    if (factorsOf(formula).some(isHeld)) return [];
    const paths = new Map<string, Literal[]>();
    for (const links of this.alternatives(formula)) {
      const shortest = shortestPath(bound, variable, links);
      if (shortest === undefined) return [];
      paths.set(keyOf(allOf(shortest)), shortest);
    }
    if (paths.size === 0) return [];
    const reached = variablesOfAll([...paths.values()].flat());
    const head = [...bound.filter((each) => reached.includes(each)), variable];
    const operands = Array.from(paths.values(), (path) => this.along(path, head));
    const body: Formula = operands.length === 1 ? operands[0]! : { kind: "or", operands };
    return [this.algebra.relations.demanded(body, head, "row")];
  }

  private lookUp(atom: Literal, scope: readonly Variable[]): Formula {
    const { relation, args, positive } = atom;
    const { algebra } = this;
    if (relation.kind === "near") {
      const head = scope.filter((variable) => args.includes(variable));
      return signed(algebra.relations.demanded(literal(relation, args), head, "row"), positive);
    }
    if (relation.kind !== "derived" && relation.kind !== "extreme") return atom;
    const { body, head } = relation;
    const isQuantified = subformulas(body).some(({ kind }) => kind === "exists");
    const isRemembered = head.length <= 1 && isQuantified;
    if (!isRemembered && !isBulky(relation))
      return this.inPlace(signed(algebra.rename(body, renaming(head, args)), positive), scope);
    if (!this.tests.has(relation))
      this.tests.set(relation, algebra.relations.demanded(this.inPlace(body, head), head, "test"));
    return { ...this.tests.get(relation)!, args, positive };
  }

  /** Sets of links such that, wherever the formula holds, all of one set do. */
  private alternatives(formula: Formula): Literal[][] {
    switch (formula.kind) {
      case "literal": {
        const { relation, args, positive } = formula;
        const isNear = relation.kind === "demanded" && relation.body.kind === "literal";
        const link = isNear
          ? this.algebra.rename(relation.body, renaming(relation.head, args))
          : formula;
        return [positive && isPositiveLink(link) ? [link] : []];
      }
      case "and":
        return formula.operands.reduce<Literal[][]>(
          (sets, operand) => {
            const more = this.alternatives(operand);
            if (sets.length * more.length > MOST_PATHS) return sets;
            return sets.flatMap((set) => more.map((links) => [...set, ...links]));
          },
          [[]],
        );
      case "or":
        return formula.operands.flatMap((f) => this.alternatives(f));
      case "exists":
        return formula.positive ? formula.cases.flatMap((f) => this.alternatives(f)) : [[]];
      case "iff":
        return [[]];
    }
  }

  /** The path with all variables but the head's quantified, the nearest outermost. */
  private along(path: readonly Literal[], head: readonly Variable[]): Formula {
    const hidden = variablesOfAll(path).filter((variable) => !head.includes(variable));
    const order = [...head.slice(0, -1), ...hidden, head.at(-1)!];
    const links = path.map((link) => this.lookUp(link, order));
    return hidden.reduceRight<Formula>(
      (body, variable) => ({ kind: "exists", positive: true, least: 1, variable, cases: [body] }),
      allOf(links),
    );
  }
}
