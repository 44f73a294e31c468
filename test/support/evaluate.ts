/** The oracle: the meaning of a query, computed by brute force. */
import { free, parts, termsOf } from "./scenario.js";
import type {
  Argument,
  Comparison,
  Database,
  Formula,
  Term,
  TestQuery,
  Value,
} from "./scenario.js";

type Memo = { result?: boolean; next?: Map<Value, Memo> };

type Assignment = ReadonlyMap<string, Value>;

/** Every answer once, ascending by the `order by` variables and then by the rest of the head. */
export function evaluate(query: TestQuery, database: Database): Value[][] {
  const model = new Model(query, database);
  const names = query.head.map(({ name }) => name);
  const columns = [...(query.order ?? []), ...names].map((name) => names.indexOf(name));
  return tuples(query, database)
    .filter((tuple) => model.holds(query.formula, assign(names, tuple)))
    .sort((a, b) => columns.map((i) => compareValues(a[i]!, b[i]!)).find(Boolean) ?? 0);
}

/** Every tuple over the domains of the head's sorts, ascending. */
export function tuples(query: TestQuery, database: Database): Value[][] {
  const model = new Model(query, database);
  return product(query.head.map(({ sort }) => model.domain(sort)));
}

/** Numbers first, by size, then strings by UTF-16 code unit. */
export function compareValues(a: Value, b: Value): number {
  if (typeof a !== typeof b) return typeof a === "number" ? -1 : 1;
  return a < b ? -1 : a > b ? 1 : 0;
}

function product(factors: readonly (readonly Value[])[]): Value[][] {
  return factors.reduce<Value[][]>(
    (rows, factor) => rows.flatMap((row) => factor.map((value) => [...row, value])),
    [[]],
  );
}

function assign(names: readonly string[], values: readonly Value[]): Assignment {
  return new Map(names.map((name, i) => [name, values[i]!]));
}

function satisfies(a: Value, operator: Comparison, b: Value): boolean {
  const sign = compareValues(a, b);
  return operator === "!=" ? sign !== 0 : operator.includes("<=>"[sign + 1]!);
}

class Model {
  readonly #query: TestQuery;
  readonly #db: Database["db"];
  /** The relations that the file declares or uses. The database's other keys mean nothing. */
  readonly #relations: readonly string[];
  readonly #domains = new Map<string, Value[]>();
  readonly #results = new Map<Formula, { names: string[]; root: Memo }>();
  /** For each atom, the relation's rows less the columns that the atom ignores. */
  readonly #rows = new Map<Formula, Set<string>>();
  readonly #distances = new Map<string, Map<string, number>>();

  constructor(query: TestQuery, { db, domain = [] }: Database) {
    const formulas = [...query.definitions.map(({ body }) => body), query.formula].flatMap(parts);
    const used = formulas.flatMap((each) =>
      each.kind === "atom" ? each.name : each.kind === "distance" ? (each.relations ?? []) : [],
    );
    this.#query = query;
    this.#db = db;
    this.#relations = [...new Set([...query.declared, ...used])];

    // A set takes -0 for 0.
    const members = new Map<string, Set<Value>>();
    const add = (sort: string, value: Value): void =>
      void members.set(sort, (members.get(sort) ?? new Set<Value>()).add(value));
    for (const name of this.#relations) {
      for (const row of db[name]!)
        row.forEach((value, i) => value !== null && add(query.schema[name]![i]!, value));
    }
    for (const term of formulas.flatMap(termsOf)) {
      if (term.kind === "constant") add(term.sort, term.value);
    }
    const extra = Array.isArray(domain) ? { Element: domain } : domain;
    for (const [sort, values] of Object.entries(extra)) values.forEach((value) => add(sort, value));
    for (const [sort, values] of members) this.#domains.set(sort, [...values].sort(compareValues));
  }

  domain(sort: string): Value[] {
    return this.#domains.get(sort) ?? [];
  }

  /** Remembers each result by the values of the subformula's free variables, which decide it. */
  holds(formula: Formula, at: Assignment): boolean {
    if (!this.#results.has(formula)) this.#results.set(formula, { names: free(formula), root: {} });
    const { names, root } = this.#results.get(formula)!;
    let node = root;
    for (const name of names) {
      const value = at.get(name)!;
      node.next ??= new Map();
      if (!node.next.has(value)) node.next.set(value, {});
      node = node.next.get(value)!;
    }
    return (node.result ??= this.#decide(formula, at));
  }

  #decide(formula: Formula, at: Assignment): boolean {
    const valueOf = (term: Term): Value =>
      term.kind === "constant" ? term.value : at.get(term.name)!;
    switch (formula.kind) {
      case "truth":
        return formula.value;
      case "atom": {
        const { name, args } = formula;
        const keyOf = (row: readonly unknown[]): string =>
          JSON.stringify(row.filter((_, i) => args[i]!.kind !== "wildcard"));
        if (!this.#rows.has(formula)) this.#rows.set(formula, new Set(this.#db[name]!.map(keyOf)));
        const cells = args.map((term) =>
          term.kind === "variable" || term.kind === "constant" ? valueOf(term) : null,
        );
        return this.#rows.get(formula)!.has(keyOf(cells));
      }
      case "call": {
        const { parameters, body } = this.#query.definitions.find(
          ({ name }) => name === formula.name,
        )!;
        const names = parameters.map(({ name }) => name);
        const choices = (term: Argument): Value[] =>
          term.kind === "wildcard" ? this.domain(term.sort) : [valueOf(term)];
        return product(formula.args.map(choices)).some((row) =>
          this.holds(body, assign(names, row)),
        );
      }
      case "compare":
        return satisfies(valueOf(formula.left), formula.operator, valueOf(formula.right));
      case "distance": {
        const { from, to, relations = this.#relations, operator, bound } = formula;
        const steps = this.#distance([from.sort, valueOf(from)], [to.sort, valueOf(to)], relations);
        return satisfies(steps, operator, bound);
      }
      case "not":
        return !this.holds(formula.operand, at);
      case "and":
        return this.holds(formula.left, at) && this.holds(formula.right, at);
      case "or":
        return this.holds(formula.left, at) || this.holds(formula.right, at);
      case "implies":
        return !this.holds(formula.left, at) || this.holds(formula.right, at);
      case "iff":
        return this.holds(formula.left, at) === this.holds(formula.right, at);
      case "exists":
      case "forall":
      case "counting": {
        const values = this.domain(formula.variable.sort);
        const inner = new Map(at);
        const test = (value: Value): boolean =>
          this.holds(formula.body, inner.set(formula.variable.name, value));
        if (formula.kind !== "counting")
          return values[formula.kind === "exists" ? "some" : "every"](test);
        return satisfies(values.filter(test).length, formula.operator, formula.bound);
      }
    }
  }

  /** In the Gaifman graph, where two elements are neighbours if they share a row. */
  #distance(from: [string, Value], to: [string, Value], relations: readonly string[]): number {
    const key = `${relations.join()} ${label(...from)}`;
    if (!this.#distances.has(key)) {
      const rows = relations.flatMap((name) =>
        this.#db[name]!.map((row) =>
          row.flatMap((value, i) =>
            value === null ? [] : label(this.#query.schema[name]![i]!, value),
          ),
        ),
      );
      this.#distances.set(key, search(rows, label(...from)));
    }
    return this.#distances.get(key)!.get(label(...to)) ?? Infinity;
  }
}

const label = (sort: string, value: Value): string => `${sort} ${typeof value} ${value}`;

/** The distance to each element that can be reached. */
function search(rows: readonly string[][], from: string): Map<string, number> {
  const ball = new Map([[from, 0]]);
  for (let radius = 1; ; radius++) {
    const touching = rows.filter((row) => row.some((element) => ball.has(element)));
    const rim = touching.flat().filter((element) => !ball.has(element));
    if (rim.length === 0) return ball;
    for (const element of rim) ball.set(element, radius);
  }
}
