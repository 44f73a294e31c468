/** Decides what the name in each atom means: a def, a declared relation or an undeclared one. */
import * as catalogue from "../diagnostics/catalogue.js";
import type { Diagnostic, Span } from "../diagnostics/diagnostic.js";
import type { Report } from "../diagnostics/report.js";
import { suggest } from "../diagnostics/suggest.js";
import type * as ast from "../syntax/ast.js";
import { subformulas } from "../syntax/walk.js";
import type { Program } from "./arrange.js";
import { reportDuplicates } from "./duplicates.js";
import type { InputRelation } from "./query.js";
import type { SortTable } from "./sorts.js";

export type Callee = Readonly<
  // `position` is that of the statement that declares it or first uses it, in `Program.sequence`.
  { arity: number; span: Span; position: number; declared: boolean } & (
    { kind: "relation"; relation: InputRelation } | { kind: "def"; definition: ast.Definition }
  )
>;

export type RelationTable = Readonly<{
  /** The declared ones in their order, then the others by first use. */
  all: readonly InputRelation[];
  /** Lacks the atoms that have an error. */
  callees: ReadonlyMap<ast.Atom, Callee>;
  /** Each `null` that stands in an optional column. Anywhere else it is a variable. */
  nulls: ReadonlySet<ast.Term>;
  /** The relations that each `dist` follows. */
  followed: ReadonlyMap<ast.Distance, readonly InputRelation[]>;
  /** The declared name that an undeclared relation may be a misspelling of. */
  resembles: ReadonlyMap<InputRelation, string>;
}>;

export function resolveRelations(
  program: Program,
  sorts: SortTable,
  report: Report,
): RelationTable {
  const names = declaredNames(program, sorts, report);

  function use(name: ast.Name, arity: number, position: number): Callee {
    let callee = names.get(name.text);
    if (callee === undefined) {
      const columns = Array.from({ length: arity }, () => ({
        name: undefined,
        sort: sorts.element,
      }));
      const relation = { name: name.text, columns, declared: false };
      callee = { kind: "relation", relation, arity, span: name.span, position, declared: false };
      names.set(name.text, callee);
    }
    return callee;
  }

  const callees = new Map<ast.Atom, Callee>();
  const distances: Readonly<{ distance: ast.Distance; position: number }>[] = [];
  for (const [position, rule] of program.sequence.entries()) {
    if (rule.kind === "relation") continue;
    for (const formula of subformulas(rule.body)) {
      if (formula.kind === "distance") distances.push({ distance: formula, position });
      if (formula.kind !== "atom") continue;
      const callee = use(formula.name, formula.args.length, position);
      const error = misuse(formula, callee, position);
      if (error === undefined) callees.set(formula, callee);
      else report.add(error);
    }
  }

  // After the atoms, which give arities: a relation named only in `dist[...]` is a graph's edges.
  const listed = distances.map(({ distance, position }) =>
    distance.relations?.flatMap((name) => {
      const callee = use(name, 2, position);
      if (callee.kind === "relation") return [callee.relation];
      report.add(catalogue.definitionInDistance(name));
      return [];
    }),
  );
  const all = [...names.values()].flatMap((each) =>
    each.kind === "relation" ? each.relation : [],
  );
  const followed = new Map(
    distances.map(({ distance }, i) => [distance, listed[i] ? [...new Set(listed[i])] : all]),
  );

  const ownName = names.get(program.query.name?.text ?? "");
  if (ownName?.kind === "relation" && !ownName.declared) {
    report.add(catalogue.queryAsRelation({ text: ownName.relation.name, span: ownName.span }));
  }
  const nulls = new Set([...callees].flatMap(([atom, callee]) => nullsOf(atom, callee)));
  return { all, callees, nulls, followed, resembles: findMisspellings(names, report) };
}

function nullsOf({ args }: ast.Atom, callee: Callee): ast.Term[] {
  if (callee.kind === "def") return [];
  return args.filter(({ text }, i) => text === "null" && callee.relation.columns[i]!.optional);
}

function declaredNames(program: Program, sorts: SortTable, report: Report): Map<string, Callee> {
  const declarations = program.sequence.filter((each) => each.kind !== "query");
  reportDuplicates(
    declarations.map(({ name }) => name),
    "a relation or a def",
    report,
  );
  const sortNames = new Set(sorts.declared.map((sort) => sort.name));

  function relation({ name, columns }: ast.RelationDeclaration): InputRelation {
    reportDuplicates(
      columns.map((column) => column.name),
      "a column",
      report,
    );
    for (const column of columns) {
      if (!column.sort && sortNames.has(column.name.text))
        report.add(catalogue.sortAsColumn(column.name));
      if (column.key && column.optional) report.add(catalogue.optionalKey(column.name));
    }
    return {
      name: name.text,
      columns: columns.map((column) => ({
        name: column.name.text,
        sort: column.sort ? sorts.lookUp(column.sort) : sorts.element,
        ...(column.optional && { optional: true }),
        ...(column.key && { key: true }),
      })),
      declared: true,
    };
  }

  const names = new Map<string, Callee>();
  for (const [position, each] of declarations.entries()) {
    const origin = { span: each.name.span, position, declared: true };
    const callee: Callee =
      each.kind === "def"
        ? { kind: "def", definition: each, arity: each.head.length, ...origin }
        : { kind: "relation", relation: relation(each), arity: each.columns.length, ...origin };
    if (!names.has(each.name.text)) names.set(each.name.text, callee);
  }
  return names;
}

function misuse(
  { name, args, span }: ast.Atom,
  callee: Callee,
  position: number,
): Diagnostic | undefined {
  if (callee.kind === "def") {
    if (callee.position === position) return catalogue.recursiveDefinition(name);
    if (callee.position > position) return catalogue.laterDefinition(name, callee.span);
  }
  return args.length === callee.arity
    ? undefined
    : catalogue.wrongArity(name, { found: args.length, end: span.end }, callee);
}

/** The search for misspellings is quadratic; a file with more pairs than this was not typed. */
const mostPairs = 100_000;

function findMisspellings(
  names: ReadonlyMap<string, Callee>,
  report: Report,
): Map<InputRelation, string> {
  const resembles = new Map<InputRelation, string>();
  const declared = [...names].filter(([, callee]) => callee.declared);
  if (declared.length * (names.size - declared.length) > mostPairs) return resembles;

  // Short names, and names that differ only in digits or primes, are near each other by design.
  const stem = (name: string): string => name.replace(/[\p{N}'_]/gu, "");
  for (const [text, callee] of names) {
    if (callee.kind !== "relation" || callee.declared || stem(text).length < 3) continue;
    // A first use inside the def, as in `def Friends(a, b) := Friend(a, b) | ...`, shows both are meant.
    const candidates = declared.filter(
      ([name, other]) =>
        other.arity === callee.arity &&
        callee.position > other.position &&
        stem(name) !== stem(text),
    );
    const near = suggest(
      text,
      candidates.map(([name]) => name),
    );
    if (near === undefined) continue;
    resembles.set(callee.relation, near);
    report.add(catalogue.similarName({ text, span: callee.span }, near));
  }
  return resembles;
}
