/**
 * The sums behind `count` and the positions. A ranker is a count with the outer variables bound and
 * the next one below a limit, so the same terms serve both.
 */
import {
  factorsOf,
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
import { expand, type Product } from "./terms.js";

type Expanded = Readonly<{ conditions: readonly Formula[]; products: readonly Product[] }>;

export class Counter {
  private readonly joiner: Joiner;
  private readonly sums: Sums;
  /** Unions that some term loops over. They get a table, so every term may as well probe it. */
  private readonly looped = new Set<Relation>();

  constructor({ algebra, isStored }: Context) {
    this.joiner = new Joiner(
      { algebra, isStored: (r) => isStored(r) || this.looped.has(r) },
      "local",
    );
    this.sums = new Sums(this.joiner);
  }

  count(formula: Formula, head: readonly Variable[]): SignedSum {
    return this.lower(this.expand(formula, [], head), []);
  }

  /** Unless cases are merged, a ranker is only asked about prefixes that its case has. */
  rankers(formula: Formula, order: readonly Variable[], isMerged: boolean): Ranker[] {
    const { algebra } = this.joiner.context;
    return order.map((variable, at) => {
      const prefix = order.slice(0, at);
      const limit = algebra.relations.variable("limit", variable.sort);
      const limited = algebra.and([formula, algebra.relations.less(variable, limit)]);
      const { conditions, products } = this.expand(limited, prefix, order.slice(at));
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
  ): Expanded {
    const { algebra } = this.joiner.context;
    const [conditions, items] = split(algebra.conjuncts(formula), (f) => isOver(f, bound));
    const products = expand(algebra, algebra.and(items), summed);
    for (const { items } of products.flatMap(({ components }) => components)) {
      for (const { relation, args } of items.filter(isPositiveLink)) {
        if (relation.kind !== "derived" || factorsOf(relation.body).length > 1) continue;
        if (relation.body.kind === "or" || args.length < variablesOfAll(items).length)
          this.looped.add(relation);
      }
    }
    return { conditions, products };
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
