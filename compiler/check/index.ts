import type { Diagnostic } from "../diagnostics/diagnostic.js";
import { Report } from "../diagnostics/report.js";
import { noImports, type Imports } from "../syntax/imports.js";
import { parse } from "../syntax/parse.js";
import { arrange, withQuery } from "./arrange.js";
import { elaborate } from "./elaborate.js";
import { include } from "./include.js";
import { inferSorts } from "./infer.js";
import { enforceLimits } from "./measure.js";
import type { Query } from "./query.js";
import { resolveRelations } from "./relations.js";
import { resolveVariables } from "./scopes.js";
import { findSlips } from "./slips.js";
import { declareSorts } from "./sorts.js";

export type Checked = Readonly<{ query: Query; warnings: Diagnostic[] }>;

/**
 * The front end: from source text to a checked query. Unless it `needsQuery`, a file may have only
 * declarations, and its query is then `true`.
 * @throws CompileError with all the errors of the first stage that has any: syntax and imports, the
 * order of statements, limits, or names and sorts.
 */
export function checkSource(
  source: string,
  fileName?: string,
  imports: Imports = noImports,
  { needsQuery = true }: Readonly<{ needsQuery?: boolean }> = {},
): Checked {
  const report = new Report(source, fileName, imports.imports);
  const file = include(parse(source, report), fileName ?? "", imports, report);
  report.stopOnErrors();
  const program = arrange(needsQuery ? file : withQuery(file), report);
  enforceLimits(program, report);

  const sorts = declareSorts(program.sorts, report);
  const relations = resolveRelations(program, sorts, report);
  const names = { sorts, relations, scopes: resolveVariables(program, relations, report) };
  const query = elaborate(program, names, inferSorts(program, names, report), report);
  report.stopOnErrors();

  for (const slip of findSlips(query, source)) report.add(slip);
  return { query, warnings: report.warnings() };
}
