/** How each stored relation is built. */
import {
  factorsOf,
  isOptional,
  isOver,
  split,
  type Constant,
  type Relation,
  type Search,
} from "../decompose/formula.js";
import type { Context } from "./choose.js";
import { when, type Recipe, type Table } from "./ir.js";
import { given, Joiner } from "./join.js";
import { produce } from "./produce.js";
import { atomOf, domainRow, locate, rowOf } from "./views.js";

export function planRelation(context: Context, relation: Relation): Table {
  return { kind: "relation", relation, recipe: recipeFor(context, relation) };
}

export function planBlockers(search: Search): Table {
  const { variable, guard } = search;
  const candidates =
    guard === undefined
      ? domainRow(variable).view
      : guard.args.length === 1
        ? rowOf(guard, [], variable).view
        : atomOf(guard);
  return { kind: "blockers", search, guard: candidates, killers: search.killers.map(atomOf) };
}

function recipeFor(context: Context, relation: Relation): Recipe {
  switch (relation.kind) {
    case "derived": {
      const joiner = new Joiner(context, "local");
      const { body, head } = relation;
      if (head.length === 0)
        return { kind: "sentence", condition: joiner.condition(body, given([])) };
      const [sentences, operands] = split(factorsOf(body), (f) => isOver(f, []));
      const leaf = [{ kind: "insert", variables: head }] as const;
      const steps = produce(joiner, { kind: "and", operands }, { head, leaf });
      return { kind: "loops", steps: when(joiner.all(sentences, given([])), steps) };
    }
    case "selection": {
      const { table, columns } = locate(relation.source);
      const tests = relation.pattern.flatMap(
        (entry, at): [number, Constant | number | "missing" | "present"][] => {
          if (entry === undefined) return [];
          if (typeof entry !== "number")
            return [[columns[at]!, entry.kind === "null" ? "missing" : entry]];
          const first = relation.pattern.indexOf(entry);
          if (first < at) return [[columns[at]!, columns[first]!]];
          return isOptional(relation.source, at) ? [[columns[at]!, "present"]] : [];
        },
      );
      return { kind: "filter", source: table, tests };
    }
    case "near":
    case "ball":
      return { kind: "neighborhood" };
    case "equal":
      return { kind: "diagonal" };
    default:
      throw new Error(`A relation of kind ${relation.kind} has no table of its own`);
  }
}
