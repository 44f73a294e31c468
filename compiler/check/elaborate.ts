/**
 * Builds the checked query from the syntax, its names and its inferred sorts. A def becomes one
 * definition for each list of sorts that it is called with; nearly always that is one.
 */
import { ambiguousSort } from "../diagnostics/catalogue.js";
import type { Report } from "../diagnostics/report.js";
import type * as ast from "../syntax/ast.js";
import type { Program } from "./arrange.js";
import type { Inference, Names, SortClass } from "./infer.js";
import { readBound, readConstant } from "./literals.js";
import type {
  Argument,
  Constant,
  Definition,
  Formula,
  Null,
  Query,
  Sort,
  Term,
  Variable,
} from "./query.js";

const NULL: Null = { kind: "null" };

type Context = Names &
  Readonly<{
    classOf: Inference;
    report: Report;
    usedSorts: Set<Sort>;
    constants: Map<string, Constant>;
    /** For each def, its definitions by the names of their parameters' sorts. */
    instances: ReadonlyMap<ast.Definition, Map<string, Definition>>;
    takenNames: Set<string>;
  }>;

export function elaborate(
  program: Program,
  names: Names,
  classOf: Inference,
  report: Report,
): Query {
  const { sorts, relations, scopes } = names;
  const context: Context = {
    ...names,
    classOf,
    report,
    usedSorts: new Set(relations.all.flatMap(({ columns }) => columns.map(({ sort }) => sort))),
    constants: new Map(),
    instances: new Map(program.definitions.map((definition) => [definition, new Map()])),
    takenNames: new Set([
      ...relations.all.map(({ name }) => name),
      ...program.definitions.map(({ name }) => name.text),
    ]),
  };

  const builder = new RuleBuilder(context, new Map());
  const head = scopes.head.map((binder) => builder.variable(binder));
  const body = builder.formula(program.query.body);
  // A def that nothing calls still adds its constants to the domain. Callers go before callees.
  for (const definition of program.definitions.toReversed()) {
    if (context.instances.get(definition)!.size > 0) continue;
    instantiate(
      context,
      definition,
      definition.head.map((binder) => builder.sortOf(binder)),
    );
  }

  return {
    name: program.query.name?.text,
    doc: program.doc,
    lazy: program.query.modifier === "lazy",
    live: program.query.modifier === "live",
    sorts: context.usedSorts.has(sorts.element)
      ? [...sorts.declared, sorts.element]
      : sorts.declared,
    relations: relations.all,
    constants: [...context.constants.values()],
    definitions: [...context.instances.values()].flatMap((bySorts) => [...bySorts.values()]),
    head,
    body,
    order: scopes.order?.map((binder) => builder.variable(binder)),
  };
}

function instantiate(context: Context, source: ast.Definition, sorts: readonly Sort[]): Definition {
  const instances = context.instances.get(source)!;
  const key = sorts.map(({ name }) => name).join();
  const known = instances.get(key);
  if (known !== undefined) return known;

  let name = source.name.text;
  for (let n = instances.size + 1; instances.size > 0 && context.takenNames.has(name); n++) {
    name = `${source.name.text}_${n}`;
  }
  context.takenNames.add(name);

  const chosen = new Map(source.head.map((binder, i) => [context.classOf(binder), sorts[i]!]));
  const builder = new RuleBuilder(context, chosen);
  const parameters = source.head.map((binder) => builder.variable(binder));
  const definition = { name, parameters, body: builder.formula(source.body) };
  instances.set(key, definition);
  return definition;
}

/** Builds one def or the query, given the sorts that a call chose for its parameters. */
class RuleBuilder {
  readonly #context: Context;
  readonly #chosen: ReadonlyMap<SortClass, Sort>;
  readonly #variables = new Map<ast.Binder, Variable>();

  constructor(context: Context, chosen: ReadonlyMap<SortClass, Sort>) {
    this.#context = context;
    this.#chosen = chosen;
  }

  sortOf(node: ast.Term | ast.Binder): Sort {
    const sortClass = this.#context.classOf(node);
    const sort =
      sortClass.known?.sort ?? this.#chosen.get(sortClass) ?? this.#defaultSort(sortClass);
    this.#context.usedSorts.add(sort);
    return sort;
  }

  variable(binder: ast.Binder): Variable {
    if (!this.#variables.has(binder)) {
      this.#variables.set(binder, {
        kind: "variable",
        name: binder.name.text,
        sort: this.sortOf(binder),
      });
    }
    return this.#variables.get(binder)!;
  }

  formula(source: ast.Formula): Formula {
    const { relations, report } = this.#context;
    const { span } = source;
    switch (source.kind) {
      case "truth":
        return source;
      case "atom":
        return this.#atom(source);
      case "compare":
        return { ...source, left: this.#term(source.left), right: this.#term(source.right) };
      case "distance":
        return {
          ...source,
          relations: relations.followed.get(source)!,
          from: this.#term(source.from),
          to: this.#term(source.to),
          bound: readBound(source.bound, "a distance", report),
        };
      case "not":
        return { ...source, operand: this.formula(source.operand) };
      case "and":
      case "or":
        return { ...source, operands: source.operands.map((operand) => this.formula(operand)) };
      case "implies":
      case "iff":
        return { ...source, left: this.formula(source.left), right: this.formula(source.right) };
      case "exists":
      case "forall": {
        const variables = source.binders.map((binder) => this.variable(binder));
        return { kind: source.kind, variables, body: this.formula(source.body), span };
      }
      case "counting":
        return {
          kind: "counting",
          operator: source.operator,
          bound: readBound(source.bound, "a count", report),
          variable: this.variable(source.binder),
          body: this.formula(source.body),
          span,
        };
    }
  }

  #atom(source: ast.Atom): Formula {
    const { span } = source;
    const { callees, nulls } = this.#context.relations;
    const callee = callees.get(source);
    // The error is already reported; the stand-in lets the rest of the file be checked.
    if (callee === undefined) return { kind: "truth", value: false, span };
    const argument = (term: ast.Term): Argument =>
      term.kind === "wildcard" ? { kind: "wildcard" } : this.#term(term);
    if (callee.kind === "relation") {
      const args = source.args.map((term) => (nulls.has(term) ? NULL : argument(term)));
      return { kind: "atom", relation: callee.relation, args, span };
    }
    const args = source.args.map(argument);
    const sorts = source.args.map((term) => this.sortOf(term));
    return {
      kind: "call",
      definition: instantiate(this.#context, callee.definition, sorts),
      args,
      span,
    };
  }

  #term(source: ast.Term): Term {
    const { scopes, constants, report } = this.#context;
    if (source.kind === "variable") return this.variable(scopes.binders.get(source)!);
    const sort = this.sortOf(source);
    // A wildcard here is an error that is already reported.
    if (source.kind === "wildcard") return { kind: "variable", name: "_", sort };
    const value = readConstant(source, sort, report);
    const key = `${sort.name} ${typeof value} ${value}`;
    if (!constants.has(key)) constants.set(key, { kind: "constant", value, sort });
    return constants.get(key)!;
  }

  #defaultSort({ likely }: SortClass): Sort {
    const { sorts, report } = this.#context;
    const [first, second] = likely?.sorts ?? [];
    if (likely === undefined || first === undefined) return sorts.element;
    if (second === undefined) return first;
    if (!likely.sorts.includes(sorts.element)) report.add(ambiguousSort(likely.term, first.name));
    return sorts.element;
  }
}
