/** The results of the passes, as text. */
import { DEFAULT_BUDGETS } from "../../compiler/budgets.js";
import { Names } from "../../compiler/decompose/names.js";
import { print } from "../../compiler/decompose/print.js";
import { programOf } from "../../compiler/decompose/program.js";
import { checkSource } from "../../compiler/facade.js";
import { passes } from "../../compiler/pipeline.js";
import { printCode } from "../../compiler/plan/print.js";

/** The program after the passes, less any that are left out. */
export function stages(source: string, without = [], budgets = DEFAULT_BUDGETS) {
  const { query } = checkSource(source);
  const program = passes
    .filter((pass) => !without.includes(pass))
    .reduce((before, pass) => pass(before), programOf(query, budgets));
  const names = new Names(query);
  const printer = (isShown) => (formula) => print(formula, names.showing(isShown));
  const tables = [...program.tables.values()];
  return {
    ...program,
    /** With derived relations by name. */
    named: printer(({ kind }) => kind === "derived"),
    /** With derived relations spelled out. */
    spelled: printer(() => false),
    print: (node) => printCode(node, program),
    table: (name) =>
      printCode(
        tables.find(({ id }) => program.names.get(id) === name),
        program,
      ),
    /** The names of the tables that a stage builds if it runs alone, less their indexes. */
    built: (stage) =>
      program.stages[stage].tables
        .filter(({ kind }) => kind !== "input" && kind !== "indexed")
        .map(({ id }) => program.names.get(id)),
  };
}
