/** Ties each use of a variable to its binder. */
import * as catalogue from "../diagnostics/catalogue.js";
import type { Span } from "../diagnostics/diagnostic.js";
import { limits } from "../diagnostics/limits.js";
import type { Report } from "../diagnostics/report.js";
import { suggest } from "../diagnostics/suggest.js";
import type { Binder, Formula, Order, Term } from "../syntax/ast.js";
import { bindersOf, children, termsOf } from "../syntax/walk.js";
import type { Program, Rule } from "./arrange.js";
import { reportDuplicates } from "./duplicates.js";
import type { RelationTable } from "./relations.js";

export type Scopes = Readonly<{
  /** Every use of a variable has a binder: a free one gets its own, even where that is an error. */
  binders: ReadonlyMap<Term, Binder>;
  /** The query's head. For a bare formula, the free variables in order of first appearance. */
  head: readonly Binder[];
  /** With `order by`, the whole head in that order. */
  order: readonly Binder[] | undefined;
}>;

export function resolveVariables(
  program: Program,
  { all, nulls }: RelationTable,
  report: Report,
): Scopes {
  const binders = new Map<Term, Binder>();
  for (const definition of program.definitions) bind(definition, nulls, binders, report);
  const free = bind(program.query, nulls, binders, report);
  const namedNull = free.find(({ name }) => name.text === "null");
  if (namedNull && all.some(({ columns }) => columns.some((column) => column.optional)))
    report.add(catalogue.nullAsVariable(namedNull.name.span));
  const head = program.query.head ?? free;
  return { binders, head, order: program.order && orderHead(program.order, head, report) };
}

/** Adds the rule's variables to `binders`, and returns the free ones. */
function bind(
  rule: Rule,
  nulls: ReadonlySet<Term>,
  binders: Map<Term, Binder>,
  report: Report,
): Binder[] {
  reportDuplicates(rule.head?.map(({ name }) => name) ?? [], "in the head", report);
  const free = new Map<string, Binder>();
  /** The last quantifier to have bound each name, for a use that falls just outside it. */
  const closed = new Map<string, Span>();

  function freeBinder({ text, span }: Term, scope: readonly Binder[]): Binder {
    const known = free.get(text);
    if (known !== undefined) return known;
    const name = { text, span };
    const quantified = closed.get(text);
    if (rule.head === undefined) {
      if (free.size === limits.arity)
        report.fail(catalogue.tooWide(span, "free variables", free.size + 1));
    } else if (quantified !== undefined) {
      report.add(catalogue.outOfScope(name, quantified));
    } else if (text === "null") {
      report.add(catalogue.unboundNull(span));
    } else {
      const near = suggest(
        text,
        scope.map((binder) => binder.name.text),
      );
      const places = {
        arity: rule.head.length,
        headEnd: rule.headEnd!,
        bodyStart: rule.body.span.start,
      };
      report.add(catalogue.unboundVariable(name, near, places));
    }
    const binder = { name, sort: undefined };
    free.set(text, binder);
    return binder;
  }

  function visit(formula: Formula, scope: readonly Binder[]): void {
    for (const term of termsOf(formula)) {
      if (term.kind === "variable" && !nulls.has(term)) {
        const binder = scope.findLast(({ name }) => name.text === term.text);
        binders.set(term, binder ?? freeBinder(term, scope));
      } else if (term.kind === "wildcard" && formula.kind !== "atom") {
        report.add(catalogue.misplacedWildcard(term.span));
      }
    }
    const bound = bindersOf(formula);
    const inner = bound.length === 0 ? scope : [...scope, ...bound];
    for (const child of children(formula)) visit(child, inner);
    for (const { name } of bound) closed.set(name.text, formula.span);
  }

  visit(rule.body, rule.head ?? []);
  return [...free.values()];
}

function orderHead({ variables }: Order, head: readonly Binder[], report: Report): Binder[] {
  reportDuplicates(variables, "in `order by`", report);
  const byName = new Map(head.map((binder) => [binder.name.text, binder]));
  const listed = variables.flatMap((name) => {
    const binder = byName.get(name.text);
    if (binder === undefined)
      report.add(catalogue.notInHead(name, suggest(name.text, byName.keys())));
    return binder ?? [];
  });
  return [...new Set([...listed, ...head])];
}
