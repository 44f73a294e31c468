import * as catalogue from "../diagnostics/catalogue.js";
import type { Report } from "../diagnostics/report.js";
import type * as ast from "../syntax/ast.js";
import type { ParsedFile } from "../syntax/parse.js";

/** A statement with a formula. */
export type Rule = ast.Definition | ast.Query;

export type Program = Readonly<{
  sorts: readonly ast.SortDeclaration[];
  relations: readonly ast.RelationDeclaration[];
  definitions: readonly ast.Definition[];
  query: ast.Query;
  /** The defs, then the query. */
  rules: readonly Rule[];
  /** The relations, the defs and the query, in the order in which they stand. */
  sequence: readonly (ast.RelationDeclaration | Rule)[];
  order: ast.Order | undefined;
  doc: string | undefined;
}>;

/** Checks that the file is declarations, then one query, then at most one `order by`. */
export function arrange({ statements, end }: ParsedFile, report: Report): Program {
  let query: ast.Placed<ast.Query> | undefined;
  let order: ast.Order | undefined;
  for (const statement of statements) {
    if (statement.kind === "query") {
      if (query === undefined) query = statement;
      else {
        const [second, first] = [statement.name ?? statement.body, query.name ?? query.body];
        report.add(catalogue.extraQuery(second.span, first.span, statement.name === undefined));
      }
    } else if (statement.kind === "order") {
      if (query !== undefined && order === undefined) order = statement;
      else report.add(catalogue.misplacedOrder(statement.span));
    } else if (query !== undefined) {
      if (statement.kind === "import") report.add(catalogue.misplacedImport(statement.path.span));
      // What a late import brings in is not at fault.
      else if (!statement.name.span.file)
        report.add(catalogue.misplacedDeclaration(statement.name));
    }
  }
  if (query === undefined) report.fail(catalogue.missingQuery(end));
  report.stopOnErrors();

  const definitions = statements.filter((statement) => statement.kind === "def");
  return {
    sorts: statements.filter((statement) => statement.kind === "sort"),
    relations: statements.filter((statement) => statement.kind === "relation"),
    definitions,
    query,
    rules: [...definitions, query],
    sequence: statements.filter((each) => "columns" in each || "body" in each),
    order,
    doc: query.doc,
  };
}
