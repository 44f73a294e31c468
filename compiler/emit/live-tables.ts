/** The tables of a live query: a row function, and a function for what each change reaches. */
import { allOf, type Variable } from "../decompose/formula.js";
import { ZERO, type Reach, type Step, type Table } from "../plan/ir.js";
import { spell } from "./expressions.js";
import { needed, parameterList, type Frame } from "./frame.js";
import { tupleOf } from "./functions.js";
import { OUTPUT, spellSteps } from "./steps.js";
import { comment, list, literal } from "./text.js";

type Spelled = [type: string, body: string[]];

export function spellMaintained(frame: Frame, table: Table & { kind: "maintained" }): Spelled {
  const { writer } = frame;
  const { module } = writer;
  const { id, relation, formula, key, steps, fill } = table;
  const members = [
    `name: ${literal(module.nameOf(id))},`,
    `sorts: ${list(key.map(({ sort }) => writer.sort(sort)))},`,
    `formula: ${module.quote(formula, relation.head)},`,
    `holds: ${arrow(frame, key, steps)},`,
  ];
  if (fill !== undefined) {
    const inner = frame.child();
    const rows = inner.bind(OUTPUT, inner.scope.claim("rows")).text();
    members.push(`fill: (${rows}) => {`, ...spellSteps(inner, fill), "},");
  }
  const made = `new ${module.runtime}.LiveTable(${writer.store}, {\n${members.join("\n")}\n})`;
  return [`${module.runtime}.LiveRelation`, keep(frame, table, "table", made, ".rows")];
}

export function spellLiveWeights(frame: Frame, table: Table & { kind: "weights" }): Spelled {
  const { writer } = frame;
  const { module } = writer;
  const { id, formula, key, steps } = table;
  const members = [
    `name: ${literal(module.nameOf(id))},`,
    `sort: ${writer.sort(key[0]!.sort)},`,
    `formula: ${module.quote(formula)},`,
    `weigh: ${arrow(frame, key, steps)},`,
  ];
  const made = `new ${module.runtime}.LiveWeights(${writer.store}, {\n${members.join("\n")}\n})`;
  return [`${module.runtime}.LiveWeights`, keep(frame, table, "weights", made)];
}

/** Makes the table, and has it told of the changes that reach its keys. */
export function keep(
  frame: Frame,
  { reaches = [] }: Table,
  wanted: string,
  made: string,
  result = "",
): string[] {
  const name = frame.bind(OUTPUT, frame.scope.claim(wanted)).text();
  return [
    `const ${name} = ${made};`,
    "",
    ...reaches.flatMap((reach) => spellReach(frame, reach, name)),
    `return ${name}${result};`,
  ];
}

function spellReach(frame: Frame, reach: Reach, table: string): string[] {
  const { writer } = frame;
  const { changed, body } = reach;
  const [view, parameters] =
    changed.kind === "sentence"
      ? [writer.sentence(changed.relation), []]
      : [writer.view(changed.row.view), [...changed.row.prefix, changed.variable]];
  return [
    ...comment(describeReach(frame, reach, table)),
    `${view}.onChange(${arrow(frame, parameters, body)});`,
  ];
}

function describeReach({ writer }: Frame, reach: Reach, table: string): string {
  const { atom, args, key, walked, lapse } = reach;
  const { module } = writer;
  const change = atom
    ? `A change to ${module.show(atom)}`
    : `${args[0]!.name} entering or leaving ${args[0]!.sort.name}`;
  if (lapse) return `${change} may reach any row, so all are computed again.`;
  const open = key.filter((variable) => !args.includes(variable));
  const reached =
    key.length === 0 ? `the ${table}` : open.length === 0 ? tupleOf(key) : `each ${tupleOf(open)}`;
  const condition =
    walked.length === 0
      ? ""
      : `${open.length === 0 ? " if" : " with"} ${module.show(allOf(walked))}`;
  return `${change} reaches ${reached}${condition}.`;
}

function arrow(frame: Frame, variables: readonly Variable[], steps: readonly Step[]): string {
  const inner = frame.child();
  const parameters = variables.map((variable) => inner.declare(variable));
  const body = spellBody(inner, steps);
  return `(${parameterList(needed(parameters))}) => ${body}`;
}

/** A single result or call has no braces, and a weight that is mostly 0 says so first. */
function spellBody(frame: Frame, steps: readonly Step[]): string {
  const block = (lines: readonly string[]): string => ["{", ...lines, "}"].join("\n");
  const [first, second] = steps;
  if (first?.kind === "return") return spell(frame, first.value);
  if (first?.kind === "revise") return spellSteps(frame, steps)[0]!.slice(0, -1);
  if (first?.kind !== "if" || second?.kind !== "return" || second.value !== ZERO)
    return block(spellSteps(frame, steps));
  const [only] = first.body;
  return only?.kind === "return"
    ? `(${spell(frame, first.condition)} ? ${spell(frame, only.value)} : 0)`
    : block(spellSteps(frame, [first], { skip: "return 0;" }));
}
