/** `fo2ts/prettier`: the formatter, as a prettier plugin. */
import type { Parser, Plugin, Printer, SupportLanguage } from "prettier";
import { CompileError, parseSource, type ast } from "../../facade.js";
import { printFile } from "./print.js";

/** Prettier sees one node, so it attaches no comments itself. */
type File = Readonly<{ source: string; statements: readonly ast.Statement[] }>;

function parse(source: string): File {
  try {
    return { source, statements: parseSource(source) };
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    // In this shape prettier shows the line, and no stack.
    const { message, help, line, column } = error.diagnostics[0]!;
    const failure = new SyntaxError(`${message} (${line}:${column}); ${help}`, { cause: error });
    throw Object.assign(failure, { loc: { start: { line, column } } });
  }
}

export const languages: SupportLanguage[] = [
  { name: "First-order query", parsers: ["fo"], extensions: [".fo"], vscodeLanguageIds: ["fo"] },
];

export const parsers: Record<"fo", Parser<File>> = {
  fo: { astFormat: "fo", parse, locStart: () => 0, locEnd: ({ source }) => source.length },
};

export const printers: Record<"fo", Printer<File>> = {
  fo: { print: ({ node }) => printFile(node.source, node.statements), getVisitorKeys: () => [] },
};

const plugin: Plugin<File> = { languages, parsers, printers };

export default plugin;
