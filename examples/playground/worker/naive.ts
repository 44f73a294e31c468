/**
 * The nested loop that one would write by hand. Each variable runs over the elements that pass the
 * conjuncts about it alone, and each tuple is then tested. The test is counted as free.
 */
import {
  mentionedVariables,
  printQuery,
  type Formula,
  type Query,
  type QueryModule,
  type Variable,
} from "../../../compiler/tools/index.js";
import type { Value } from "../../../runtime/index.js";
import { compileSource, OPTIONS } from "./session.js";

/** For each variable of the head, the query for its candidates. They outlast a move of the slider. */
const filters = new WeakMap<Query, QueryModule[]>();

export function* naiveAnswers(
  query: Query,
  db: object,
  test: (tuple: Value[]) => boolean,
  step: () => void,
): Generator<Value[]> {
  const { head, order = head } = query;
  if (!filters.has(query))
    filters.set(
      query,
      head.map((variable) => filterFor(query, variable)),
    );
  const candidates = filters
    .get(query)!
    .map((module) => Array.from(module.prepare(db, OPTIONS), ([value]) => value!));
  const columns = order.map((variable) => head.indexOf(variable));
  const tuple: Value[] = [];

  function* nest(level: number): Generator<Value[]> {
    const column = columns[level]!;
    for (const value of candidates[column]!) {
      step();
      tuple[column] = value;
      if (level + 1 < columns.length) yield* nest(level + 1);
      else if (test(tuple)) yield [...tuple];
    }
  }
  if (head.length > 0) yield* nest(0);
  else if (test([])) yield [];
}

function filterFor(query: Query, variable: Variable): QueryModule {
  const isOwn = (conjunct: Formula): boolean => {
    const mentioned = mentionedVariables(conjunct);
    return query.head.every((other) => other === variable || !mentioned.has(other));
  };
  const body: Formula = {
    kind: "and",
    operands: conjunctsOf(query.body).filter(isOwn),
    span: query.body.span,
  };
  const order = query.order && [variable];
  return compileSource(printQuery({ ...query, head: [variable], body, order })).module;
}

const conjunctsOf = (formula: Formula): readonly Formula[] =>
  formula.kind === "and" ? formula.operands.flatMap(conjunctsOf) : [formula];
