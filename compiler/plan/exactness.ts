import type { Variable } from "../decompose/formula.js";
import type { Amount, Step, Total } from "./ir.js";

export const isOne = (amount: Amount): boolean =>
  amount.kind === "product" && amount.factors.length === 0;

/**
 * Whether a total cannot reach 2^53, and so needs no check. That is so if it grows by one at a time,
 * or by the lengths of rows that its loops meet once each, which add up to a table's size at most.
 */
export function staysSmall(
  total: Total,
  steps: readonly Step[],
  loops: readonly Variable[] = [],
): boolean {
  return steps.every((step) => {
    if ("body" in step)
      return staysSmall(total, step.body, step.kind === "each" ? [...loops, step.variable] : loops);
    if (step.kind !== "add" || step.total !== total || isOne(step.amount)) return true;
    const { amount } = step;
    return (
      amount.kind === "size" && loops.every((variable) => amount.row.prefix.includes(variable))
    );
  });
}
