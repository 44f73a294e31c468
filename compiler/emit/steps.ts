/** Spells the steps of the loop IR as statements. */
import type { Variable } from "../decompose/formula.js";
import {
  initialOf,
  isUnbounded,
  type Marks,
  type SkipTable,
  type Source,
  type Step,
  type Total,
} from "../plan/ir.js";
import { isOne, staysSmall } from "../plan/exactness.js";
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

export type Each = Step & { kind: "each" };

/** What the innermost steps mean, which depends on the function that they are in. */
export type Leaves = Readonly<{
  insert?: (ids: string[], condition?: string) => string[];
  /** Inserts every row of some columns. */
  copy?: (columns: string[]) => string[];
  witness?: () => string[];
  /** Statements to put before each innermost loop. */
  approach?: (block: Block, loop: Each) => string[];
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
  /** The names of the enclosing totals that may pass 2^53. */
  large: ReadonlyMap<Total, string>;
}>;

export function spellSteps(
  block: Block,
  steps: readonly Step[],
  leaves: Leaves,
  skip?: string,
): string[] {
  return sequence(block, steps, { leaves, skip, resumed: [], large: new Map() });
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
      const approach = hasLoop(step.body) ? [] : (leaves.approach?.(block, step) ?? []);
      return [...approach, ...note, ...spellLoop(block, step, context)];
    }
    case "scan":
      return spellScan(block, step, context);
    case "if": {
      const unbranched = spellUnbranched(block, step, leaves);
      if (unbranched) return unbranched;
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
    case "reset":
      return spellReset(block, step.marks);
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
      const { total, body } = step;
      const name = block.scope.claim("total");
      const isSmall = staysSmall(total, body);
      const large = isSmall ? context.large : new Map([...context.large, [total, name]]);
      block.bind(total, () => (isSmall ? name : `${name}.value`));
      return [
        isSmall
          ? `let ${name} = 0;`
          : `const ${name} = new ${block.routine.module.runtime}.Total();`,
        ...sequence(block, body, { ...context, large, skip: undefined }),
      ];
    }
    case "add": {
      const amount = spellAmount(block, step.amount);
      if (context.large.has(step.total))
        return [`${context.large.get(step.total)}.add(${amount});`];
      return [`${block.read(step.total)}${isOne(step.amount) ? "++" : ` += ${amount}`};`];
    }
  }
}

function spellReset(block: Block, marks: Marks): string[] {
  const { routine } = block;
  const { module } = routine;
  const name = spellMarks(block, marks);
  const additions = initialOf(marks).map((part) => {
    if (!("view" in part)) return `${name}.add(${block.read(part)});`;
    const { table, row } = spellRow(block, part, part.prefix.length > 1 ? "search" : "walk");
    return `${name}.addRow(${table}, ${row[0]});`;
  });
  const lines = [`${name}.clear();`, ...additions];
  if (marks.kind === "row") return lines;
  if (additions.length > 0)
    lines.unshift(...comment(`Any ${marks.variable.name} that is ruled out counts as seen.`));
  if (marks.streams === undefined) return lines;
  const { formula, total } = marks.streams;
  const limit = (): string =>
    `${module.runtime}.streamLimit(${module.store}, ${module.quote(formula)})`;
  const check = routine.local(marks.streams, (scope) => scope.claim("checkLimit"), limit);
  return [`${check}(${block.read(total)});`, ...lines];
}

/** One lookup that decides a count or a flag is as good as random, so it is spelled with no branch. */
function spellUnbranched(
  block: Block,
  { condition, body }: Step & { kind: "if" },
  leaves: Leaves,
): string[] | undefined {
  const [step, ...more] = body;
  const { kind } = condition.kind === "not" ? condition.operand : condition;
  if (step === undefined || more.length > 0 || !["member", "marked", "fresh"].includes(kind))
    return undefined;
  if (step.kind === "add" && isOne(step.amount)) {
    return [`${block.read(step.total)} += Number(${spellCondition(block, condition)});`];
  }
  if (step.kind !== "insert" || step.variables.length > 1) return undefined;
  return leaves.insert!([block.read(step.variables[0]!)], spellCondition(block, condition));
}

const hasLoop = (steps: readonly Step[]): boolean =>
  steps.some((step) => step.kind === "each" || ("body" in step && hasLoop(step.body)));

function spellScan(
  block: Block,
  { atom, body }: Step & { kind: "scan" },
  context: Context,
): string[] {
  const [only] = body;
  if (body.length === 1 && only?.kind === "insert" && only.variables.length > 1) {
    const columns = only.variables.map((variable) => atom.args.indexOf(variable));
    return context.leaves.copy!(columns.map((column) => block.routine.column(atom.table, column)));
  }
  const inner = block.child();
  const row = inner.scope.claim("row");
  const bindings = atom.args.map((arg) => arg && inner.bind(arg));
  const lines = sequence(inner, body, { ...context, skip: "continue;" });
  const read = [...bindings.keys()].filter((column) => bindings[column]?.isRead);
  const columns = read.map((column) => block.routine.column(atom.table, column));
  const cells = read.flatMap((column, at) =>
    declaration(bindings[column], `${columns[at]}[${row}]!`),
  );
  return [
    `for (let ${row} = 0; ${row} < ${columns[0]}.length; ${row}++) {`,
    ...cells,
    ...lines,
    "}",
  ];
}

/** A loop that only counts which of its ids are marked. */
function markedCount({ variable, body }: Each): { marks: Marks; total: Total } | undefined {
  const [test] = body;
  if (body.length !== 1 || test?.kind !== "if" || test.condition.kind !== "marked")
    return undefined;
  const [step, ...more] = test.body;
  const isTick = step?.kind === "add" && isOne(step.amount) && more.length === 0;
  return isTick && test.condition.variable === variable
    ? { marks: test.condition.marks, total: step.total }
    : undefined;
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
  inner.bind(source, () => i);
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
  const counted = markedCount(step);
  const loop = counted
    ? [`${block.read(counted.total)} += ${row}.countMarked(${spellMarks(block, counted.marks)});`]
    : over(row, `${row}.start`, `${row}.stop`);
  return [...before, `${row}.open(${args.join(", ")});`, ...loop];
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
  if (
    resume?.includes("?") &&
    (row.view.kind === "trie" || range.from.length > 0 || resume.includes("&&"))
  ) {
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
