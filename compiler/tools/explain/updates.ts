/** For a live query: what an update of each given relation reaches, and its bound. */
import { ONE, printCost, revisedBy, sum } from "../../bounds/index.js";
import type { Plan } from "../../facade.js";
import { printCode } from "../../plan/index.js";
import type { Explanation } from "./explanation.js";
import { label, prose, type Line, type Pen } from "./outline.js";

export function explainUpdates(plan: Plan): Explanation["updates"] {
  const { query, names, tables } = plan;
  if (!query.live) return null;
  return {
    relations: query.relations.map((input) => {
      const revised = revisedBy(input, plan);
      const terms = sum([ONE, ...revised.map(({ time }) => time)]);
      return {
        name: input.name,
        reached: revised.map(({ table, keys }) => ({
          table: names.get(table.id)!,
          keys: printCost(keys),
        })),
        time: printCost(terms),
        guaranteed: terms.every(({ n }) => n === 0),
      };
    }),
    reaches: [...tables.values()].flatMap(({ id, reaches }) =>
      reaches === undefined
        ? []
        : { table: names.get(id)!, pseudocode: reaches.flatMap((each) => printCode(each, plan)) },
    ),
  };
}

export function updates({ updates }: Explanation, pen: Pen): Line[] {
  if (updates === null) return [];
  return [
    prose(
      "A changed row reaches some keys of each table, whose rows are then computed again. Each bound " +
        "is for one row, amortised, and leaves out a factor log n.",
    ),
    ...pen.some(updates.relations, { most: 12, noun: "relation" }, (each) => [
      label(`A row of ${each.name}: ${each.time}${each.guaranteed ? "" : ", no guarantee"}`),
      ...(each.reached.length === 0 ? [prose("It reaches no derived table.", 1)] : []),
      ...pen.some(each.reached, { most: 8, noun: "table", depth: 1 }, ({ table, keys }) => [
        pen.formula(table, 1, `${keys} keys`),
      ]),
    ]),
    ...(updates.reaches.length === 0 ? [] : [label("How the keys are found")]),
    ...pen.some(updates.reaches, { most: 8, noun: "table", depth: 1 }, ({ table, pseudocode }) => [
      pen.formula(table, 1),
      ...pen.code(pseudocode, 2, 12),
    ]),
  ];
}
