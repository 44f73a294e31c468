/**
 * The counts of a live query. All weights have one variable for their key, and a total is their sum.
 * Two blocks that one comparison ties are weighed apart, and the runtime sums their ordered pairs.
 *
 *   #(A(x) & B(y) & x < y)   =>   the pairs x < y of [A(x)] and [B(y)]
 */
import { joinOrder } from "../decompose/criteria.js";
import {
  allOf,
  confines,
  isOver,
  mentions,
  split,
  type Literal,
  type Variable,
} from "../decompose/formula.js";
import { canonicalize } from "../decompose/key.js";
import { boundaryOf, componentsOf, type Component } from "../decompose/terms.js";
import { conjoin, UNBOUNDED, when, ZERO } from "./ir.js";
import type { Expression, Reference, Slot, Step, Table } from "./ir.js";
import { conditionOf } from "./join.js";
import { domainTests, reachesOf } from "./reach.js";
import { SumLowering } from "./sums.js";
import { lapsesIn } from "./visit.js";

export class LiveSumLowering extends SumLowering {
  protected override readonly hasPositions = false;

  /** With order comparisons, only some variables make a good key, so each gets a try. */
  protected override total({ items, summed }: Component): Expression {
    const keyed = (key: Variable): Table =>
      this.tableOf({ items, summed: summed.filter((v) => v !== key) }, key);
    const keys = joinOrder(summed, items);
    const { id } = keyed(keys.find((key) => lapsesIn(keyed(key)).length === 0) ?? keys[0]!);
    const table = { kind: "reference", id } as const;
    return { kind: "bigint", operand: { kind: "weightSum", table, range: UNBOUNDED } };
  }

  protected override weigh(component: Component): { table: Reference; slot: Slot } {
    const variable = boundaryOf(component)[0]!;
    return {
      table: referenceTo(this.tableOf(component, variable)),
      slot: { kind: "slot", row: undefined, variable },
    };
  }

  private tableOf(component: Component, key: Variable): Table {
    const { items, summed } = component;
    const formula = allOf(items);
    const id = `weights ${key.sort.name} ${canonicalize(formula, [[key], summed]).key}`;
    if (!this.tables.has(id)) {
      const kept = this.orderedPairs(component, key) ?? this.maintained(component, key);
      this.tables.set(id, { id, formula, key: [key], summed, ...kept });
    }
    return this.tables.get(id)!;
  }

  private maintained({ items, summed }: Component, variable: Variable): Kept<"weights"> {
    const key = [variable];
    const [own, others] = split(items, (f) => isOver(f, key));
    const counts = conjoin([...domainTests({ items, variables: key }), conditionOf(...own)]);
    const give = (value: Expression): Step => ({ kind: "return", value });
    const steps = when(counts, this.product(summed, { bound: key, items: others }, false, give));
    return {
      kind: "weights",
      steps: steps.at(-1)!.kind === "return" ? steps : [...steps, give(ZERO)],
      reaches: reachesOf([{ items, variables: [variable, ...summed] }], key),
    };
  }

  private orderedPairs({ items, summed }: Component, key: Variable): Kept<"pairs"> | undefined {
    for (const comparison of items.filter((f) => confines(f, key))) {
      const compared = comparison.args.find((arg) => arg !== key)!;
      const rest = items.filter((f) => f !== comparison);
      const far = componentsOf(rest, summed).find((part) => part.summed.includes(compared))!;
      if (far.items.some((f) => mentions(f, key))) continue;
      const near = {
        items: rest.filter((f) => !far.items.includes(f)),
        summed: summed.filter((variable) => !far.summed.includes(variable)),
      };
      const own = this.tableOf(near, key);
      const other = this.tableOf(
        { ...far, summed: far.summed.filter((variable) => variable !== compared) },
        compared,
      );
      if ([own, other].some((each) => each.kind !== "weights" || lapsesIn(each).length > 0))
        continue;
      const operator = operatorOf(comparison, key);
      return { kind: "pairs", own: referenceTo(own), operator, other: referenceTo(other) };
    }
    return undefined;
  }
}

type Kept<Kind> = Omit<Table & { kind: Kind }, "id" | "formula" | "key" | "summed">;

const referenceTo = ({ id }: Table): Reference => ({ kind: "reference", id });

/** The comparison as it reads with the variable on the left. */
function operatorOf({ args, positive }: Literal, variable: Variable): "<" | "<=" | ">" | ">=" {
  if (args[0] === variable) return positive ? "<" : ">=";
  return positive ? ">" : "<=";
}
