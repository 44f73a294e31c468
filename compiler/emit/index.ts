/** The back end: spells a plan out as one TypeScript module. It decides nothing. */
import { Project, StructureKind, type StatementStructures } from "ts-morph";
import { INTERFACE } from "../../runtime/version.js";
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import type { Plan, Stage, Table } from "../plan/ir.js";
import { emitApi } from "./api.js";
import { emitCase, emitTest } from "./cases.js";
import { emitCounts, emitRankers } from "./counts.js";
import { emitHeader } from "./header.js";
import { Module } from "./module.js";
import { emitTable } from "./tables.js";
import { heading } from "./text.js";

/** The module's text, valid but not yet formatted. `lapses` are the `no-guarantee` warnings. */
export function emit(
  plan: Plan,
  fileName: string | undefined,
  lapses: readonly Diagnostic[],
): string {
  const module = new Module(plan);
  const met: Table[] = [];
  const tables = (stage: Stage): StatementStructures[] => {
    met.push(...plan.tables[stage]);
    module.naming = module.names.showing(met);
    return plan.tables[stage].map((table) => emitTable(module, table));
  };
  const section = (
    title: string,
    statements: StatementStructures[],
  ): (StatementStructures | string)[] =>
    statements.length === 0 ? [] : [heading(title), ...statements];
  const statements = [
    emitHeader(module, fileName, lapses),
    {
      kind: StructureKind.ImportDeclaration,
      namespaceImport: module.runtime,
      moduleSpecifier: "fo2ts/runtime",
    } as const,
    `\n${module.runtime}.requireInterface(${INTERFACE});\n\n`,
    ...emitApi(module),
    ...section("Tables: what takes the place of the quantifiers", tables("prepare")),
    ...section("Testing", [emitTest(module)]),
    ...section(
      "Listing",
      plan.cases.map((each) => emitCase(module, each)),
    ),
    ...section("Counting", [...tables("count"), emitCounts(module)]),
    ...section("Positions: for at, rank, slice and sample", [
      ...tables("positions"),
      emitRankers(module),
    ]),
  ];
  // One call, because ts-morph parses the file again after each edit.
  const project = new Project({ useInMemoryFileSystem: true, skipLoadingLibFiles: true });
  return project.createSourceFile("query.ts", { statements }).getFullText();
}
