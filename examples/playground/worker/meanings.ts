/** What the tables of a live query hold. */
import { explainStages, type Analysis } from "../../../compiler/tools/index.js";
import type { TableChange } from "../../../runtime/index.js";

/** Words, or a definition and then those that it uses and that have no table of their own. */
export type Meaning = string | readonly string[];

export function meanings(analysis: Analysis): (change: TableChange) => Meaning {
  const { sorts, relations } = analysis.plan.query;
  const { definitions } = explainStages(analysis);
  return ({ table, kind }) => {
    if (relations.some(({ name }) => name === table)) return "given";
    if (sorts.some(({ name }) => name === table)) return "the values in the data";
    if (kind === "counted") return "a part of the count, for each element";
    const shown = new Set(definitions.filter(({ name }) => name === table));
    for (const { formula } of shown) {
      const names = new Set(formula.split(/[^\p{L}\p{N}_']+/u));
      for (const each of definitions) if (!each.stored && names.has(each.name)) shown.add(each);
    }
    if (shown.size === 0) return "derived";
    return Array.from(shown, ({ name, variables, kind, formula }) => {
      const body = kind === "blocker" ? `!(${formula})` : formula;
      return `${name}(${variables.join(", ")}) := ${body}`;
    });
  };
}
