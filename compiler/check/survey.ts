/** What each name in a file means, for editors. It goes on past errors, as far as it can. */
import { CompileError } from "../diagnostics/compile-error.js";
import type { Diagnostic, Span } from "../diagnostics/diagnostic.js";
import { Report } from "../diagnostics/report.js";
import type * as ast from "../syntax/ast.js";
import { noImports, type Imports } from "../syntax/imports.js";
import { parse } from "../syntax/parse.js";
import { bindersOf, subformulas, termsOf } from "../syntax/walk.js";
import { arrange, withQuery, type Rule } from "./arrange.js";
import { include, type Link } from "./include.js";
import { inferSorts, type Inference, type Names } from "./infer.js";
import { enforceLimits } from "./measure.js";
import { resolveRelations } from "./relations.js";
import { resolveVariables } from "./scopes.js";
import { declareSorts } from "./sorts.js";

/** Something that has a name. */
export type Entity = Readonly<{
  kind: "sort" | "relation" | "column" | "def" | "query" | "variable";
  name: string;
  /** As it would be declared, with every sort written out. */
  signature: string;
  doc: string | undefined;
  /** The sort of a variable or a column, if it has just one. */
  sort?: string | undefined;
  /** For each column of a declared relation, whether it is optional. */
  optional: readonly boolean[];
  /** Whether the first of its mentions declares it. Otherwise that is its first use. */
  isDeclared: boolean;
  mentions: readonly Span[];
  /** Where a variable or a def can be used, in the file that has it. */
  scope?: Readonly<{ start: number; end: number }>;
}>;

export type Survey = Readonly<{
  /** Those that parse, less any second query, each `import` followed by what it brings in. */
  statements: readonly ast.Statement[];
  entities: readonly Entity[];
  /** In the order in which they are followed. */
  links: readonly Link[];
  /** The number of errors of syntax, names and sorts. */
  faults: number;
  /** False if some text could not be read, so that mentions may be lacking. */
  isComplete: boolean;
}>;

/** Drops every diagnostic but those that nothing can be checked past. */
class Silence extends Report {
  errors = 0;

  override add({ severity }: Diagnostic): void {
    if (severity === "error") this.errors++;
  }
}

export function survey(
  source: string,
  fileName: string = "",
  imports: Imports = noImports,
): Survey {
  const report = new Silence(source);
  try {
    const file = include(parse(source, report), fileName, imports, report);
    const program = arrange(withQuery(file), report);
    const isComplete = report.errors === 0;
    enforceLimits(program, report);
    const sorts = declareSorts(program.sorts, report);
    const relations = resolveRelations(program, sorts, report);
    const names = { sorts, relations, scopes: resolveVariables(program, relations, report) };
    const collector = new Collector(names, inferSorts(program, names, report));
    const statements = file.statements.filter(
      (each) => each.kind !== "query" || each === program.query,
    );
    return {
      statements,
      links: file.links,
      faults: report.errors,
      entities: collector.collect(statements),
      isComplete,
    };
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    return { statements: [], entities: [], links: [], faults: 1, isComplete: false };
  }
}

type Details = Pick<Entity, "kind" | "signature"> & Partial<Entity>;

type Typed = Pick<Entity, "signature" | "sort">;

class Collector {
  /** A variable's key is its binder. Sorts have names of their own, apart from relations and defs. */
  readonly #entities = new Map<object | string, Entity & { mentions: Span[] }>();
  readonly #names: Names;
  readonly #classOf: Inference;

  constructor(names: Names, classOf: Inference) {
    this.#names = names;
    this.#classOf = classOf;
  }

  collect(statements: readonly ast.Statement[]): Entity[] {
    for (const each of statements) this.#declare(each);
    for (const each of statements) {
      if (each.kind === "relation") each.columns.forEach((column) => this.#annotation(column));
      if (each.kind === "def" || each.kind === "query") this.#rule(each);
      if (each.kind !== "order") continue;
      for (const { text, span } of each.variables) {
        const binder = this.#names.scopes.head.find(({ name }) => name.text === text);
        if (binder) this.#entities.get(binder)?.mentions.push(span);
      }
    }
    return [...this.#entities.values()];
  }

  #declare(statement: ast.Statement): void {
    if (statement.kind === "import" || statement.kind === "order" || !statement.name) return;
    const { kind, name, doc } = statement;
    if (statement.kind === "sort") {
      const signature = `sort ${name.text}${statement.type ? `: ${statement.type.text}` : ""}`;
      return this.#mention(`sort ${name.text}`, name, { kind, signature, doc });
    }
    const columns = statement.kind === "relation" ? statement.columns : [];
    const typed =
      statement.kind === "relation"
        ? columns.map(typedColumn)
        : statement.head!.map((binder) => this.#typed(binder, statement));
    const keywords =
      statement.kind === "query" && statement.modifier ? `${statement.modifier} query` : kind;
    this.#mention(kind === "query" ? statement : `relation ${name.text}`, name, {
      kind,
      signature: `${keywords} ${name.text}(${typed.map(({ signature }) => signature).join(", ")})`,
      doc,
      optional: columns.map(({ optional }) => optional),
      ...(kind === "def" && { scope: { start: statement.span.end + 1, end: Infinity } }),
    });
    columns.forEach((each, at) =>
      this.#mention(each, each.name, { kind: "column", ...typed[at]! }),
    );
  }

  #rule(rule: ast.Placed<Rule>): void {
    const { scopes } = this.#names;
    // The query's head is also in reach of `order by`.
    const whole = { start: rule.span.start, end: rule.kind === "query" ? Infinity : rule.span.end };
    const variable = (binder: ast.Binder, scope: typeof whole, at = binder.name): void => {
      const isDeclared = at === binder.name;
      this.#mention(binder, at, {
        kind: "variable",
        ...this.#typed(binder, rule),
        scope,
        isDeclared,
      });
      if (isDeclared) this.#annotation(binder);
    };
    for (const binder of rule.head ?? []) variable(binder, whole);
    for (const formula of subformulas(rule.body)) {
      for (const binder of bindersOf(formula)) variable(binder, formula.span);
      if (formula.kind === "atom") this.#relation(formula.name);
      if (formula.kind === "distance") formula.relations?.forEach((name) => this.#relation(name));
      for (const term of termsOf(formula)) {
        const binder = scopes.binders.get(term);
        if (binder) variable(binder, whole, term);
      }
    }
  }

  #relation(name: ast.Name): void {
    const key = `relation ${name.text}`;
    if (this.#entities.has(key)) return void this.#entities.get(key)!.mentions.push(name.span);
    const { columns } = this.#names.relations.all.find((each) => each.name === name.text)!;
    const list = columns.map((_, at) => `column${at + 1}: Element`);
    const signature = `relation ${name.text}(${list.join(", ")})`;
    this.#mention(key, name, { kind: "relation", signature, isDeclared: false });
  }

  #annotation({ sort }: ast.Binder): void {
    if (sort === undefined) return;
    const details = { kind: "sort", signature: `sort ${sort.text}`, isDeclared: false } as const;
    this.#mention(`sort ${sort.text}`, sort, details);
  }

  /** A variable has no sort here if each call of its def decides it. */
  #typed(binder: ast.Binder, rule: Rule): Typed {
    const sortClass = this.#classOf(binder);
    const isOpen =
      rule.kind === "def" && rule.head.some((each) => this.#classOf(each) === sortClass);
    const [likely, other] = sortClass.likely?.sorts ?? [];
    const fallback = likely && !other ? likely : this.#names.sorts.element;
    const sort = sortClass.known?.sort ?? (isOpen ? undefined : fallback);
    return { signature: binder.name.text + (sort ? `: ${sort.name}` : ""), sort: sort?.name };
  }

  /** The details count only at the first mention. */
  #mention(key: object | string, { text, span }: ast.Name, details: Details): void {
    const known = this.#entities.get(key);
    if (known) return void known.mentions.push(span);
    const defaults = { name: text, doc: undefined, optional: [], isDeclared: true };
    this.#entities.set(key, { ...defaults, ...details, mentions: [span] });
  }
}

function typedColumn(column: ast.Column): Typed {
  const sort = column.sort?.text ?? "Element";
  const name = `${column.key ? "key " : ""}${column.name.text}${column.optional ? "?" : ""}`;
  return { signature: `${name}: ${sort}`, sort };
}
