/** One function for each table that is built once and kept. */
import type { FunctionDeclarationStructure } from "ts-morph";
import { variablesOf, type Relation, type Variable } from "../decompose/formula.js";
import { distinctNames, printDefinition, printMeaning, searchFormula } from "../decompose/print.js";
import type { Atom, Recipe, Step, Table, Tally, Weights } from "../plan/ir.js";
import { Block } from "./block.js";
import { spellCondition, spellKey, spellProbe, spellTally, tupleOf } from "./expressions.js";
import type { Module } from "./module.js";
import { Routine } from "./routine.js";
import { spellSteps } from "./steps.js";
import { doc, list, literal, objectKey, shorten } from "./text.js";

export function emitTable(module: Module, table: Table): FunctionDeclarationStructure {
  const block = new Block(new Routine(module));
  switch (table.kind) {
    case "relation": {
      const { relation, recipe } = table;
      const name = module.builderOf(relation);
      const [type, body] = follow(block, relation, recipe);
      return block.routine.declare(
        name,
        doc(shorten(printDefinition(relation, module.naming))),
        type,
        body,
      );
    }
    case "blockers":
      return emitBlockers(block, table);
    case "weights":
      return emitWeights(block, table);
    case "tally":
      return emitTally(block, table);
  }
}

/** The return type and the body of a relation's builder. */
function follow(block: Block, relation: Relation, recipe: Recipe): [string, string[]] {
  const { routine } = block;
  const { module } = routine;
  const { runtime, store } = module;
  const name = literal(module.names.relation(relation));
  const formula = (): string => literal(shorten(printMeaning(relation, module.names.spelled), 300));
  const sorts = (): string[] => relation.head.map(({ sort }) => routine.sort(sort));
  const type =
    relation.head.length === 1 && recipe.kind !== "filter"
      ? `${runtime}.Color`
      : `${runtime}.Relation`;

  switch (recipe.kind) {
    case "sentence": {
      const { condition } = recipe;
      return [
        "boolean",
        condition.kind === "probe"
          ? spellProbe(block, condition.probe)
          : [`return ${spellCondition(block, condition)};`],
      ];
    }
    case "loops": {
      const builder =
        relation.head.length === 1
          ? `ColorBuilder(${store}, ${name}, ${sorts()[0]})`
          : `LinkBuilder(${store}, ${name}, ${list(sorts())}, ${formula()})`;
      return [
        type,
        fill(
          block,
          relation.head.length === 1 ? "members" : "rows",
          `new ${runtime}.${builder}`,
          recipe.steps,
        ),
      ];
    }
    case "filter": {
      const tests = recipe.tests.map(([column, wanted]) =>
        typeof wanted === "number"
          ? `.whereEqual(${wanted}, ${column})`
          : typeof wanted === "string"
            ? `.${wanted === "missing" ? "whereMissing" : "wherePresent"}(${column})`
            : `.where(${column}, ${routine.constant(wanted)})`,
      );
      return [
        type,
        [`return ${store}.list(${name}, ${module.table(recipe.source)}${tests.join("")});`],
      ];
    }
    case "neighborhood": {
      const near = relation as Relation & { kind: "near" | "ball" };
      const through = list(
        near.through.map((input) => `${store}.relation(${literal(input.name)})`),
      );
      const [from, to] =
        near.kind === "near" ? sorts() : [routine.sort(near.center.sort), ...sorts()];
      const reach = `{ through: ${through}, radius: ${near.radius}, from: ${from}, to: ${to} }`;
      const search =
        near.kind === "near"
          ? `nearPairs(${store}, ${name}, ${reach}, ${formula()})`
          : `ball(${store}, ${name}, ${routine.constant(near.center)}, ${reach})`;
      return [type, [`return ${runtime}.${search};`]];
    }
    case "diagonal":
      return [type, [`return ${runtime}.diagonal(${store}, ${sorts()[0]});`]];
  }
}

function fill(block: Block, wanted: string, builder: string, steps: readonly Step[]): string[] {
  const name = block.scope.claim(wanted);
  const copy = (columns: string[]): string[] => [`${name}.addColumns(${columns.join(", ")});`];
  const insert = (ids: string[], condition?: string): string[] => [
    condition ? `${name}.addIf(${condition}, ${ids[0]});` : `${name}.add(${ids.join(", ")});`,
  ];
  return [
    `const ${name} = ${builder};`,
    ...spellSteps(block, steps, { insert, copy }),
    `return ${name}.finish();`,
  ];
}

function emitBlockers(
  { routine }: Block,
  { search, guard, killers }: Table & { kind: "blockers" },
): FunctionDeclarationStructure {
  const { module } = routine;
  const formula = searchFormula(search);
  const variables = [...variablesOf(formula), search.variable];
  const names = distinctNames(variables);
  const nameOf = (variable: Variable | undefined): string =>
    literal(variable ? names[variables.indexOf(variable)]! : "_");
  const atom = ({ table, args }: Atom): string => list([module.table(table), ...args.map(nameOf)]);
  const tables = search.blockers.map(
    (blocker) => `${objectKey(module.names.relation(blocker))}: ${list(blocker.head.map(nameOf))},`,
  );
  const body = [
    `return ${module.runtime}.findBlockers(${module.store}, ${module.quote(formula)}, {`,
    `variable: ${nameOf(search.variable)},`,
    ...(search.least > 1 ? [`least: ${search.least},`] : []),
    `guard: ${"args" in guard ? atom(guard) : routine.view(guard, "search")},`,
    `killers: ${list(killers.map(atom))},`,
    "tables: {",
    ...tables,
    "},",
    "});",
  ];
  const left = search.least === 1 ? "no candidate" : `fewer than ${search.least} candidates`;
  const docs = doc(
    `The blockers of ${module.show(formula)}`,
    `These are the values whose killers leave ${left} for ${search.variable.name}. A bounded search finds them.`,
  );
  return routine.declare(module.finderOf(search), docs, `${module.runtime}.Blockers`, body);
}

function emitWeights(block: Block, weights: Weights): FunctionDeclarationStructure {
  const { routine } = block;
  const { module } = routine;
  const { formula, parameters, summed, keys, steps } = weights;
  const name = block.scope.claim("weights");
  const size = keys
    ? `${routine.view(keys, "search")}.size`
    : `${routine.sort(parameters[0]!.sort)}.span`;
  const weigh = (inner: Block, amount: string): string[] => [
    `${name}.set(${spellKey(inner, weights, parameters)}, ${amount});`,
  ];
  const body = [
    `const ${name} = ${module.runtime}.newWeights(${module.store}, ${literal(module.names.counted(weights))}, ${size});`,
    ...spellSteps(block, steps, { weigh }),
    `return ${name};`,
  ];
  const docs = doc(
    `For each ${tupleOf(parameters)}, how many ${tupleOf(summed)} have ${module.show(formula)}`,
  );
  return routine.declare(module.counterOf(weights), docs, `${module.runtime}.Weights`, body);
}

function emitTally(block: Block, tally: Tally): FunctionDeclarationStructure {
  const { module } = block.routine;
  const docs = doc(`How many ${tupleOf(tally.summed)} have ${module.show(tally.formula)}`);
  return block.routine.declare(module.counterOf(tally), docs, "bigint", spellTally(block, tally));
}
