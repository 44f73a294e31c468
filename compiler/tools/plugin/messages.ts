/** Diagnostics in the forms that bundlers show. They count columns from 0. */
import { relative } from "node:path";
import type { Location, PartialMessage } from "esbuild";
import { renderDiagnostic, type Diagnostic, type Span } from "../../facade.js";

export type QueryFile = Readonly<{ path: string; source: string }>;

export type Log = Readonly<{
  message: string;
  id: string;
  loc: Readonly<{ file: string; line: number; column: number }>;
}>;

/** For Vite, Rollup and webpack, which take one error for a file. It is placed at the first. */
export function toLog(diagnostics: readonly Diagnostic[], { path, source }: QueryFile): Log {
  const { line, column } = diagnostics[0]!;
  const rendered = diagnostics.map((each) => renderDiagnostic(each, source, relative("", path)));
  return {
    message: rendered.join("\n\n"),
    id: path,
    loc: { file: path, line, column: column - 1 },
  };
}

export function toEsbuildMessage(diagnostic: Diagnostic, file: QueryFile): PartialMessage {
  const { code, message, help, span, notes } = diagnostic;
  return {
    id: code,
    text: message,
    location: locate(span, file),
    notes: [
      ...notes.map((note) => ({ text: note.message, location: locate(note.span, file) })),
      { text: `hint: ${help}` },
    ],
  };
}

/** esbuild measures a line in bytes of UTF-8. */
function locate({ start, end, line, column }: Span, file: QueryFile): Partial<Location> {
  const lineStart = start - (column - 1);
  const lineText = file.source.slice(lineStart).split(/[\r\n]/, 1)[0]!;
  return {
    file: file.path,
    namespace: "file",
    line,
    column: Buffer.byteLength(lineText.slice(0, column - 1)),
    length: Buffer.byteLength(lineText.slice(column - 1, end - lineStart)),
    lineText,
  };
}
