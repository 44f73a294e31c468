/** Diagnostics in the forms that bundlers show. They count columns from 0. */
import { resolve } from "node:path";
import type { Location, PartialMessage } from "esbuild";
import { renderDiagnostic, type Diagnostic, type SourceFile, type Span } from "../../facade.js";

/** A diagnostic with the file that was being compiled, or a sentence about a whole file. */
export type Message = Readonly<{ diagnostic: Diagnostic; file: SourceFile }> | string;

export type Log = Readonly<{
  message: string;
  id?: string;
  loc?: Readonly<{ file: string; line: number; column: number }>;
}>;

/** For Vite, Rollup and webpack, which take one error for a file. It is placed at the first. */
export function toLog(messages: readonly Message[]): Log {
  const message = messages.map(render).join("\n\n");
  const first = messages[0]!;
  if (typeof first === "string") return { message };
  const { file = first.file, line, column } = first.diagnostic.span;
  const path = resolve(file.fileName);
  return { message, id: path, loc: { file: path, line, column: column - 1 } };
}

function render(message: Message): string {
  if (typeof message === "string") return message;
  return renderDiagnostic(message.diagnostic, message.file.source, message.file.fileName);
}

export function toEsbuildMessage(each: Message): PartialMessage {
  if (typeof each === "string") return { text: each };
  const { code, message, help, span, notes } = each.diagnostic;
  return {
    id: code,
    text: message,
    location: locate(span, each.file),
    notes: [
      ...notes.map((note) => ({ text: note.message, location: locate(note.span, each.file) })),
      { text: `hint: ${help}` },
    ],
  };
}

/** esbuild measures a line in bytes of UTF-8. */
function locate(span: Span, main: SourceFile): Partial<Location> {
  const { file = main, start, end, line, column } = span;
  const lineStart = start - (column - 1);
  const lineText = file.source.slice(lineStart).split(/[\r\n]/, 1)[0]!;
  return {
    file: resolve(file.fileName),
    namespace: "file",
    line,
    column: Buffer.byteLength(lineText.slice(0, column - 1)),
    length: Buffer.byteLength(lineText.slice(column - 1, end - lineStart)),
    lineText,
  };
}
