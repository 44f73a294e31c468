/**
 * The sums behind `count` and the positions. A ranker is a count with the outer variables bound and
 * the next one below a limit, so the same terms serve both.
 */
import {
  isOver,
  isPositiveLink,
  split,
  variablesOfAll,
  type Formula,
  type Relation,
  type Variable,
} from "../decompose/formula.js";
import type { Context } from "./choose.js";
import type { Ranker, SignedSum } from "./ir.js";
import { given, Joiner } from "./join.js";
import { Sums } from "./sums.js";
import { expand, unexpanded, type Product } from "./terms.js";

type Expanded = Readonly<{ conditions: readonly Formula[]; products: readonly Product[] }>;

/** Rankers take about ten times the code of their count. */
const MOST_RANKED_TERMS = 100;

type RankerStyle = Readonly<{
  /** Unless cases are merged, a ranker is only asked about prefixes that its case has. */
  isMerged: boolean;
  /** Whether to give up the guarantee for positions, to keep the module small. */
  isPlain: boolean;
}>;

export class Counter {
  private readonly joiner: Joiner;
  private readonly sums: Sums;
  /** Links that some term loops over. They get a table, so every term may as well probe it. */
  private readonly looped = new Set<Relation>();
  /** Cases whose rankers are not worth trying to expand. */
  private readonly tooLarge = new Set<Formula>();

  constructor({ algebra, isStored }: Context) {
    this.joiner = new Joiner(
      { algebra, isStored: (r) => isStored(r) || this.looped.has(r) },
      "local",
    );
    this.sums = new Sums(this.joiner);
  }

  count(formula: Formula, head: readonly Variable[]): SignedSum {
    const expanded = this.expand(formula, [], head);
    if (!expanded.isComplete || expanded.products.length > MOST_RANKED_TERMS)
      this.tooLarge.add(formula);
    return this.lower(expanded, []);
  }

  rankers(
    formula: Formula,
    order: readonly Variable[],
    { isMerged, isPlain }: RankerStyle,
  ): Ranker[] {
    const { algebra } = this.joiner.context;
    return order.map((variable, at) => {
      const prefix = order.slice(0, at);
      const limit = algebra.relations.variable("limit", variable.sort);
      const limited = algebra.and([formula, algebra.relations.less(variable, limit)]);
      const { conditions, products } = this.expand(
        limited,
        prefix,
        order.slice(at),
        isPlain || this.tooLarge.has(formula),
      );
      const sum = this.lower({ conditions: isMerged ? conditions : [], products }, [
        limit,
        ...prefix,
      ]);
      return { variable, limit, prefix, sum };
    });
  }

  private expand(
    formula: Formula,
    bound: readonly Variable[],
    summed: readonly Variable[],
    isPlain = false,
  ): Expanded & { isComplete: boolean } {
    const { algebra } = this.joiner.context;
    const [conditions, items] = split(algebra.conjuncts(formula), (f) => isOver(f, bound));
    const open = algebra.and(items);
    const expanded = isPlain ? undefined : expand(algebra, open, summed);
    const products = expanded ?? unexpanded(open, summed);
    for (const { items } of products.flatMap(({ components }) => components)) {
      for (const { relation, args } of items.filter(isPositiveLink)) {
        if (relation.kind !== "derived" || (relation.body.kind === "and" && !relation.label))
          continue;
        if (relation.body.kind === "or" || args.length < variablesOfAll(items).length)
          this.looped.add(relation);
      }
    }
    return { conditions, products, isComplete: expanded !== undefined };
  }

  private lower({ conditions, products }: Expanded, parameters: readonly Variable[]): SignedSum {
    const scope = given(parameters);
    const terms = products.map((product) => {
      // Opening a folded link may bring out more conditions on the parameters.
      const outer = [...product.conditions];
      const factors = product.components.map(({ items: folded, summed }) => {
        const width = variablesOfAll(folded).length;
        const opened = this.joiner.open({ kind: "and", operands: folded }, width);
        const [known, items] = split(opened, (f) => isOver(f, parameters));
        outer.push(...known);
        const formula: Formula = { kind: "and", operands: items };
        return { formula, summed, amount: this.sums.amountOf({ items, summed }) };
      });
      return {
        coefficient: product.coefficient,
        condition: this.joiner.all(outer, scope),
        factors,
      };
    });
    return { condition: this.joiner.all(conditions, scope), terms };
  }
}
