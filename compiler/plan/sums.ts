/**
 * Lowers the counts of connected conjunctions. Once a variable is bound, what falls apart is counted
 * apart and multiplied, and a part that hangs on one variable or one link is weighed in advance. So an
 * acyclic join takes one pass over each link, whatever the degree.
 *
 *   E(x, y) & E(y, z) & Red(z)   =>   weight[y] = #{z in E[y]: Red(z)};  sum of weight[y] over E(x, y)
 */
import type { Count } from "../decompose/counts.js";
import { nextVariable } from "../decompose/criteria.js";
import {
  allOf,
  confines,
  isEquality,
  isNegatedLink,
  isOrder,
  isOver,
  isPositiveLink,
  isShared,
  not,
  split,
  variablesOfAll,
  type Literal,
  type Variable,
} from "../decompose/formula.js";
import { loneSharedLink } from "../decompose/sharing.js";
import { boundaryOf, componentsOf, identify, type Component } from "../decompose/terms.js";
import { formulaOf, type Factor } from "./definitions.js";
import { ONE, UNBOUNDED, when } from "./ir.js";
import type { Expression, Index, Local, Node, Range, Reference, Routine } from "./ir.js";
import type { SignedSum, Slot, Step, Table, TableId } from "./ir.js";
import { conditionOf, loopOver, sourceOf, type Join } from "./join.js";
import { lowerRule } from "./rules.js";
import { rangeOf, referenceTo, rowOf } from "./views.js";
import { lapsesIn, nodesIn } from "./visit.js";

/** Steps, and the count that is known after them. */
type Computed = Readonly<{ steps: readonly Step[]; amount: Expression }>;

export class SumLowering {
  /** The weights and tallies so far. Equal components share one. */
  readonly tables = new Map<TableId, Table>();
  /** Whether a trie's tuples have positions, which give ranges of its rows and can key weights. */
  protected readonly hasPositions: boolean = true;
  private readonly routines = new Map<TableId, Routine>();
  /** For each table of weights, where each variable of its key is in the canonical boundary. */
  private readonly keyOrders = new Map<TableId, readonly number[]>();

  lower({ parameters, summed, conditions, terms }: Count<Factor>, caseIndex: number): SignedSum {
    const isRanker = parameters.length > 0;
    return {
      kind: "signedSum",
      caseIndex,
      parameters,
      variable: isRanker ? summed[0] : undefined,
      condition: conditionOf(...conditions),
      addends: terms.map(({ coefficient, conditions, components }) => ({
        kind: "addend",
        coefficient,
        condition: conditionOf(...conditions),
        // A count runs once, and only the terms that apply. A ranker fetches its totals in advance.
        factors: components.map((factor) => this.factor(factor, !isRanker)),
        counted: components.map((factor) => ({
          formula: formulaOf(factor),
          summed: factor.summed,
        })),
      })),
    };
  }

  private factor(factor: Factor, isLazy: boolean): Expression {
    const { summed } = factor;
    const formula = formulaOf(factor);
    const component = isStreamed(factor) ? { items: [formula], summed } : factor;
    const { key, boundary } = identify(component);
    const direct = !isStreamed(factor) && this.withoutLoops(factor, boundary, false);
    if (direct) return { kind: "bigint", operand: direct };

    const id = `count ${key}`;
    if (boundary.length === 0) return this.total(factor, id, isLazy);
    if (!this.routines.has(id)) {
      const steps = returning(this.compute(factor, boundary));
      this.routines.set(id, { kind: "routine", id, formula, key: boundary, summed, steps });
    }
    return { kind: "call", routine: this.routines.get(id)!, args: boundary };
  }

  /** A count with no parameter, which is kept. */
  protected total(factor: Factor, id: TableId, isLazy: boolean): Expression {
    const { summed, prepared } = factor;
    if (!this.tables.has(id)) {
      const steps = returning(
        isStreamed(factor) ? stream(factor) : (rowByRow(factor) ?? this.fromBestRoot(factor)),
      );
      this.tables.set(id, {
        kind: "tally",
        id,
        formula: formulaOf(factor),
        key: [],
        summed,
        steps,
      });
    }
    return { kind: "total", table: { kind: "reference", id }, isLazy, prepared };
  }

  /** With order comparisons, only some variables make a good first loop, so each gets a try. */
  private fromBestRoot(component: Component): Computed {
    const hasLapse = (...nodes: readonly Node[]): boolean =>
      lapsesIn(...nodes).length > 0 ||
      nodesIn(...nodes).some(
        (n) => n.kind === "reference" && this.tables.has(n.id) && hasLapse(this.tables.get(n.id)!),
      );
    const first = this.compute(component, []);
    if (!hasLapse(...first.steps) || !component.items.some(isOrder)) return first;
    const others = component.summed.map((root) => this.compute(component, [], root));
    return others.find(({ steps }) => !hasLapse(...steps)) ?? first;
  }

  private compute(
    { items, summed }: Component,
    bound: readonly Variable[],
    root?: Variable,
  ): Computed {
    const loop = (total: Local, open: readonly Variable[], join: Join, first?: Variable): Step => {
      const variable = first ?? nextVariable(open, join.items, join.bound);
      const others = open.filter((other) => other !== variable);
      return loopOver(variable, join, "each", (inner) => {
        const [only, ...more] = componentsOf(inner.items, others);
        if (only && more.length === 0 && !this.withoutLoops(only, inner.bound, true))
          return [loop(total, others, inner)];
        return this.product(others, inner, true, (amount) => ({ kind: "add", total, amount }));
      });
    };
    return summing((total) => [loop(total, summed, { bound, items }, root)]);
  }

  /** Counts the parts apart, the smallest first, and stops at one that has no tuple. `use` needs no 0. */
  protected product(
    summed: readonly Variable[],
    { bound, items }: Join,
    mayWeigh: boolean,
    use: (amount: Expression) => Step,
  ): readonly Step[] {
    const parts = componentsOf(items, summed)
      .toSorted((a, b) => a.summed.length - b.summed.length)
      .map((component): Computed => {
        const amount = this.withoutLoops(component, bound, mayWeigh);
        return amount ? { steps: [], amount } : this.compute(component, bound);
      });
    const operands = parts.map(({ amount }) => amount);
    const last = use(operands.length === 1 ? operands[0]! : { kind: "product", operands });
    return parts
      .filter(({ steps }) => steps.length > 0)
      .reduceRight<readonly Step[]>(
        (rest, { steps, amount }) => [
          ...steps,
          ...(rest[0] === last ? rest : when({ kind: "atLeast", operand: amount, least: 1 }, rest)),
        ],
        [last],
      );
  }

  /** The count as the size of a row or a trie, or as stored weights, if it can be had so. */
  private withoutLoops(
    component: Component,
    bound: readonly Variable[],
    mayWeigh: boolean,
  ): Expression | undefined {
    const { items, summed } = component;
    if (summed.length === 1) {
      const { source, filters } = sourceOf(summed[0]!, { bound, items });
      if (source.kind === "row" && filters.length === 0) return { kind: "size", row: source };
    }

    const [inner, touching] = split(items, (f) => isOver(f, summed));
    const [compared, ...more] = variablesOfAll(touching).filter((v) => summed.includes(v));
    if (compared === undefined) return tuplesOf(component, summed[0]!, UNBOUNDED);
    const [comparisons, [link, ...rest]] = split(touching, (f) => confines(f, compared));
    const isRowOfShared = link !== undefined && isPositiveLink(link) && isShared(link);
    if (more.length + rest.length === 0 && (link === undefined || isRowOfShared)) {
      const range = rangeOf(comparisons, compared);
      const pairs = { items: inner, summed };
      const tuples =
        !link && this.hasPositions && summed.length === 2 && tuplesOf(pairs, compared, range);
      if (tuples) return tuples;
      const { table } = this.weigh({ items: inner, summed: summed.filter((v) => v !== compared) });
      return isRowOfShared
        ? { kind: "rowSum", table, row: rowOf(link, bound, compared, range) }
        : { kind: "weightSum", table, range };
    }

    // Weights pay only where the loops meet the same boundary again.
    const boundary = boundaryOf(component);
    if (!mayWeigh || boundary.length === bound.length) return undefined;
    if (boundary.length === 1) return { kind: "weight", ...this.weigh(component) };
    if (!this.hasPositions) return undefined;
    const holder = items
      .filter(isPositiveLink)
      .filter((link) => !isShared(link))
      .find(({ args }) => boundary.every((v) => args.includes(v)));
    return holder && { kind: "weight", ...this.weigh(component, holder) };
  }

  /** Weights for each value of the boundary. Several variables take their values from `holder`. */
  protected weigh(component: Component, holder?: Literal): { table: Reference; slot: Slot } {
    const { items, summed } = component;
    const { key: canonical, boundary } = identify(component);
    const id = `weights ${canonical}`;
    if (!this.tables.has(id)) {
      const variable = boundary.at(-1)!;
      const row = holder && rowOf(holder, boundary, variable);
      const key = [...(row?.prefix ?? []), variable];
      const bind = (join: Join): readonly Step[] => {
        const next = key[join.bound.length];
        if (next !== undefined) return [loopOver(next, join, "key", bind)];
        const slot = { kind: "slot", row, variable } as const;
        const weigh = (amount: Expression): Step => ({ kind: "weigh", slot, amount });
        return this.product(summed, holder ? { ...join, items } : join, false, weigh);
      };
      const steps = bind({ bound: [], items: holder ? [holder] : items });
      const formula = allOf(items);
      this.tables.set(id, { kind: "weights", id, formula, key, summed, slots: row?.view, steps });
      this.keyOrders.set(
        id,
        key.map((each) => boundary.indexOf(each)),
      );
    }
    const { slots: view } = this.tables.get(id) as Table & { kind: "weights" };
    const args = this.keyOrders.get(id)!.map((at) => boundary[at]!);
    const row =
      view && ({ kind: "row", view, prefix: args.slice(0, -1), range: UNBOUNDED } as const);
    return {
      table: { kind: "reference", id },
      slot: { kind: "slot", row, variable: args.at(-1)! },
    };
  }
}

const isStreamed = ({ hidden, overlap }: Factor): boolean =>
  hidden.length > 0 || overlap !== undefined;

const returning = ({ steps, amount }: Computed): Step[] => [
  ...steps,
  { kind: "return", value: { kind: "bigint", operand: amount } },
];

function summing(lower: (total: Local) => readonly Step[]): Computed {
  const total = { name: "total" };
  const steps = [{ kind: "sum", total, isSmall: false, body: lower(total) } as const];
  return { steps, amount: { kind: "local", local: total } };
}

/** Counts a rule's tuples without storing them. */
function stream(factor: Factor): Computed {
  const { items, summed } = factor;
  return summing((total) =>
    lowerRule(factor, summed, nextVariable(summed, items, []), {
      each: { kind: "add", total, amount: ONE },
      before: { kind: "limit", total, formula: formulaOf(factor) },
    }),
  );
}

/** Counts the pairs of a shared link without its layers being kept, if killers alone filter it. */
function rowByRow({ items }: Component): Computed | undefined {
  const link = loneSharedLink(items);
  const killers = items.filter(isNegatedLink);
  if (link === undefined || killers.some(isShared)) return undefined;
  const key = nextVariable(link.args, [link, ...killers.map((killer) => not(killer))], []);
  const other = link.args.find((arg) => arg !== key)!;
  const [equalities, links] = split(killers, isEquality);
  return summing((total) => [
    {
      kind: "addRows",
      total,
      table: referenceTo(link.relation),
      column: link.args.indexOf(key),
      key,
      range: rangeOf(items.filter(isOrder), other),
      rows: links.map((killer) => rowOf(killer, [key], other)),
      ids: equalities.length > 0 ? [key] : [],
    },
  ]);
}

/** A component that is just one link has as many tuples as its trie. The range is that of `first`. */
function tuplesOf(
  { items, summed }: Component,
  first: Variable,
  range: Range,
): Expression | undefined {
  const [link] = items;
  if (items.length !== 1 || !isPositiveLink(link!) || isEquality(link) || isShared(link))
    return undefined;
  const last = link.args.findLast((arg) => arg !== first)!;
  return { kind: "tuples", view: rowOf(link, summed, last).view as Index, range };
}
