/** Puts the declarations of each imported file after its `import`, the first time that it is reached. */
import * as catalogue from "../diagnostics/catalogue.js";
import type { SourceFile, Span } from "../diagnostics/diagnostic.js";
import type { Report } from "../diagnostics/report.js";
import type { Import, Statement } from "../syntax/ast.js";
import { normalize, resolveImport, type Imports } from "../syntax/imports.js";
import { parse, type ParsedFile } from "../syntax/parse.js";

/** The path of an `import`, and the file that it leads to. */
export type Link = Readonly<{ span: Span; fileName: string }>;

export function include(
  main: ParsedFile,
  fileName: string,
  { readImport }: Imports,
  report: Report,
): ParsedFile & Readonly<{ links: readonly Link[] }> {
  const links: Link[] = [];
  const statements: Statement[] = [];
  const reached = new Set<string>();

  /** `chain` runs from the main file to the one that has these statements. */
  function visit(own: readonly Statement[], chain: readonly string[], via?: Import): void {
    for (const statement of own) {
      if (via !== undefined && (statement.kind === "query" || statement.kind === "order")) {
        const { span } = (statement.kind === "query" && statement.name) || statement;
        report.add(catalogue.queryInImport(span, via.path.span));
        return;
      }
      statements.push(statement);
      const file = statement.kind === "import" && open(statement, chain);
      if (!file) continue;
      const parsed = parse(file.source, report, file);
      visit(parsed.statements, [...chain, normalize(file.fileName)], statement);
    }
  }

  /** Undefined if the file has been reached before, or after an error. */
  function open({ path: written }: Import, chain: readonly string[]): SourceFile | undefined {
    const path = resolveImport(chain.at(-1)!, JSON.parse(written.text) as string);
    let file: SourceFile | undefined;
    try {
      if (!chain.includes(path)) file = readImport(path);
    } catch (error) {
      const reason = error instanceof Error ? error.message : String(error);
      report.add(catalogue.unreadableImport(written.span, path, reason));
      return undefined;
    }
    if (file) links.push({ span: written.span, fileName: file.fileName });
    const name = normalize(file?.fileName ?? path);
    if (chain.includes(name))
      report.add(catalogue.importCycle(written.span, [...chain.slice(chain.indexOf(name)), name]));
    if (chain.includes(name) || reached.has(name)) return undefined;
    reached.add(name);
    return file;
  }

  visit(main.statements, [normalize(fileName)]);
  return { ...main, statements, links };
}
