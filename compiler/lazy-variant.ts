import { timeOf } from "./bounds/time.js";
import type { Node } from "./plan/ir.js";
import { nodesIn } from "./plan/visit.js";
import { analyze, type Analysis, type Plan } from "./pipeline.js";

/**
 * The same query as a lazy one, if that can stand in for it: it lists in the same order, and no test
 * in it searches a whole sort more than once.
 */
export function lazyVariant({ plan }: Analysis, use: "test" | "list"): Analysis | undefined {
  if (plan.query.lazy) return undefined;
  const variant = analyze({ query: { ...plan.query, lazy: true }, warnings: [] }, plan.statistics);
  const lazy = variant.plan;
  const passesOverSorts = (node: Node): number => timeOf(node, lazy)[0]?.n ?? 0;
  if (use === "test") return passesOverSorts(lazy.code.test) <= 1 ? variant : undefined;

  const isQuick = nodesIn(...lazy.code.listings).every(
    (node) =>
      (node.kind !== "call" && node.kind !== "ask") ||
      passesOverSorts(node) <= (node.args.length === 0 ? 1 : 0),
  );
  const isOneRun = plan.cases.length === 1 || plan.isMerged;
  return isQuick && isOneRun && orderOf(plan) === orderOf(lazy) ? variant : undefined;
}

const orderOf = ({ code, head }: Plan): string =>
  String(code.listings[0]?.order.map((variable) => head.indexOf(variable)));
