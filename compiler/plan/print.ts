/**
 * Prints the loop IR as pseudocode, one line for each step, with the names that the module uses.
 *
 *   for x in Blue:                 a color
 *     for y in E(x, *):            the row of a link; `*` marks the column that is read
 *       if Red(y): total += 1
 */
import { printTerm } from "../check/print.js";
import type { Constant, Variable } from "../decompose/formula.js";
import { capitalize } from "../decompose/names.js";
import {
  isAlways,
  type Amount,
  type Atom,
  type Bound,
  type Condition,
  type Listing,
  initialOf,
  type Marks,
  type Range,
  type Recipe,
  type Row,
  type SignedSum,
  type Source,
  type Step,
  type Table,
  type Term,
  type View,
} from "./ir.js";
import type { PlanNames } from "./names.js";
import { locate } from "./views.js";

export function printSteps(steps: readonly Step[], names: PlanNames): string[] {
  return printWith(names, (printer) => printer.steps(steps));
}

export function printCondition(condition: Condition, names: PlanNames): string[] {
  return printWith(names, (printer) => [printer.condition(condition)]);
}

export function printListing(listing: Listing, names: PlanNames): string[] {
  return printSteps(listing.kind === "nest" ? listing.steps : listing.loops.flat(), names);
}

/** A line for each term. */
export function printSum({ condition, terms }: SignedSum, names: PlanNames): string[] {
  return printWith(names, (printer) => {
    const lines = terms.length === 0 ? ["0"] : terms.map((term) => printer.term(term));
    return isAlways(condition) ? lines : block(`if ${printer.condition(condition)}`, lines);
  });
}

/** The table's name, and below it how it is built. */
export function printTable(table: Table, names: PlanNames): string[] {
  return [`${nameOfTable(table, names)}:`, ...indent(printRecipe(table, names))];
}

export function printRecipe(table: Table, names: PlanNames): string[] {
  return printWith(names, (printer) => printer.table(table));
}

export function nameOfTable(table: Table, names: PlanNames): string {
  if (table.kind === "relation") return names.relation(table.relation);
  return table.kind === "blockers" ? names.search(table.search) : names.counted(table);
}

/** The lines, and after them the routines that they call. */
function printWith(names: PlanNames, print: (printer: Printer) => string[]): string[] {
  const routines: Routines = new Map();
  const lines = print(new Printer(names, routines));
  return [...lines, ...[...routines.values()].flatMap((routine) => routine.lines)];
}

type Routines = Map<object, { name: string; lines: string[] }>;

const indent = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`);

const block = (head: string, body: readonly string[]): string[] =>
  body.length === 1 && !/^(if|for) /.test(body[0]!)
    ? [`${head}: ${body[0]}`]
    : [`${head}:`, ...indent(body)];

const NEGATED = { "=": "!=", "<": ">=", ">": "<=" } as const;

class Printer {
  private readonly names: PlanNames;
  private readonly routines: Routines;
  /** The variables, totals and marks in scope. */
  private readonly scope = new Map<object, string>();

  constructor(names: PlanNames, routines: Routines) {
    this.names = names;
    this.routines = routines;
  }

  table(table: Table): string[] {
    switch (table.kind) {
      case "relation":
        return this.recipe(table.recipe);
      case "blockers": {
        const { search, guard, killers } = table;
        const candidates =
          "args" in guard ? this.atom(guard) : this.row({ view: guard, prefix: [] });
        const left = search.least === 1 ? "no" : `fewer than ${search.least}`;
        return [
          `search for values that leave ${left} ${this.value(search.variable)} in ${candidates}`,
          `killed by ${killers.map((killer) => this.atom(killer)).join(", ")}`,
          `into ${search.blockers.map((b) => this.call(this.names.relation(b), b.head)).join(", ")}`,
        ];
      }
      case "weights":
        return this.steps(table.steps);
      case "tally":
        return [...this.steps(table.steps), `return ${this.amount(table.amount)}`];
    }
  }

  private recipe(recipe: Recipe): string[] {
    switch (recipe.kind) {
      case "loops":
        return this.steps(recipe.steps);
      case "sentence":
        return [`return ${this.condition(recipe.condition)}`];
      case "filter": {
        const tests = recipe.tests.map(([column, other]) =>
          typeof other === "string"
            ? `column ${column + 1} ${other}`
            : `column ${column + 1} = ${typeof other === "number" ? `column ${other + 1}` : printTerm(other)}`,
        );
        return [`keep the rows of ${this.names.relation(recipe.source)} with ${tests.join(" & ")}`];
      }
      case "neighborhood":
        return ["breadth-first search in the Gaifman graph"];
      case "diagonal":
        return ["pair each element with itself"];
    }
  }

  steps(steps: readonly Step[]): string[] {
    return steps.flatMap((step) => this.step(step));
  }

  private step(step: Step): string[] {
    switch (step.kind) {
      case "each": {
        const source = this.source(step.source, step.variable);
        const lines = this.within([step.variable], () =>
          step.source.kind === "single"
            ? [`let ${this.value(step.variable)} = ${source}`, ...this.steps(step.body)]
            : block(`for ${this.value(step.variable)} in ${source}`, this.steps(step.body)),
        );
        return step.lapse ? lines.with(0, `${lines[0]} // no guarantee`) : lines;
      }
      case "scan":
        return this.within(step.atom.args, () =>
          block(`for each row ${this.atom(step.atom)}`, this.steps(step.body)),
        );
      case "if":
        return block(`if ${this.condition(step.condition)}`, this.steps(step.body));
      case "reset": {
        const parts = initialOf(step.marks).map((part) =>
          "view" in part ? this.row(part) : `{${this.value(part)}}`,
        );
        return [`${this.marks(step.marks)} = ${parts.join(" + ") || "{}"}`];
      }
      case "insert":
        return [this.call("insert ", step.variables)];
      case "witness":
      case "answer":
        return [step.kind];
      case "successor":
        return [`return ${this.value(step.variable)}`];
      case "sum":
        return [`${this.name(step.total, "total")} = 0`, ...this.steps(step.body)];
      case "add":
        return [`${this.name(step.total, "total")} += ${this.amount(step.amount)}`];
      case "weigh":
        return [`weight = ${this.amount(step.amount)}`];
    }
  }

  private source(source: Source, { sort }: Variable): string {
    switch (source.kind) {
      case "row":
        return this.row(source.row) + this.range(source.range);
      case "survivors": {
        const killers = source.killers.map((killer) => this.row(killer)).join(", ");
        return `${this.row(source.row)}${this.range(source.range)}, skipping ${killers} by ${this.names.skips(source.skips)}`;
      }
      case "ids":
        return `the ids of ${sort.name}`;
      case "single":
        return this.value(source.term);
    }
  }

  /** With `holds` false, its negation. `isInner`: a connective needs parentheses. */
  condition(condition: Condition, holds = true, isInner = false): string {
    const signed = (text: string): string => (holds ? text : `!${text}`);
    const group = (text: string): string => signed(isInner || !holds ? `(${text})` : text);
    switch (condition.kind) {
      case "member":
        return signed(this.cells(condition.row, this.value(condition.variable)));
      case "marked":
        return signed(this.call(this.marks(condition.marks), [condition.variable]));
      case "fresh":
        return signed(this.call(`${this.marks(condition.marks)}.addNew`, [condition.variable]));
      case "compare": {
        const { left, operator, right } = condition;
        return `${this.value(left)} ${holds ? operator : NEGATED[operator]} ${this.value(right)}`;
      }
      case "sentence":
        return signed(`${this.names.relation(condition.table)}()`);
      case "enough":
        return `${this.amount({ ...condition, kind: "size" })} ${holds ? ">=" : "<"} ${condition.least}`;
      case "probe": {
        const { probe, args } = condition;
        const goal = probe.least === 1 ? "the first witness" : `${probe.least} witnesses`;
        const name = this.routine(probe, this.names.probe(probe), (inner, own) => [
          `where ${inner.call(own, probe.parameters)} stops at ${goal}:`,
          ...indent(inner.steps(probe.steps)),
        ]);
        return signed(this.call(name, args));
      }
      case "not":
        return this.condition(condition.operand, !holds, isInner);
      case "and":
      case "or": {
        const { kind, operands } = condition;
        if (operands.length === 0) return String((kind === "and") === holds);
        const parts = operands.map((operand) => this.condition(operand, true, true));
        return group(parts.join(kind === "and" ? " & " : " | "));
      }
      case "iff": {
        const sides = [condition.left, condition.right];
        return group(sides.map((side) => this.condition(side, true, true)).join(" <-> "));
      }
    }
  }

  term({ coefficient, condition, factors }: Term): string {
    const size = coefficient < 0n ? -coefficient : coefficient;
    const amounts = factors.map(({ amount }) => this.amount(amount));
    const product = [...(size === 1n && amounts.length > 0 ? [] : [size]), ...amounts].join(" * ");
    const when = isAlways(condition) ? "" : ` if ${this.condition(condition)}`;
    return `${coefficient < 0n ? "-" : "+"} ${product}${when}`;
  }

  private amount(amount: Amount): string {
    switch (amount.kind) {
      case "size":
        return `size(${this.row(amount.row)}${this.range(amount.range)})`;
      case "total":
        return this.name(amount.total, "total");
      case "weight":
        return this.call(this.names.counted(amount.weights), amount.args);
      case "weights":
        return `sum(${this.names.counted(amount.weights)}${this.range(amount.range)})`;
      case "tally": {
        const { tally, args } = amount;
        if (args.length === 0) return this.names.counted(tally);
        const name = this.routine(tally, this.names.counted(tally), (inner, own) => [
          `where ${inner.call(own, tally.parameters)}:`,
          ...indent(inner.table(tally)),
        ]);
        return this.call(name, args);
      }
      case "product":
        return amount.factors.map((factor) => this.amount(factor)).join(" * ") || "1";
    }
  }

  private row(row: Row): string {
    const { view } = row;
    if (view.kind === "domain") return view.sort.name;
    return view.table.head.length === 1 ? this.names.relation(view.table) : this.cells(row, "*");
  }

  /** The row as an atom of its table, with `last` in the column that is read. */
  private cells({ view, prefix }: Row, last: string): string {
    if (view.kind === "domain") return `${view.sort.name}(${last})`;
    const given = [...prefix.map((variable) => this.value(variable)), last];
    const cells = locate(view.table).columns.map((at) => given[columnsIn(view).indexOf(at)] ?? "_");
    return `${this.names.relation(view.table)}(${cells.join(", ")})`;
  }

  private range({ from, below }: Range): string {
    const end = (words: readonly [string, string], { variable, next }: Bound): string =>
      ` ${words[Number(next)]} ${this.value(variable)}`;
    return [
      ...from.map((bound) => end(["from", "above"], bound)),
      ...below.map((bound) => end(["below", "up to"], bound)),
    ].join("");
  }

  private atom({ table, args }: Atom): string {
    const cells = locate(table).columns.map((at) => args[at]);
    return this.call(this.names.relation(table), cells);
  }

  private call(name: string, args: readonly (Variable | undefined)[]): string {
    return `${name}(${args.map((arg) => (arg ? this.value(arg) : "_")).join(", ")})`;
  }

  private marks(marks: Marks): string {
    return this.name(
      marks,
      marks.kind === "seen" ? "seen" : `near${capitalize(marks.row.prefix[0]!.name)}`,
    );
  }

  private value(term: Variable | Constant): string {
    return term.kind === "variable" ? this.name(term, term.name) : printTerm(term);
  }

  /** Gives a name on first use, with primes if it is taken. */
  private name(thing: object, wanted: string): string {
    if (!this.scope.has(thing)) {
      const taken = new Set(this.scope.values());
      while (taken.has(wanted)) wanted += "'";
      this.scope.set(thing, wanted);
    }
    return this.scope.get(thing)!;
  }

  /** Frees the names of a loop's variables after its body. */
  private within(variables: readonly (Variable | undefined)[], print: () => string[]): string[] {
    const lines = print();
    for (const variable of variables) if (variable) this.scope.delete(variable);
    return lines;
  }

  private routine(
    key: object,
    wanted: string,
    print: (inner: Printer, name: string) => string[],
  ): string {
    let routine = this.routines.get(key);
    if (routine === undefined) {
      const taken = new Set(Array.from(this.routines.values(), ({ name }) => name));
      routine = { name: wanted, lines: [] };
      for (let n = 2; taken.has(routine.name); n++) routine.name = `${wanted}${n}`;
      this.routines.set(key, routine);
      routine.lines = print(new Printer(this.names, this.routines), routine.name);
    }
    return routine.name;
  }
}

const columnsIn = (view: Exclude<View, { kind: "domain" }>): readonly number[] =>
  view.kind === "color" ? [view.column] : view.columns;
