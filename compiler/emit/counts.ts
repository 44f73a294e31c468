/** The signed sums: one for each case's count, and one for each loop's ranker. */
import type { FunctionDeclarationStructure } from "ts-morph";
import { isAlways, type Ranker, type SignedSum, type Term } from "../plan/ir.js";
import { Block, parameterList } from "./block.js";
import { spellAmount, spellCondition, tupleOf } from "./expressions.js";
import type { Module } from "./module.js";
import { Routine } from "./routine.js";
import { comment, doc } from "./text.js";

export const counterOf = (module: Module): string => module.functionFor("count", "countCases");

export const rankerOf = (module: Module): string => module.functionFor("rankers", "makeRankers");

export function emitCounts(module: Module): FunctionDeclarationStructure {
  const { cases } = module.plan;
  const block = new Block(new Routine(module));
  const sums = cases.flatMap(({ count }, at) => [
    ...caseComment(module, at),
    `${spellSum(block, count, true)},`,
  ]);
  const isSigned = cases.some(({ count }) => count.terms.length > 1);
  const docs = doc(
    `The number of answers in each case${isSigned ? ", by #(P & !L) = #P - #(P & L)" : ""}.`,
  );
  return block.routine.declare(counterOf(module), docs, "bigint[]", [
    `return [${cases.length > 1 ? "\n" : ""}${sums.join("\n")}];`,
  ]);
}

export function emitRankers(module: Module): FunctionDeclarationStructure {
  const routine = new Routine(module);
  const lists = module.plan.cases.flatMap(({ rankers }, at) => [
    ...caseComment(module, at),
    "[",
    ...rankers.flatMap((ranker) => spellRanker(routine, ranker)),
    "],",
  ]);
  const docs = doc(
    "For each case and each of its loops: how many answers come before a given id, under a given " +
      "prefix. Their sum is an answer's rank, and a search over them finds the answer at a position.",
  );
  return routine.declare(rankerOf(module), docs, `${module.runtime}.Ranker[][]`, [
    "return [",
    ...lists,
    "];",
  ]);
}

const caseComment = (module: Module, at: number): string[] =>
  module.plan.cases.length > 1 ? comment(`Case ${at + 1}`) : [];

function spellRanker(routine: Routine, { variable, limit, prefix, sum }: Ranker): string[] {
  const block = new Block(routine);
  const bindings = prefix.map((outer) => block.bind(outer));
  const name = block.scope.claim(limit.name);
  const parameters = [block.bind(limit, () => name), ...bindings];
  const value = spellSum(block, sum);
  const under = prefix.length === 0 ? "" : `, for this ${tupleOf(prefix)}`;
  return [
    ...comment(`${variable.name} < ${name}${under}`),
    `(${parameterList(parameters)}) => ${value},`,
  ];
}

function spellSum(block: Block, { condition, terms }: SignedSum, isCount = false): string {
  const signed = terms.map(
    (term, at) =>
      `${term.coefficient < 0n ? "- " : at === 0 ? "" : "+ "}${spellTerm(block, term, isCount)}`,
  );
  if (signed.length === 0) return "0n";
  return isAlways(condition)
    ? signed.join(" ")
    : `${spellCondition(block, condition)} ? ${signed.join(" ")} : 0n`;
}

function spellTerm(
  block: Block,
  { coefficient, condition, factors }: Term,
  isCount: boolean,
): string {
  const { module } = block.routine;
  const size = coefficient < 0n ? -coefficient : coefficient;
  const amounts = factors.map(({ amount }) => {
    // A count runs once, and only the terms that apply. A ranker fetches its totals in advance.
    if (amount.kind === "tally" && isCount)
      return `${module.store}.table(${module.counterOf(amount.tally)})`;
    const text = spellAmount(block, amount);
    return amount.kind === "tally" ? text : `BigInt(${text})`;
  });
  const product = [...(size === 1n && amounts.length > 0 ? [] : [`${size}n`]), ...amounts].join(
    " * ",
  );
  return isAlways(condition) ? product : `(${spellCondition(block, condition)} ? ${product} : 0n)`;
}
