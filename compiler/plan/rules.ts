/**
 * Lowers a rule to the row function of its first variable. Hidden variables that are left once the
 * head is bound are only searched for; those before its last variable make repeats, which marks catch.
 *
 *   exists y. E(x, y) & E(y, z)   =>   key x: seen = {}; for y in E[x], for z in E[y]: if z is new, insert
 */
import { nextVariable } from "../decompose/criteria.js";
import {
  isEquality,
  isNegatedLink,
  isOver,
  isShared,
  mentions,
  split,
  subformulas,
  type Literal,
  type Variable,
} from "../decompose/formula.js";
import type { Rule } from "./definitions.js";
import { when, type Index, type Source, type Step } from "./ir.js";
import { conditionOf, existsIn, loopOver, type Join } from "./join.js";
import { rowOf } from "./views.js";

/** What to do with each tuple, and before the tuples that differ only in their last id. */
export type Sink = Readonly<{ each: Step; before?: Step; takesRepeats?: boolean }>;

/** `key` is the first variable. Each tuple of two ids reaches the sink once, unless that takes repeats. */
export function lowerRule(
  { items, hidden, overlap }: Rule,
  head: readonly Variable[],
  key: Variable,
  sink: Sink,
): readonly Step[] {
  const order = [key];
  while (head.some((variable) => !order.includes(variable))) {
    const open = [...head, ...hidden].filter((variable) => !order.includes(variable));
    order.push(nextVariable(open, items, order, head));
  }
  const last = order.at(-1)!;
  const outer = order.slice(0, head.length - 1);
  const mayRepeat =
    !sink.takesRepeats && order.length > head.length && outer.every((v) => head.includes(v));

  // What the last loop would reject anyway counts as seen from the start, which saves its tests.
  const [rejected, others] = split(
    items,
    (f) =>
      mayRepeat &&
      isNegatedLink(f) &&
      !isShared(f) &&
      f.args.includes(last) &&
      isOver(f, [...outer, last]),
  );
  const [equalities, links] = split(rejected as Literal[], isEquality);
  const ids = equalities.map(({ args }) => args.find((arg) => arg !== last)!);
  const rows = links.map((link) => rowOf(link, outer, last));
  const marks = { name: "seen" };
  // A search about the head alone is made once for each tuple, and not once for each way to it.
  const [searches, tested] = split(
    others,
    (f) =>
      mayRepeat &&
      isOver(f, head) &&
      mentions(f, last) &&
      subformulas(f).some(({ kind }) => kind === "exists"),
  );

  const nest = (join: Join): readonly Step[] => {
    const depth = join.bound.length;
    if (depth === order.length) {
      const left = hidden.filter((variable) => !order.includes(variable));
      const passing = when(conditionOf(...searches), [sink.each]);
      const fresh = mayRepeat ? when({ kind: "fresh", marks, variable: last }, passing) : passing;
      return left.length > 0 ? when(existsIn({ items: join.items, hidden: left }), fresh) : fresh;
    }
    if (overlap !== undefined && depth === 1) {
      const source = overlapOf(overlap, key, last);
      const body = when(conditionOf(...join.items), [sink.each]);
      return [
        ...(sink.before ? [sink.before] : []),
        { kind: "each", variable: last, source, body },
      ];
    }
    const body = [loopOver(order[depth]!, join, depth === 0 ? "key" : "each", nest)];
    if (!mayRepeat || depth !== outer.length) return body;
    const mark: Step = { kind: "mark", marks, variable: last, rows, ids, body };
    return sink.before ? [sink.before, mark] : [mark];
  };
  const [sentences, open] = split(tested, (f) => isOver(f, []));
  return when(conditionOf(...sentences), nest({ bound: [], items: open }));
}

function overlapOf(
  { formula, links }: Rule["overlap"] & object,
  key: Variable,
  last: Variable,
): Source {
  const { variable, least } = formula;
  const [near, far] = mentions(links[0]!, key) ? links : links.toReversed();
  const rows = rowOf(far!, [variable], last).view as Index;
  return { kind: "overlap", witnesses: rowOf(near!, [key], variable), rows, least };
}
