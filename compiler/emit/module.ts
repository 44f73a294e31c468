/** What all parts of one module share: its names. */
import { subformulas } from "../check/walk.js";
import type { Query, Sort } from "../check/query.js";
import type { Formula, Relation, Search, Variable } from "../decompose/formula.js";
import { print, type Naming } from "../decompose/print.js";
import type { Plan, Tally, Weights } from "../plan/ir.js";
import { namesOf, type PlanNames } from "../plan/names.js";
import { firstFree, identifier, isReservedType, lowerFirst, Scope } from "./scope.js";
import { literal, shorten } from "./text.js";

export class Module {
  readonly plan: Plan;
  readonly query: Query;
  readonly names: PlanNames;
  readonly scope: Scope;
  /** The runtime's namespace, and the parameter that every function takes. */
  readonly runtime: string;
  readonly store: string;
  /** Comments name only the tables that a reader has met by the current section. */
  naming: Naming;
  private readonly functions = new Map<unknown, string>();
  private readonly types = new Map<Sort, string>();

  constructor(plan: Plan) {
    this.plan = plan;
    this.query = plan.decomposition.query;
    this.names = namesOf(plan);
    this.naming = this.names.showing(plan.tables.prepare);
    this.scope = new Scope(new Set(wordsOf(this.query).map(identifier)));
    this.runtime = this.scope.claim("runtime", "fo2ts");
    this.store = this.scope.claim("store", "tables");
    for (const sort of this.query.sorts) {
      const isTaken = (name: string): boolean =>
        isReservedType(name) || [...this.types.values()].includes(name);
      const name = firstFree(sort.name, () => false);
      this.types.set(sort, firstFree(isTaken(name) ? `${sort.name}Sort` : name, isTaken));
    }
  }

  /** The name of the top-level function for something. */
  functionFor(thing: unknown, wanted: string): string {
    if (!this.functions.has(thing)) this.functions.set(thing, this.scope.claim(wanted));
    return this.functions.get(thing)!;
  }

  builderOf(table: Relation): string {
    return this.functionFor(table, `build${this.names.relation(table)}`);
  }

  finderOf(search: Search): string {
    return this.functionFor(search, `find${this.names.search(search)}`);
  }

  counterOf(counted: Tally | Weights): string {
    const name = this.names.counted(counted);
    return this.functionFor(
      counted,
      counted.kind === "weights" ? `weigh${name}` : lowerFirst(name),
    );
  }

  typeOf(sort: Sort): string {
    return this.types.get(sort)!;
  }

  /** An expression for a stored relation. */
  table(table: Relation): string {
    if (table.kind === "input") return `${this.store}.relation(${literal(table.input.name)})`;
    if (table.kind !== "blocker") return `${this.store}.table(${this.builderOf(table)})`;
    return `${this.store}.table(${this.finderOf(table.search)}).relation(${literal(this.names.relation(table))})`;
  }

  /** A formula for a comment, with the module's own tables by name. */
  show(formula: Formula, free?: readonly Variable[]): string {
    return shorten(print(formula, this.naming, free));
  }

  /** A formula as a string for errors, in the user's own relations. */
  quote(formula: Formula, free?: readonly Variable[]): string {
    return literal(shorten(print(formula, this.names.spelled, free), 300));
  }
}

function wordsOf({ sorts, relations, definitions, head, body }: Query): string[] {
  const bound = [body, ...definitions.map((definition) => definition.body)]
    .flatMap(subformulas)
    .flatMap((f) => (f.kind === "counting" ? [f.variable] : "variables" in f ? f.variables : []));
  const parameters = definitions.flatMap((definition) => definition.parameters);
  return [...sorts, ...relations, ...definitions, ...head, ...parameters, ...bound].map(
    ({ name }) => name,
  );
}
