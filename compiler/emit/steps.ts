/** Spells the steps of the loop IR as statements. */
import type { Variable } from "../decompose/formula.js";
import {
  isUnbounded,
  type Amount,
  type SkipTable,
  type Source,
  type Step,
  type Total,
} from "../plan/ir.js";
import type { Binding, Block } from "./block.js";
import {
  call,
  extreme,
  spellAmount,
  spellBounds,
  spellCondition,
  spellMarks,
  spellRow,
  spellTerm,
  type RowText,
} from "./expressions.js";
import { comment } from "./text.js";

type Each = Step & { kind: "each" };

/** What the innermost steps mean, which depends on the function that they are in. */
export type Leaves = Readonly<{
  insert?: (ids: string[]) => string[];
  witness?: () => string[];
  answer?: (block: Block) => string[];
  weigh?: (block: Block, amount: string) => string[];
  cursor?: (skips: SkipTable) => string;
}>;

type Context = Readonly<{
  leaves: Leaves;
  /** The statement that skips what is left of the enclosing body, if there is one. */
  skip: string | undefined;
  /** The enclosing loops that resume, each with the variable that holds its start. */
  resumed: readonly (readonly [Variable, Variable])[];
}>;

export function spellSteps(
  block: Block,
  steps: readonly Step[],
  leaves: Leaves,
  skip?: string,
): string[] {
  return sequence(block, steps, { leaves, skip, resumed: [] });
}

function sequence(block: Block, steps: readonly Step[], context: Context): string[] {
  const early = { ...context, skip: undefined };
  return steps.flatMap((step, at) =>
    spellStep(block, step, at === steps.length - 1 ? context : early),
  );
}

function spellStep(block: Block, step: Step, context: Context): string[] {
  const { leaves } = context;
  switch (step.kind) {
    case "each": {
      const note = step.serves ? comment(describeLoop(block, step)) : [];
      return [...note, ...spellLoop(block, step, context)];
    }
    case "scan": {
      const rows = block.routine.rows(step.atom.table);
      const inner = block.child();
      const i = inner.scope.claim("row");
      const bindings = step.atom.args.map((arg) => arg && inner.bind(arg));
      const body = sequence(inner, step.body, { ...context, skip: "continue;" });
      const cells = bindings.flatMap((binding, column) =>
        declaration(binding, `${rows}.id(${i}, ${column})`),
      );
      return [`for (let ${i} = 0; ${i} < ${rows}.size; ${i}++) {`, ...cells, ...body, "}"];
    }
    case "if": {
      const isSimple = step.body.every((inner) => !("body" in inner));
      if (context.skip !== undefined && (!isSimple || step.body[0]?.kind === "answer")) {
        return [
          `if (${spellCondition(block, step.condition, false)}) ${context.skip}`,
          ...sequence(block, step.body, context),
        ];
      }
      const test = `if (${spellCondition(block, step.condition)})`;
      const body = sequence(block.child(), step.body, context);
      return body.length === 1 && !body[0]!.startsWith("if ")
        ? [`${test} ${body[0]}`]
        : [`${test} {`, ...body, "}"];
    }
    case "reset": {
      const { marks } = step;
      if (marks.kind === "seen") return [`${spellMarks(block, marks)}.clear();`];
      const { table, row } = spellRow(block, marks.row, "walk");
      return [`${spellMarks(block, marks)}.load(${table}, ${row[0]});`];
    }
    case "insert":
      return leaves.insert!(step.variables.map((variable) => block.read(variable)));
    case "witness":
      return leaves.witness!();
    case "answer":
      return leaves.answer!(block);
    case "successor":
      return [`return ${block.read(step.variable)};`];
    case "weigh":
      return leaves.weigh!(block, spellAmount(block, step.amount));
    case "sum": {
      const name = block.scope.claim("total");
      block.bind(step.total, () => name);
      const type = onlyTicks(step.body, step.total)
        ? ""
        : `: ${block.routine.module.runtime}.Count`;
      return [
        `let ${name}${type} = 0;`,
        ...sequence(block, step.body, { ...context, skip: undefined }),
      ];
    }
    case "add": {
      const total = block.read(step.total);
      if (isOne(step.amount)) return [`${total}++;`];
      return [
        `${total} = ${block.routine.module.runtime}.add(${total}, ${spellAmount(block, step.amount)});`,
      ];
    }
  }
}

const isOne = (amount: Amount): boolean => amount.kind === "product" && amount.factors.length === 0;

/** A total that only ever grows by one cannot reach 2^53. */
function onlyTicks(steps: readonly Step[], total: Total): boolean {
  return steps.every((step) =>
    "body" in step
      ? onlyTicks(step.body, total)
      : step.kind !== "add" || step.total !== total || isOne(step.amount),
  );
}

const declaration = (binding: Binding | undefined, value: string): string[] =>
  binding?.isRead ? [`const ${binding.name()} = ${value};`] : [];

function describeLoop({ routine }: Block, { variable, serves, lapse }: Each): string {
  const isFree = serves!.kind === "and" && serves!.operands.length === 0;
  const range = isFree ? `any ${variable.sort.name}` : routine.module.show(serves!);
  return `${variable.name}: ${range}${lapse ? ". The delay here is not constant." : ""}`;
}

function spellLoop(block: Block, step: Each, context: Context): string[] {
  const { variable, source, resume } = step;
  const resumed = resume ? [...context.resumed, [variable, resume] as const] : context.resumed;
  if (source.kind === "single") {
    block.bind(variable, () => spellTerm(block, source.term));
    return sequence(block, step.body, { ...context, resumed });
  }

  const inner = block.child();
  const binding = inner.bind(variable);
  const body = (): string[] =>
    sequence(inner, step.body, { ...context, resumed, skip: "continue;" });
  if (source.kind === "ids") {
    const id = binding.name();
    return [
      `for (let ${id} = 0; ${id} < ${block.routine.sort(variable.sort)}.span; ${id}++) {`,
      ...body(),
      "}",
    ];
  }

  const extent = spellExtent(block, variable, source, resume && resumeAt(block, resume, context));
  const { before, table, start, end } = extent;
  const i = inner.scope.claim("i", "j", "k", "l", "m", "n");
  const over = (values: string, from: string, to: string): string[] => {
    const last = to.endsWith(".size") ? to : inner.scope.claim(`${i}End`);
    const lines = body();
    return [
      `for (let ${i} = ${from}${last === to ? "" : `, ${last} = ${to}`}; ${i} < ${last}; ${i}++) {`,
      ...declaration(binding, `${values}.value(${i})`),
      ...lines,
      "}",
    ];
  };
  if (source.kind === "survivors") {
    const cursor = context.leaves.cursor!(source.skips);
    const killers = source.killers.map((killer) => spellRow(block, killer, "search").row[0]!);
    const open = `${cursor}.open(${[start, end, ...killers].join(", ")});`;
    return [
      ...before,
      open,
      `while (${cursor}.nextRun()) {`,
      ...over(table, `${cursor}.start`, `${cursor}.stop`),
      "}",
    ];
  }
  if (source.narrowedBy === undefined) return [...before, ...over(table, start, end)];

  const { routine } = block;
  const other = spellRow(block, source.narrowedBy, "walk");
  const row = routine.local(
    source,
    (scope) => scope.claim(`${variable.name}Row`),
    () => `new ${routine.module.runtime}.NarrowedRow(${table}, ${other.table})`,
  );
  const args = [...extent.row, ...other.row, ...(isUnbounded(source.range) ? [] : [start, end])];
  return [
    ...before,
    `${row}.open(${args.join(", ")});`,
    ...over(row, `${row}.start`, `${row}.stop`),
  ];
}

function resumeAt(block: Block, start: Variable, { resumed }: Context): string {
  const stillThere = resumed.map(
    ([variable, own]) => `${block.read(variable)} === ${block.read(own)}`,
  );
  return resumed.length === 0
    ? block.read(start)
    : `${stillThere.join(" && ")} ? ${block.read(start)} : 0`;
}

/** The positions that a loop runs over, and any statement that must come before it. */
function spellExtent(
  block: Block,
  variable: Variable,
  { row, range }: Source & { kind: "row" | "survivors" },
  resume: string | undefined,
): RowText & { before: string[]; start: string; end: string } {
  let text = spellRow(block, row, resume === undefined && isUnbounded(range) ? "walk" : "search");
  const before: string[] = [];
  if (row.prefix.length > 1) {
    const name = block.scope.claim("row");
    before.push(`const ${name} = ${text.row[0]};`);
    text = { ...text, row: [name] };
  }
  const from = spellBounds(block, range.from);
  if (resume?.includes("?")) {
    const name = block.scope.claim(`${variable.name}From`);
    before.push(`const ${name} = ${resume};`);
    from.push(name);
  } else if (resume !== undefined) from.push(resume);
  const below = spellBounds(block, range.below);
  const isTrie = row.view.kind === "trie";
  return {
    before,
    ...text,
    start:
      from.length > 0
        ? call(text, "seek", extreme("max", from))
        : isTrie
          ? call(text, "start")
          : "0",
    end:
      below.length > 0
        ? call(text, "seek", extreme("min", below))
        : isTrie
          ? call(text, "end")
          : `${text.table}.size`,
  };
}
