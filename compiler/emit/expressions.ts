/** Spells conditions and amounts. Parentheses are generous here; the formatter drops the spare ones. */
import type { Constant, Variable } from "../decompose/formula.js";
import { capitalize } from "../decompose/names.js";
import {
  isUnbounded,
  type Amount,
  type Bound,
  type Condition,
  type Marks,
  type Probe,
  type Range,
  type Row,
  type Tally,
  type Weights,
} from "../plan/ir.js";
import { Block, parameterList } from "./block.js";
import type { Access } from "./routine.js";
import { lowerFirst, type Scope } from "./scope.js";
import { spellSteps } from "./steps.js";
import { docLines } from "./text.js";

/** A row: its table, and the arguments that pick it out in a call (none for a color). */
export type RowText = Readonly<{ table: string; row: readonly string[] }>;

export function spellRow(block: Block, { view, prefix }: Row, access: Access): RowText {
  const table = block.routine.view(view, access);
  const ids = prefix.map((variable) => block.read(variable));
  return { table, row: ids.length <= 1 ? ids : [`${table}.row(${ids.join(", ")})`] };
}

export const call = ({ table, row }: RowText, method: string, ...args: string[]): string =>
  `${table}.${method}(${[...row, ...args].join(", ")})`;

export const spellTerm = (block: Block, term: Variable | Constant): string =>
  term.kind === "variable" ? block.read(term) : block.routine.constant(term);

export const spellBounds = (block: Block, bounds: readonly Bound[]): string[] =>
  bounds.map(({ variable, next }) => block.read(variable) + (next ? " + 1" : ""));

export const extreme = (which: "min" | "max", ids: readonly string[]): string =>
  ids.length === 1 ? ids[0]! : `Math.${which}(${ids.join(", ")})`;

/** The two ends of a range that has at least one bound. */
function spellRange(block: Block, { from, below }: Range): [string, string] {
  const { sort } = (from[0] ?? below[0])!.variable;
  return [
    from.length === 0 ? "0" : extreme("max", spellBounds(block, from)),
    below.length === 0
      ? `${block.routine.sort(sort)}.span`
      : extreme("min", spellBounds(block, below)),
  ];
}

function spellSize(block: Block, row: Row, range: Range): string {
  if (!isUnbounded(range))
    return call(spellRow(block, row, "search"), "between", ...spellRange(block, range));
  const text = spellRow(block, row, "walk");
  return row.view.kind === "trie" ? call(text, "length") : `${text.table}.size`;
}

export function spellMarks({ routine }: Block, marks: Marks): string {
  const { module } = routine;
  const wanted = marks.kind === "seen" ? "seen" : `near${capitalize(marks.row.prefix[0]!.name)}`;
  const value = (): string =>
    `new ${module.runtime}.Marks(${routine.sort(marks.variable.sort)}.span)`;
  return routine.local(marks, (scope) => scope.claim(wanted), value);
}

const OPERATORS = { "=": ["===", "!=="], "<": ["<", ">="], ">": [">", "<="] } as const;

/** The condition, or with `holds` false its negation, pushed inwards. */
export function spellCondition(block: Block, condition: Condition, holds = true): string {
  const signed = (text: string): string => (holds ? text : `!${text}`);
  switch (condition.kind) {
    case "member":
      return signed(
        call(spellRow(block, condition.row, "search"), "has", block.read(condition.variable)),
      );
    case "marked":
    case "fresh": {
      const method = condition.kind === "marked" ? "has" : "add";
      return signed(
        `${spellMarks(block, condition.marks)}.${method}(${block.read(condition.variable)})`,
      );
    }
    case "compare": {
      const operator = OPERATORS[condition.operator][holds ? 0 : 1];
      return `(${block.read(condition.left)} ${operator} ${spellTerm(block, condition.right)})`;
    }
    case "sentence":
      return signed(block.routine.sentence(condition.table));
    case "enough": {
      const { row, range, least } = condition;
      const test = least === 1 ? (holds ? "> 0" : "=== 0") : `${holds ? ">=" : "<"} ${least}`;
      return `(${spellSize(block, row, range)} ${test})`;
    }
    case "probe":
      return signed(
        `${probeHelper(block, condition.probe)}(${condition.args.map((arg) => block.read(arg)).join(", ")})`,
      );
    case "not":
      return spellCondition(block, condition.operand, !holds);
    case "and":
    case "or": {
      const isAll = (condition.kind === "and") === holds;
      const operands = condition.operands.map((operand) => spellCondition(block, operand, holds));
      return operands.length === 0 ? String(isAll) : balanced(operands, isAll ? "&&" : "||");
    }
    case "iff":
      return `(${spellCondition(block, condition.left)} ${holds ? "===" : "!=="} ${spellCondition(block, condition.right)})`;
  }
}

/** Parsers and formatters recurse along a chain of operators, so a very long one becomes a list. */
const LONGEST_CHAIN = 200;

function balanced(operands: readonly string[], operator: "&&" | "||"): string {
  if (operands.length <= LONGEST_CHAIN) return `(${operands.join(` ${operator} `)})`;
  const chains = Array.from({ length: Math.ceil(operands.length / LONGEST_CHAIN) }, (_, at) =>
    balanced(operands.slice(at * LONGEST_CHAIN, (at + 1) * LONGEST_CHAIN), operator),
  );
  return operator === "||"
    ? `[${chains.join(", ")}].includes(true)`
    : `![${chains.join(", ")}].includes(false)`;
}

/** A probe as the body of a function that returns whether it holds. */
export function spellProbe(block: Block, { least, steps }: Probe): string[] {
  if (least === 1)
    return [...spellSteps(block, steps, { witness: () => ["return true;"] }), "return false;"];
  const found = block.scope.claim("found");
  const witness = (): string[] => [`if (++${found} === ${least}) return true;`];
  return [
    ...(steps.length > 0 ? [`let ${found} = 0;`] : []),
    ...spellSteps(block, steps, { witness }),
    "return false;",
  ];
}

function probeHelper({ routine }: Block, probe: Probe): string {
  const { module } = routine;
  return routine.helper(probe, module.names.probe(probe), (name) => {
    const block = new Block(routine);
    const parameters = probe.parameters.map((parameter) => block.bind(parameter));
    const body = spellProbe(block, probe);
    return [
      ...docLines(module.show(probe.formula)),
      `function ${name}(${parameterList(parameters, "number", false)}): boolean {`,
      ...body,
      "}",
    ];
  });
}

/** A number or a bigint. */
export function spellAmount(block: Block, amount: Amount): string {
  const { routine } = block;
  const { module } = routine;
  switch (amount.kind) {
    case "size":
      return spellSize(block, amount.row, amount.range);
    case "total":
      return block.read(amount.total);
    case "weight":
      return `${weightsLocal(block, amount.weights, "")}.get(${spellKey(block, amount.weights, amount.args)})`;
    case "weights":
      return `${weightsLocal(block, amount.weights, ".summed()")}.between(${spellRange(block, amount.range).join(", ")})`;
    case "tally": {
      const { tally, args } = amount;
      if (args.length > 0)
        return `${tallyHelper(block, tally)}(${args.map((arg) => block.read(arg)).join(", ")})`;
      const claim = (scope: Scope): string => scope.claim(module.names.counted(tally));
      return routine.local(tally, claim, () => `${module.store}.table(${module.counterOf(tally)})`);
    }
    case "product": {
      const factors = amount.factors.map((factor) => spellAmount(block, factor));
      return factors.length === 0
        ? "1"
        : factors.reduce((a, b) => `${module.runtime}.multiply(${a}, ${b})`);
    }
  }
}

/** Where the weight of a tuple is kept. */
export function spellKey(block: Block, { keys }: Weights, args: readonly Variable[]): string {
  const last = block.read(args.at(-1)!);
  return keys
    ? call(spellRow(block, { view: keys, prefix: args.slice(0, -1) }, "search"), "find", last)
    : last;
}

function weightsLocal({ routine }: Block, weights: Weights, readied: "" | ".summed()"): string {
  const { module } = routine;
  const name = module.names.counted(weights);
  const table = `${module.store}.table(${module.counterOf(weights)})${readied}`;
  return routine.local(
    table,
    (scope) => scope.claim(name),
    () => table,
  );
}

/** A tally as the body of a function that returns it as a bigint. */
export function spellTally(block: Block, { steps, amount }: Tally): string[] {
  return [...spellSteps(block, steps, {}), `return BigInt(${spellAmount(block, amount)});`];
}

export const tupleOf = (variables: readonly Variable[]): string =>
  variables.length === 1 ? variables[0]!.name : `(${variables.map(({ name }) => name).join(", ")})`;

function tallyHelper({ routine }: Block, tally: Tally): string {
  const { module } = routine;
  return routine.helper(tally, lowerFirst(module.names.counted(tally)), (name) => {
    const block = new Block(routine);
    const parameters = tally.parameters.map((parameter) => block.bind(parameter));
    const body = spellTally(block, tally);
    return [
      ...docLines(`How many ${tupleOf(tally.summed)} have ${module.show(tally.formula)}`),
      `function ${name}(${parameterList(parameters, "number", false)}): bigint {`,
      ...body,
      "}",
    ];
  });
}
