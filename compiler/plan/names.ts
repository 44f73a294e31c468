/** Names for what a plan builds. `explain` and the module use the same ones. */
import {
  memoize,
  subformulas,
  type Formula,
  type Relation,
  type Search,
} from "../decompose/formula.js";
import { keyOf } from "../decompose/key.js";
import { describeFormula, Names, wordsFor } from "../decompose/names.js";
import type { Naming } from "../decompose/print.js";
import type { Counted, Plan, Probe, SkipTable, Table, Tally, Weights } from "./ir.js";

/** A longer description gives way to one by variables. */
const LONGEST = 24;

export class PlanNames {
  /** Stored relations by name, and all others spelled out. */
  readonly stored: Naming;
  /** Everything spelled out in the user's own relations and defs, as far as that can be done. */
  readonly spelled: Naming;
  /** Every derived relation by name. */
  readonly all: Naming;
  private readonly names: Names;

  constructor({ decomposition, cases, tables }: Plan) {
    const names = (this.names = new Names(decomposition.query));
    // A guard is named for its loop, unless it has a part of its own in the formula.
    const inLocalForm = new Set(
      subformulas(decomposition.local).flatMap((f) => ("relation" in f ? [f.relation] : [])),
    );
    cases.forEach(({ levels, case: { formula } }, at) => {
      for (const { variable, guard } of levels) {
        if (guard?.relation.kind !== "derived" || guard.relation.label !== undefined) continue;
        const role =
          keyOf(guard) === keyOf(formula) ? "Answers" : `${wordsFor([variable])}Candidates`;
        if (role !== "Answers" && inLocalForm.has(guard.relation)) continue;
        names.claim(guard.relation, cases.length === 1 ? role : `Case${at + 1}${role}`);
      }
    });
    const stored = new Set(Object.values(tables).flat().flatMap(relationsOf));
    for (const relation of stored) names.of(relation);
    this.stored = names.showing((relation) => stored.has(relation));
    this.spelled = names.showing(() => false);
    this.all = names.showing(({ kind }) => kind === "derived" || kind === "selection");
  }

  /** The relations of these tables by name, and all others spelled out. */
  showing(tables: readonly Table[]): Naming {
    const shown = new Set(tables.flatMap(relationsOf));
    return this.names.showing((relation) => shown.has(relation));
  }

  relation(relation: Relation): string {
    return this.names.of(relation);
  }

  search(search: Search): string {
    return this.names.claim(search, `${wordsFor([search.variable])}Blockers`);
  }

  skips(skips: SkipTable): string {
    return this.names.claim(skips, `${wordsFor([skips.variable])}Skips`);
  }

  counted(counted: Tally | Weights): string {
    const words = describeCounted(counted);
    const by = wordsFor(counted.parameters.slice(0, 3));
    return this.names.claim(
      counted,
      counted.kind === "weights" ? `${words}Per${by}` : `Count${words}`,
    );
  }

  /** Not unique: a probe is local to the function that uses it. */
  probe({ formula }: Probe): string {
    const variable = formula.kind === "exists" ? [formula.variable] : [];
    return `has${formula.kind === "exists" && formula.least > 1 ? "Enough" : ""}${wordsFor(variable)}`;
  }
}

/** The names of a plan. They are given out on first use, so all readers share one set. */
export const namesOf = memoize((plan: Plan) => new PlanNames(plan));

export function relationsOf(table: Table): readonly Relation[] {
  return table.kind === "relation"
    ? [table.relation]
    : table.kind === "blockers"
      ? table.search.blockers
      : [];
}

function describeCounted({ formula, summed }: Counted): string {
  const words = describeFormula(withoutOrder(formula), []);
  return summed.length <= 2 && words.length <= LONGEST && words !== "Any"
    ? words
    : `${wordsFor(summed.slice(0, 6))}Tuples`;
}

const withoutOrder = (formula: Formula): Formula =>
  formula.kind === "and"
    ? {
        kind: "and",
        operands: formula.operands.filter(
          (f) => f.kind !== "literal" || f.relation.kind !== "less",
        ),
      }
    : formula;
