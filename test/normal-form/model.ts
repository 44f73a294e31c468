/**
 * A plain evaluator of parsed files. Unlike the oracle of the random scenarios it reads any source,
 * and it keeps distances, so it copes with databases of dozens of elements.
 */
import type {
  Argument,
  Comparison,
  Formula,
  InputRelation,
  Query,
  Sort,
  Variable,
} from "../../compiler/check/query.js";
import { argumentsOf, children } from "../../compiler/check/walk.js";
import { compareValues } from "../support/evaluate.js";
import type { Database, Value } from "../support/scenario.js";

/** Elements are numbered across all sorts. */
type Assignment = Map<Variable, number>;

const satisfies = (sign: number, operator: Comparison): boolean =>
  operator === "!=" ? sign !== 0 : operator.includes("<=>"[Math.sign(sign) + 1]!);

const product = (factors: readonly (readonly number[])[]): number[][] =>
  factors.reduce<number[][]>((rows, f) => rows.flatMap((row) => f.map((e) => [...row, e])), [[]]);

export function freeVariables(formula: Formula): Variable[] {
  const bound =
    formula.kind === "counting"
      ? [formula.variable]
      : "variables" in formula
        ? formula.variables
        : [];
  const used = [...argumentsOf(formula), ...children(formula).flatMap(freeVariables)];
  return [...new Set(used.filter((term) => term.kind === "variable"))].filter(
    (v) => !bound.includes(v),
  );
}

/** The answers, ascending in head order. */
export function answers(query: Query, database: Database): Value[][] {
  const model = new Model(query, database);
  return product(query.head.map(({ sort }) => model.domain(sort)))
    .filter((tuple) => model.holds(query.body, new Map(query.head.map((v, i) => [v, tuple[i]!]))))
    .map((tuple) => tuple.map((element) => model.values[element]!));
}

class Model {
  readonly values: Value[] = [];
  readonly #elements = new Map<string, Map<Value, number>>();
  readonly #rows = new Map<InputRelation, number[][]>();
  readonly #distances = new Map<Formula, Map<number, number>[]>();
  readonly #searches = new Map<string, Map<number, number>[]>();
  readonly #known = new Map<Formula, { free: Variable[]; results: Map<number, boolean> }>();
  readonly #domains = new Map<Sort, number[]>();

  constructor(query: Query, { db, domain = [] }: Database) {
    for (const relation of query.relations) {
      const encode = (row: Value[]) =>
        row.map((v, i) => this.#element(relation.columns[i]!.sort.name, v));
      this.#rows.set(relation, db[relation.name]!.map(encode));
    }
    for (const { sort, value } of query.constants) this.#element(sort.name, value as Value);
    for (const [sort, values] of Object.entries(
      Array.isArray(domain) ? { Element: domain } : domain,
    ))
      for (const value of values) this.#element(sort, value);
  }

  domain(sort: Sort): number[] {
    if (!this.#domains.has(sort)) {
      const elements = [...(this.#elements.get(sort.name)?.values() ?? [])];
      this.#domains.set(
        sort,
        elements.sort((a, b) => compareValues(this.values[a]!, this.values[b]!)),
      );
    }
    return this.#domains.get(sort)!;
  }

  holds(formula: Formula, at: Assignment): boolean {
    if (!("body" in formula || "args" in formula)) return this.#decide(formula, at);
    if (!this.#known.has(formula))
      this.#known.set(formula, { free: freeVariables(formula), results: new Map() });
    const { free, results } = this.#known.get(formula)!;
    const key = free.reduce((sum, variable) => sum * this.values.length + at.get(variable)!, 0);
    if (!results.has(key)) results.set(key, this.#decide(formula, at));
    return results.get(key)!;
  }

  #decide(formula: Formula, at: Assignment): boolean {
    const elementOf = (term: Argument): number | undefined => {
      if (term.kind === "wildcard") return undefined;
      return term.kind === "variable"
        ? at.get(term)
        : this.#element(term.sort.name, term.value as Value);
    };
    switch (formula.kind) {
      case "truth":
        return formula.value;
      case "atom": {
        const wanted = formula.args.map(elementOf);
        return this.#rows
          .get(formula.relation)!
          .some((row) => row.every((e, i) => e === (wanted[i] ?? e)));
      }
      case "call": {
        const { parameters, body } = formula.definition;
        const choices = formula.args
          .map(elementOf)
          .map((e, i) => (e === undefined ? this.domain(parameters[i]!.sort) : [e]));
        return product(choices).some((row) =>
          this.holds(body, new Map(parameters.map((v, i) => [v, row[i]!]))),
        );
      }
      case "compare": {
        const [left, right] = [formula.left, formula.right].map(
          (term) => this.values[elementOf(term)!]!,
        );
        return satisfies(compareValues(left!, right!), formula.operator);
      }
      case "distance": {
        if (!this.#distances.has(formula))
          this.#distances.set(formula, this.#allDistances(formula.relations));
        const distances = this.#distances.get(formula)!;
        const distance = distances[elementOf(formula.from)!]!.get(elementOf(formula.to)!);
        return satisfies((distance ?? Infinity) - formula.bound, formula.operator);
      }
      case "not":
        return !this.holds(formula.operand, at);
      case "and":
        return formula.operands.every((operand) => this.holds(operand, at));
      case "or":
        return formula.operands.some((operand) => this.holds(operand, at));
      case "implies":
        return !this.holds(formula.left, at) || this.holds(formula.right, at);
      case "iff":
        return this.holds(formula.left, at) === this.holds(formula.right, at);
      case "exists":
      case "forall":
        return this.#finds(formula, formula.variables, new Map(at)) === (formula.kind === "exists");
      case "counting": {
        const { variable, body, bound, operator } = formula;
        const inner = new Map(at);
        const found = this.domain(variable.sort).filter((e) =>
          this.holds(body, inner.set(variable, e)),
        );
        return satisfies(found.length - bound, operator);
      }
    }
  }

  /** Looks for a witness or a counterexample, and backs up as soon as a conjunct fails. */
  #finds(
    formula: Formula & { kind: "exists" | "forall" },
    open: readonly Variable[],
    at: Assignment,
  ): boolean {
    const { kind, body } = formula;
    const [variable, ...rest] = open;
    if (variable === undefined) return this.holds(body, at) === (kind === "exists");
    const conjuncts =
      kind === "exists" && body.kind === "and" && rest.length > 0 ? body.operands : [];
    const ready = conjuncts.filter((f) => !freeVariables(f).some((v) => rest.includes(v)));
    return this.domain(variable.sort).some((element) => {
      at.set(variable, element);
      return ready.every((f) => this.holds(f, at)) && this.#finds(formula, rest, at);
    });
  }

  #allDistances(relations: readonly InputRelation[]): Map<number, number>[] {
    const key = relations.map(({ name }) => name).join();
    if (this.#searches.has(key)) return this.#searches.get(key)!;
    const neighbors = this.values.map((): number[] => []);
    for (const row of relations.flatMap((relation) => this.#rows.get(relation)!))
      for (const element of row) neighbors[element]!.push(...row);
    const distances = this.values.map((_, start) => {
      const reached = new Map([[start, 0]]);
      for (const [element, distance] of reached)
        for (const next of neighbors[element]!)
          if (!reached.has(next)) reached.set(next, distance + 1);
      return reached;
    });
    this.#searches.set(key, distances);
    return distances;
  }

  #element(sort: string, value: Value): number {
    if (!this.#elements.has(sort)) this.#elements.set(sort, new Map());
    const elements = this.#elements.get(sort)!;
    if (!elements.has(value)) elements.set(value, this.values.push(value === 0 ? 0 : value) - 1);
    return elements.get(value)!;
  }
}
