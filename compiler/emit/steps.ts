/** Spells the steps of the loop IR as statements. */
import type { Variable } from "../decompose/formula.js";
import { isTick, isUnbounded } from "../plan/ir.js";
import type { Local, Loop, Narrowed, Row, Step } from "../plan/ir.js";
import { isTrie } from "../plan/views.js";
import {
  call,
  extreme,
  rowNumber,
  spell,
  spellBounds,
  spellRow,
  spellSlot,
  spellTerm,
} from "./expressions.js";
import { positionOf, startOf, type Binding, type Frame } from "./frame.js";
import { comment, list } from "./text.js";

/** What a function binds for its steps: the table that it fills, or the sink for its answers. */
export const OUTPUT = "output";
export const IS_CALLBACK = "is callback";

export const cursorOf = ({ id }: Variable): string => `cursor ${id}`;

type Context = Readonly<{
  /** The statement that skips what is left of the enclosing body, if there is one. */
  skip?: string | undefined;
  /** The objects of the enclosing totals that may pass 2^53. */
  large?: ReadonlyMap<Local, string> | undefined;
}>;

export function spellSteps(frame: Frame, steps: readonly Step[], context: Context = {}): string[] {
  const early = { ...context, skip: undefined };
  return steps.flatMap((step, at) =>
    spellStep(frame, step, at === steps.length - 1 ? context : early),
  );
}

function spellStep(frame: Frame, step: Step, context: Context): string[] {
  const { writer } = frame;
  const { module } = writer;
  switch (step.kind) {
    case "key":
    case "each":
      return [...describeLevel(frame, step), ...spellLoop(frame, step, context)];
    case "scan":
      return spellScan(frame, step, context);
    case "copy": {
      const { relation, args } = step.atom;
      const columns = step.variables.map((variable) =>
        writer.column(relation, args.indexOf(variable)),
      );
      return [`${frame.read(OUTPUT)}.addColumns(${columns.join(", ")});`];
    }
    case "if": {
      const { condition, body } = step;
      const isSimple = body.every((inner) => !("body" in inner) && inner.kind !== "answer");
      if (context.skip !== undefined && !isSimple)
        return [
          `if (${spell(frame, condition, false)}) ${context.skip}`,
          ...spellSteps(frame, body, context),
        ];
      const test = `if (${spell(frame, condition)})`;
      const lines = spellSteps(frame.child(), body, context);
      return isSimple && lines.length === 1
        ? [`${test} ${lines[0]}`]
        : [`${test} {`, ...lines, "}"];
    }
    case "mark": {
      const marks = writer.marks(step.marks, step.variable.sort);
      const rows = step.rows.map(
        (row) => `${marks}.addRow(${writer.view(row.view)}, ${rowNumber(frame, row)});`,
      );
      const ids = frame.readAll(step.ids).map((id) => `${marks}.add(${id});`);
      const isPrimed = rows.length + ids.length > 0 && step.purpose === "repeats";
      const note = isPrimed
        ? comment(`Any ${step.variable.name} that is ruled out counts as seen.`)
        : [];
      return [
        ...note,
        `${marks}.clear();`,
        ...ids,
        ...rows,
        ...spellSteps(frame, step.body, context),
      ];
    }
    case "sum": {
      const { total, isSmall, body } = step;
      const name = frame.scope.claim(total.name);
      frame.bind(total, isSmall ? name : `${name}.value`);
      const large = isSmall ? context.large : new Map([...(context.large ?? []), [total, name]]);
      const declaration = isSmall
        ? `let ${name} = 0;`
        : `const ${name} = new ${module.runtime}.Total();`;
      return [declaration, ...spellSteps(frame, body, { large })];
    }
    case "add": {
      const amount = spell(frame, step.amount);
      const object = context.large?.get(step.total);
      if (object !== undefined) return [`${object}.add(${amount});`];
      return [`${frame.read(step.total)}${isTick(step) ? "++" : ` += ${amount}`};`];
    }
    case "addMarked": {
      const { name, lines } = openNarrowed(frame, step.variable, step.source);
      const marks = writer.marks(step.marks, step.variable.sort);
      return [...lines, `${frame.read(step.total)} += ${name}.countMarked(${marks});`];
    }
    case "limit": {
      const limit = (): string =>
        `${module.runtime}.streamLimit(${writer.store}, ${module.quote(step.formula)})`;
      return [`${writer.local(step, "checkLimit", limit)}(${frame.read(step.total)});`];
    }
    case "insert": {
      const args = [
        ...(step.condition ? [spell(frame, step.condition)] : []),
        ...frame.readAll(step.variables),
      ];
      return [`${frame.read(OUTPUT)}.${step.condition ? "addIf" : "add"}(${args.join(", ")});`];
    }
    case "weigh":
      return [
        `${frame.read(OUTPUT)}.set(${spellSlot(frame, step.slot)}, ${spell(frame, step.amount)});`,
      ];
    case "let": {
      const name = frame.bind(step.local, frame.scope.claim(step.local.name)).text();
      return [`const ${name} = ${spell(frame, step.value)};`];
    }
    case "return":
      return [`return ${spell(frame, step.value)};`];
    case "answer": {
      // The engine inlines a callback only at a call that has no other target, so a batch has its own.
      const [sink, isCallback] = frame.readAll([OUTPUT, IS_CALLBACK]);
      const values = step.values.map((value) => spell(frame, value)).join(", ");
      const goesOn = frame.scope.claim("goesOn");
      return [
        `const ${goesOn} = ${isCallback} ? ${sink}(${values}) : ${sink}.add([${values}]);`,
        `if (${goesOn} === false) return ${list(frame.readAll(module.plan.head))};`,
      ];
    }
  }
}

const declaration = (binding: Binding | undefined, value: string): string[] =>
  binding?.isRead ? [`const ${binding.text()} = ${value};`] : [];

function spellScan(
  frame: Frame,
  { atom, body }: Step & { kind: "scan" },
  context: Context,
): string[] {
  const inner = frame.child();
  const row = inner.scope.claim("row");
  const bindings = atom.args.map((arg) => arg && inner.declare(arg));
  const lines = spellSteps(inner, body, { ...context, skip: "continue;" });
  const read = [...bindings.keys()].filter((column) => bindings[column]?.isRead);
  const columns = read.map((column) => frame.writer.column(atom.relation, column));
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

function describeLevel({ writer }: Frame, { variable, level, lapse }: Loop): string[] {
  if (level === undefined) return [];
  const isFree = level.formula.kind === "and" && level.formula.operands.length === 0;
  const range = isFree ? `any ${variable.sort.name}` : writer.module.show(level.formula);
  return comment(`${variable.name}: ${range}${lapse ? ". The delay here is not constant." : ""}`);
}

function spellLoop(frame: Frame, loop: Loop, context: Context): string[] {
  const { variable, source, level } = loop;
  if (source.kind === "single") {
    frame.bind(variable, () => spellTerm(frame, source.term));
    return spellSteps(frame, loop.body, context);
  }
  const inner = frame.child();
  const body = (): string[] => spellSteps(inner, loop.body, { ...context, skip: "continue;" });
  if (source.kind === "ids") {
    const id = inner.declare(variable).text();
    const span = `${frame.writer.sort(variable.sort)}.span`;
    return [`for (let ${id} = 0; ${id} < ${span}; ${id}++) {`, ...body(), "}"];
  }

  /** The loop over some positions of `values`. An end that is not a plain size is read just once. */
  const over = (values: string, start: string, end: string, isSize = false): string[] => {
    const i = inner
      .bind(positionOf(variable), inner.scope.claim("i", "j", "k", "l", "m", "n"))
      .text();
    const last = isSize ? end : inner.scope.claim(`${i}End`);
    const value = `${values}.value(${i})`;
    if (loop.isByPosition) inner.bind(variable, value);
    const binding = loop.isByPosition ? undefined : inner.declare(variable);
    const lines = body();
    const clear = level?.next ? `, ${frame.read(startOf(level.next))} = 0` : "";
    const head = `for (let ${i} = ${start}${isSize ? "" : `, ${last} = ${end}`}; ${i} < ${last}; ${i}++${clear}) {`;
    return [head, ...declaration(binding, value), ...lines, "}"];
  };

  if (source.kind === "narrowed") {
    const { name, lines } = openNarrowed(frame, variable, source);
    return [...lines, ...over(name, `${name}.start`, `${name}.stop`)];
  }
  const row = source.kind === "row" ? source : source.row;
  const { before, table, start, end } = spellExtent(
    frame,
    row,
    level && frame.read(startOf(variable)),
  );
  if (source.kind === "row")
    return [
      ...before,
      ...over(table, start, end, !isTrie(row.view) && row.range.below.length === 0),
    ];
  const cursor = frame.read(cursorOf(variable));
  const killers = source.killers.map((killer) => rowNumber(frame, killer));
  return [
    ...before,
    `${cursor}.open(${[start, end, ...killers].join(", ")});`,
    `while (${cursor}.nextRun()) {`,
    ...over(table, `${cursor}.start`, `${cursor}.stop`),
    "}",
  ];
}

function openNarrowed(
  frame: Frame,
  variable: Variable,
  source: Narrowed,
): { name: string; lines: string[] } {
  const { writer } = frame;
  const { before, table, row, start, end } = spellExtent(frame, source.row);
  const other = spellRow(frame, source.other);
  const make = (): string => `new ${writer.module.runtime}.NarrowedRow(${table}, ${other.table})`;
  const name = writer.local(source, `${variable.name}Row`, make);
  const args = [...row, ...other.row, ...(isUnbounded(source.row.range) ? [] : [start, end])];
  return { name, lines: [...before, `${name}.open(${args.join(", ")});`] };
}

type Extent = Readonly<{
  before: string[];
  table: string;
  row: readonly string[];
  start: string;
  end: string;
}>;

/** The positions that a loop runs over, and any statement that must come before it. */
function spellExtent(frame: Frame, row: Row, least?: string): Extent {
  let text = spellRow(frame, row);
  const before: string[] = [];
  if (row.prefix.length > 1) {
    const name = frame.scope.claim("row");
    before.push(`const ${name} = ${text.row[0]};`);
    text = { ...text, row: [name] };
  }
  const from = [...spellBounds(frame, row.range.from), ...(least ? [least] : [])];
  const below = spellBounds(frame, row.range.below);
  const [first, last] = isTrie(row.view)
    ? [call(text, "start"), call(text, "end")]
    : ["0", `${text.table}.size`];
  const start = from.length > 0 ? call(text, "seek", extreme("max", from)) : first;
  const end = below.length > 0 ? call(text, "seek", extreme("min", below)) : last;
  return { before, ...text, start, end };
}
