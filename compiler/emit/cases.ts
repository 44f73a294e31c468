/** The functions that test a tuple and list the answers of each case. */
import type { FunctionDeclarationStructure } from "ts-morph";
import type { Variable } from "../decompose/formula.js";
import type { CasePlan, Listing, SkipTable, Step } from "../plan/ir.js";
import { Block, parameterList, type Binding } from "./block.js";
import { spellCondition } from "./expressions.js";
import type { Module } from "./module.js";
import { Routine } from "./routine.js";
import { spellSteps, type Leaves } from "./steps.js";
import { comment, doc, list, literal } from "./text.js";

export const testerOf = (module: Module): string => module.functionFor("test", "makeTest");

export function listerOf(module: Module, each: CasePlan): string {
  const { cases } = module.plan;
  return module.functionFor(
    each,
    cases.length === 1 ? "listAnswers" : `listCase${cases.indexOf(each) + 1}`,
  );
}

export function emitTest(module: Module): FunctionDeclarationStructure {
  const { test, decomposition } = module.plan;
  const block = new Block(new Routine(module));
  const parameters = decomposition.head.map((variable) => block.bind(variable));
  const condition = spellCondition(block, test);
  const type = `(${parameters.map(({ name }) => `${name()}: number`).join(", ")}) => boolean`;
  const docs = doc(`The local form: ${module.show(decomposition.local, decomposition.head)}`);
  return block.routine.declare(testerOf(module), docs, type, [
    `return (${parameterList(parameters)}) => ${condition};`,
  ]);
}

export function emitCase(module: Module, each: CasePlan): FunctionDeclarationStructure {
  const { cases, decomposition } = module.plan;
  const routine = new Routine(module);
  const { listing } = each;
  const formula = module.show(each.case.formula, decomposition.head);
  const title =
    cases.length === 1
      ? `The only case: ${formula}`
      : `Case ${cases.indexOf(each) + 1}: ${formula}`;
  const name = listerOf(module, each);
  if (listing.kind === "nest") {
    return routine.declare(
      name,
      doc(title),
      `${module.runtime}.Case<Answer>`,
      spellNest(routine, each, listing),
    );
  }
  const docs = doc(
    title,
    "For each variable in turn: its least id from some start on, given the ids before it.",
  );
  return routine.declare(
    name,
    docs,
    `${module.runtime}.Successor[]`,
    spellSuccessors(routine, each, listing),
  );
}

function skipTable(routine: Routine, skips: SkipTable): string {
  const { module } = routine;
  const name = module.names.skips(skips);
  return routine.local(
    skips,
    (scope) => scope.claim(name),
    () => {
      const candidates = routine.view(skips.candidates, "search");
      const killers = skips.killers.map((killer) => routine.view(killer, "search"));
      return `new ${module.runtime}.SkipTable(${module.store}, ${literal(name)}, ${candidates}, ${list(killers)}, ${module.quote(skips.formula)})`;
    },
  );
}

const cursorName = ({ variable }: SkipTable): string => `${variable.name}Alive`;

function bindStart(block: Block, start: Variable): Binding {
  const name = block.scope.claim(start.name);
  return block.bind(start, () => name);
}

type Nest = Listing & { kind: "nest" };

/** The same loops twice: once around a callback, and once in a generator. */
function spellNest(routine: Routine, { levels }: CasePlan, nest: Nest): string[] {
  const { head } = routine.module.plan.decomposition;
  const order = levels.map(({ variable }) => head.indexOf(variable));
  const starts = head.map((_, position) => nest.starts[order.indexOf(position)]!);

  const callback = new Block(routine);
  const visit = callback.scope.claim("visit");
  const forEach = spellMethod(callback, starts, nest, visiting(visit, head), "return true;");
  const answer = (block: Block): string[] => [`yield ${list(head.map((v) => decode(block, v)))};`];
  const answers = spellMethod(new Block(routine), starts, nest, { answer }, "return;");
  return [
    "return {",
    `order: ${list(order)},`,
    ...(forEach.from
      ? comment(`Both start at the ids ${forEach.from}, so a page can start anywhere.`)
      : []),
    `forEach(${[visit, forEach.from].filter(Boolean).join(", ")}) {`,
    ...forEach.body,
    "return true;",
    "},",
    `*answers(${answers.from}) {`,
    ...answers.body,
    "},",
    "};",
  ];
}

/** A method's body, and the pattern that takes apart its tuple of starts. */
function spellMethod(
  block: Block,
  starts: readonly Variable[],
  { steps }: Nest,
  leaves: Leaves,
  skip: string,
): { from: string; body: string[] } {
  const bindings = starts.map((start) => bindStart(block, start));
  const cursors: string[] = [];
  const cursor = (skips: SkipTable): string => {
    const name = block.scope.claim(cursorName(skips));
    cursors.push(`const ${name} = ${skipTable(block.routine, skips)}.cursor();`);
    return name;
  };
  const loops = spellSteps(block, steps, { ...leaves, cursor }, skip);
  const read = bindings.slice(0, bindings.findLastIndex(({ isRead }) => isRead) + 1);
  const from =
    read.length === 0 ? "" : list(read.map(({ name, isRead }) => (isRead ? name() : "")));
  return { from, body: [...cursors, ...loops] };
}

const decode = (block: Block, variable: Variable): string =>
  `${block.routine.sort(variable.sort)}.value(${block.read(variable)})`;

/** The leaves of `forEach`. An innermost loop through a color is long, so it decodes nothing. */
function visiting(visit: string, head: readonly Variable[]): Leaves {
  const decoded = new Map<Variable, (block: Block) => string>();
  return {
    approach(block, { variable, source }) {
      if (head.length < 2 || !("row" in source) || source.row.view.kind === "trie") return [];
      const { routine } = block;
      const color = routine.view(source.row.view, "search");
      const values = routine.local(
        `values of ${color}`,
        (scope) => scope.claim(`${color}Values`),
        () => `${routine.sort(variable.sort)}.valuesOf(${color})`,
      );
      decoded.set(variable, (inner) => `${values}[${inner.read(source)}]!`);
      return head
        .filter((outer) => outer !== variable)
        .map((outer) => {
          const name = block.scope.claim(`${outer.name}Value`);
          decoded.set(outer, () => name);
          return `const ${name} = ${decode(block, outer)};`;
        });
    },
    answer(block) {
      const values = head.map(
        (variable) => decoded.get(variable)?.(block) ?? decode(block, variable),
      );
      return [`if (${visit}(${values.join(", ")}) === false) return false;`];
    },
  };
}

function spellSuccessors(
  routine: Routine,
  { levels }: CasePlan,
  { starts, loops }: Listing & { kind: "successors" },
): string[] {
  // A successor calls nothing of the user's, so one cursor serves every iterator.
  const cursor = (skips: SkipTable): string =>
    routine.local(
      skips.formula,
      (scope) => scope.claim(cursorName(skips)),
      () => `${skipTable(routine, skips)}.cursor()`,
    );
  const successor = (steps: readonly Step[], at: number): string[] => {
    const block = new Block(routine);
    const parameters = [
      bindStart(block, starts[at]!),
      ...levels.slice(0, at).map(({ variable }) => block.bind(variable)),
    ];
    const body = spellSteps(block, steps, { cursor });
    return [`(${parameterList(parameters)}) => {`, ...body, "return undefined;", "},"];
  };
  return ["return [", ...loops.flatMap(successor), "];"];
}
