/**
 * Counts the tuples of a connected conjunction. Once a variable is bound, what falls apart is counted
 * apart and multiplied, and a part that hangs on one variable or one link is weighed in advance. So an
 * acyclic join takes one pass over each link, whatever the degree.
 *
 *   E(x, y) & E(y, z) & Red(z)   =>   weight[y] = #{z in E[y]: Red(z)};  sum of weight[y] over E(x, y)
 */
import {
  isOrder,
  isOver,
  isPositiveLink,
  split,
  variablesOfAll,
  type Formula,
  type Literal,
  type Variable,
} from "../decompose/formula.js";
import { choose, isAtHand, nextVariable } from "./choose.js";
import type { Amount, Step, Tally, Total, Weights } from "./ir.js";
import { given, TOP, type Joiner, type Scope } from "./join.js";
import { isProjection, produce } from "./produce.js";
import { boundaryOf, componentsOf, identify, type Component } from "./terms.js";
import { rangeOf, rowOf } from "./views.js";
import { hasLapse } from "./walk.js";

type Computed = Readonly<{ steps: readonly Step[]; amount: Amount }>;

const ONE: Amount = { kind: "product", factors: [] };

export class Sums {
  private readonly joiner: Joiner;
  private readonly tallies = new Map<string, Tally>();
  /** With the position in the canonical boundary of each of its parameters. */
  private readonly weights = new Map<string, { weights: Weights; order: readonly number[] }>();

  constructor(joiner: Joiner) {
    this.joiner = joiner;
  }

  /** The count of a term's component, whose boundary is parameters. */
  amountOf(component: Component): Amount {
    const { key, boundary } = identify(component);
    const direct = this.withoutLoops(component, given(boundary), false);
    if (direct !== undefined) return direct;
    if (!this.tallies.has(key)) {
      const formula: Formula = { kind: "and", operands: component.items };
      const computed =
        boundary.length === 0 ? this.total(component) : this.compute(component, given(boundary));
      this.tallies.set(key, {
        kind: "tally",
        formula,
        parameters: boundary,
        summed: component.summed,
        ...computed,
      });
    }
    return { kind: "tally", tally: this.tallies.get(key)!, args: boundary };
  }

  /** With order comparisons, only some variables make a good first loop, so each gets a try. */
  private total(component: Component): Computed {
    const { items, summed } = component;
    const total: Total = { variables: summed };
    const result = (body: readonly Step[]): Computed => ({
      steps: [{ kind: "sum", total, body }],
      amount: { kind: "total", total },
    });
    if (this.canStream(component)) {
      const formula: Formula = { kind: "and", operands: items };
      return result(
        produce(this.joiner, formula, {
          head: summed,
          leaf: [{ kind: "add", total, amount: ONE }],
          streams: { formula, total },
        }),
      );
    }
    const best = this.loop(nextVariable(summed, items, []), component, TOP, total);
    for (const root of hasLapse(best) && items.some(isOrder) ? summed : []) {
      const other = this.loop(root, component, TOP, total);
      if (!hasLapse(other)) return result([other]);
    }
    return result([best]);
  }

  /** Whether the component is one link of pairs with a quantifier, which needs no table to count. */
  private canStream({ items, summed }: Component): boolean {
    const { joiner } = this;
    const links = items.filter(isPositiveLink);
    if (summed.length !== 2 || links.some((link) => isAtHand(link, joiner.context))) return false;
    return links.some(
      ({ relation }) => joiner.canInline(relation) && isProjection(joiner, relation.body),
    );
  }

  private compute(component: Component, scope: Scope): Computed {
    const total: Total = { variables: component.summed };
    const variable = nextVariable(component.summed, component.items, scope.bound);
    const body = [this.loop(variable, component, scope, total)];
    return { steps: [{ kind: "sum", total, body }], amount: { kind: "total", total } };
  }

  private loop(variable: Variable, { items, summed }: Component, scope: Scope, total: Total): Step {
    const others = summed.filter((other) => other !== variable);
    return this.joiner.loop(variable, items, scope, (later, inner) => {
      const [only, ...more] = componentsOf(later, others);
      if (only !== undefined && more.length === 0 && !this.withoutLoops(only, inner, true)) {
        return [this.loop(nextVariable(others, later, inner.bound), only, inner, total)];
      }
      const { steps, amount } = this.product(later, others, inner, true);
      return [...steps, { kind: "add", total, amount }];
    });
  }

  private product(
    items: readonly Formula[],
    summed: readonly Variable[],
    scope: Scope,
    mayWeigh: boolean,
  ): Computed {
    const parts = componentsOf(items, summed).map((component): Computed => {
      const amount = this.withoutLoops(component, scope, mayWeigh);
      return amount ? { steps: [], amount } : this.compute(component, scope);
    });
    const factors = parts.map(({ amount }) => amount);
    return {
      steps: parts.flatMap(({ steps }) => steps),
      amount: factors.length === 1 ? factors[0]! : { kind: "product", factors },
    };
  }

  /** The count as the length of a row or a stored weight, if it can be had so. */
  private withoutLoops(
    component: Component,
    { bound }: Scope,
    mayWeigh: boolean,
  ): Amount | undefined {
    const { items, summed } = component;
    if (summed.length === 1) {
      const { source, filters } = choose(this.joiner.context, summed[0]!, items, bound);
      if (source.kind === "row" && filters.length === 0)
        return { kind: "size", row: source.row, range: source.range };
    }

    const [inner, touching] = split(items, (f) => isOver(f, summed));
    const [compared, ...more] = variablesOfAll(touching).filter((variable) =>
      summed.includes(variable),
    );
    if (compared !== undefined && more.length === 0 && touching.every(isOrder)) {
      const { weights } = this.weigh({
        items: inner,
        summed: summed.filter((v) => v !== compared),
      });
      return { kind: "weights", weights, range: rangeOf(touching, compared) };
    }

    // Weights pay only where the loops meet the same boundary again.
    const boundary = boundaryOf(component);
    if (!mayWeigh || boundary.length === bound.length) return undefined;
    const holder = items
      .filter(isPositiveLink)
      .find(({ args }) => boundary.every((v) => args.includes(v)));
    return boundary.length === 1 || holder
      ? { kind: "weight", ...this.weigh(component, holder) }
      : undefined;
  }

  /** Weights for each value of the boundary. Several variables take their values from `holder`. */
  private weigh(
    component: Component,
    holder?: Literal,
  ): { weights: Weights; args: readonly Variable[] } {
    const { items, summed } = component;
    const { key, boundary } = identify(component);
    if (!this.weights.has(key)) {
      const last = boundary.at(-1)!;
      const keys = boundary.length > 1 ? rowOf(holder!, boundary, last) : undefined;
      const parameters = [...(keys?.prefix ?? []), last];
      const bind = (
        open: readonly Variable[],
        left: readonly Formula[],
        scope: Scope,
      ): readonly Step[] => {
        if (open.length > 0) {
          return [
            this.joiner.loop(open[0]!, left, scope, (later, inner) =>
              bind(open.slice(1), later, inner),
            ),
          ];
        }
        const { steps, amount } = this.product(keys ? items : left, summed, scope, false);
        return [...steps, { kind: "weigh", amount }];
      };
      const steps = bind(parameters, keys ? [holder!] : items, TOP);
      const formula: Formula = { kind: "and", operands: items };
      this.weights.set(key, {
        weights: { kind: "weights", formula, parameters, summed, keys: keys?.view, steps },
        order: parameters.map((variable) => boundary.indexOf(variable)),
      });
    }
    const { weights, order } = this.weights.get(key)!;
    return { weights, args: order.map((at) => boundary[at]!) };
  }
}
