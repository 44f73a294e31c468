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

/** Gives a file that has only declarations the query `true`, so that it can be checked. */
export function withQuery(file: ParsedFile): ParsedFile {
  const { statements, end: span } = file;
  if (statements.some(({ kind }) => kind === "query")) return file;
  const body = { kind: "truth", value: true, span } as const;
  const query = {
    kind: "query",
    name: undefined,
    head: undefined,
    modifier: undefined,
    body,
    span,
    doc: undefined,
  } as const;
  return { ...file, statements: [...statements, query] };
}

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
    sequence: [
      ...statements.filter((each) => each.kind === "relation" || each.kind === "def"),
      query,
    ],
    order,
    doc: query.doc,
  };
}
