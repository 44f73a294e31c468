/** Random files keep their meaning through the checker, and again through the printer. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { printQuery } from "../../compiler/check/print.js";
import type * as checked from "../../compiler/check/query.js";
import { evaluate } from "../support/evaluate.js";
import { scenario, type ScenarioOptions } from "../support/random.js";
import type { Argument, Formula, Term, TestQuery, Value, Variable } from "../support/scenario.js";
import { check } from "./helpers.js";
import { sized } from "../support/share.js";

const variable = ({ name, sort }: checked.Variable): Variable => ({
  kind: "variable",
  name,
  sort: sort.name,
});

const term = (each: checked.Term): Term =>
  each.kind === "variable"
    ? variable(each)
    : { kind: "constant", value: each.value as Value, sort: each.sort.name };

const argumentList = (
  args: readonly checked.Argument[],
  places: readonly { sort: checked.Sort }[],
): Argument[] =>
  args.map((each, i) =>
    each.kind === "wildcard" ? { ...each, sort: places[i]!.sort.name } : term(each),
  );

function formula(from: checked.Formula): Formula {
  switch (from.kind) {
    case "truth":
      return from;
    case "atom":
      return {
        kind: "atom",
        name: from.relation.name,
        args: argumentList(from.args, from.relation.columns),
      };
    case "call":
      return {
        kind: "call",
        name: from.definition.name,
        args: argumentList(from.args, from.definition.parameters),
      };
    case "compare":
      return { ...from, left: term(from.left), right: term(from.right) };
    case "distance":
      return {
        ...from,
        relations: from.relations.map(({ name }) => name),
        from: term(from.from),
        to: term(from.to),
      };
    case "not":
      return { ...from, operand: formula(from.operand) };
    case "and":
    case "or":
      return from.operands.map(formula).reduce((left, right) => ({ kind: from.kind, left, right }));
    case "implies":
    case "iff":
      return { ...from, left: formula(from.left), right: formula(from.right) };
    case "exists":
    case "forall":
      return from.variables.reduceRight<Formula>(
        (body, each) => ({ kind: from.kind, variable: variable(each), body }),
        formula(from.body),
      );
    case "counting":
      return { ...from, variable: variable(from.variable), body: formula(from.body) };
  }
}

function forOracle({ relations, definitions, head, body, order }: checked.Query): TestQuery {
  return {
    sorts: {},
    schema: Object.fromEntries(
      relations.map(({ name, columns }) => [name, columns.map(({ sort }) => sort.name)]),
    ),
    declared: relations.map(({ name }) => name),
    definitions: definitions.map((each) => ({
      name: each.name,
      parameters: each.parameters.map(variable),
      body: formula(each.body),
    })),
    head: head.map(variable),
    formula: formula(body),
    order: order?.map(({ name }) => name),
  };
}

const everything = { order: true, distance: true, counting: true, orderBy: true, defs: true };

test.each<ScenarioOptions>([{}, everything, { ...everything, sorts: true }])(
  "with %j",
  (options) => {
    fc.assert(
      fc.property(scenario(options), (expected) => {
        const query = check(expected.source);
        const reread = check(printQuery(query));
        expect(forOracle(query).head).toEqual(expected.head);
        expect(printQuery(reread).split("\n").sort()).toEqual(printQuery(query).split("\n").sort());
        for (const database of expected.databases.slice(2, 4)) {
          const answers = evaluate(expected, database);
          expect(evaluate(forOracle(query), database)).toEqual(answers);
          expect(evaluate(forOracle(reread), database)).toEqual(answers);
        }
      }),
      { seed: 1, numRuns: sized(12, 200) },
    );
  },
);

// The oracle is itself held to answers worked out from the definition of the language.
const path = {
  E: [
    [1, 2],
    [2, 3],
    [2, 3],
  ],
  A: [[3], ["a"]],
  Ignored: [[9]],
};

test.each<[string, Value[][]]>([
  ["!E(x, _)", [[3]]],
  ["!E(x, _) & !A(7)", [[3], [7], ["a"]]],
  ["forall y. E(x, y) -> A(y)", [[2], [3], ["a"]]],
  ["exists=1 y. E(x, y)", [[1], [2]]],
  ["dist[E](1, x) > 1 & A(x)", [[3], ["a"]]],
  ["dist[E](3, x) = 2", [[1]]],
  [
    "A(x) & E(y, _) & x > y order by y",
    [
      [3, 1],
      ["a", 1],
      [3, 2],
      ["a", 2],
    ],
  ],
  ["def Apart(a, b) := !E(a, b); Apart(2, _)", [[]]],
  ["query q() := exists x. true", []],
])("the oracle answers %s", (source, answers) => {
  expect(evaluate(forOracle(check(source)), { db: path })).toEqual(answers);
});
