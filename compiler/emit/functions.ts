/** Puts a top-level function together: its constants, its inner functions, and its body. */
import { StructureKind, type FunctionDeclarationStructure } from "ts-morph";
import { not, type Variable } from "../decompose/formula.js";
import { isLoop, type Routine } from "../plan/ir.js";
import { nodesIn } from "../plan/visit.js";
import { Frame, parameterList } from "./frame.js";
import type { Module } from "./module.js";
import { spellSteps } from "./steps.js";
import { doc, docLines } from "./text.js";
import { Writer } from "./writer.js";

export type Declaration = FunctionDeclarationStructure;

/** `write` gives the return type and the body. The one parameter is the store. */
export function declare(
  module: Module,
  name: string,
  docs: readonly string[],
  write: (frame: Frame) => [returnType: string, body: readonly string[]],
): Declaration {
  const writer = new Writer(module);
  const [returnType, body] = write(new Frame(writer));
  const inner: string[] = [];
  // The map grows as routines call others.
  for (const [own, routine] of writer.routines)
    inner.push("", ...spellRoutine(writer, own, routine));
  const top = [...writer.constants, ...inner];
  return {
    kind: StructureKind.Function,
    name,
    docs: doc(...docs),
    parameters: [{ name: `${writer.usesStore ? "" : "_"}${module.store}`, type: "Store" }],
    returnType,
    statements: [...top, ...(top.length > 3 ? [""] : []), ...body].join("\n"),
  };
}

export const tupleOf = (variables: readonly Variable[]): string =>
  variables.length === 1 ? variables[0]!.name : `(${variables.map(({ name }) => name).join(", ")})`;

function spellRoutine(writer: Writer, name: string, routine: Routine): string[] {
  const { module } = writer;
  const { id, formula, key, summed, steps } = routine;
  const own = nodesIn(...steps)
    .filter(isLoop)
    .filter(({ variable }) => "variable" in formula && variable === formula.variable);
  const killers = own.flatMap((loop) => loop.killers ?? []);
  const frame = new Frame(writer);
  const parameters = key.map((parameter) => frame.declare(parameter));
  const body = spellSteps(frame, steps);
  const meaning = (summed ? `How many ${tupleOf(summed)} have ` : "") + module.show(formula);
  const killed = killers.map((killer) => module.show(not(killer))).join(" or ");
  const docs =
    killers.length === 0
      ? [`${meaning}, in time ${module.timeOf(id)}.`]
      : [
          meaning,
          `This is no pass over all n: ${killed} kills only a few candidates, and the first that is alive ends the loop. So it takes time ${module.timeOf(id)}.`,
        ];
  return [
    ...docLines(...docs),
    `function ${name}(${parameterList(parameters, "number")}): ${summed ? "bigint" : "boolean"} {`,
    ...body,
    "}",
  ];
}
