import type { Diagnostic, Span } from "./diagnostic.js";

/** How much of a long line is shown, in UTF-16 units, and how much of that precedes the span. */
const windowSize = 120;
const windowLead = 40;

/**
 *     q.fo:1:20: error[unbound-variable]: variable `y` is not bound
 *       1 | query q(x) := E(x, y)
 *         |                    ^
 *       hint: add `y` to the head, or bind it with `exists y.`
 */
export function renderDiagnostic(
  diagnostic: Diagnostic,
  source: string,
  fileName: string = "<query>",
): string {
  const { severity, code, message, help, span, notes } = diagnostic;
  const place = ({ file, line, column }: Span): string =>
    `${file?.fileName ?? fileName}:${line}:${column}`;
  return [
    `${place(span)}: ${severity}[${code}]: ${message}`,
    ...excerpt(span, source),
    ...notes.flatMap((note) => [
      `  ${place(note.span)}: note: ${note.message}`,
      ...excerpt(note.span, source),
    ]),
    `  hint: ${help}`,
  ]
    .map(visible)
    .join("\n");
}

/** The span's first line, and carets under the span. */
function excerpt(span: Span, main: string): string[] {
  const source = span.file?.source ?? main;
  const lineStart = span.start - (span.column - 1);
  const lineBreak = /[\r\n]|$/g;
  lineBreak.lastIndex = span.start;
  const lineEnd = lineBreak.exec(source)?.index ?? source.length;

  const from = Math.max(lineStart, Math.min(span.start - windowLead, lineEnd - windowSize));
  const to = Math.min(lineEnd, from + windowSize);
  const end = Math.min(span.end, to);
  const before = visible((from > lineStart ? "..." : "") + source.slice(from, span.start));
  const marked = visible(source.slice(span.start, end));
  const after = source.slice(end, to) + (to < lineEnd ? "..." : "");

  const gutter = " ".repeat(String(span.line).length);
  return [
    `  ${span.line} | ${before}${marked}${after}`,
    `  ${gutter} | ${" ".repeat(width(before))}${"^".repeat(Math.max(1, width(marked)))}`,
  ];
}

/** Escapes what a terminal would act on or hide: controls, direction marks, lone surrogates. */
function visible(text: string): string {
  return text.replace(/[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]/gu, (character) =>
    character === "\t" ? "  " : `\\u{${character.codePointAt(0)!.toString(16)}}`,
  );
}

const wide =
  /[\p{sc=Han}\p{scx=Hiragana}\p{scx=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}\uFF01-\uFF60]/u;

/** Terminal cells, near enough to put a caret under its character. */
function width(text: string): number {
  let cells = 0;
  for (const character of text) {
    if (!/\p{Mn}/u.test(character)) cells += wide.test(character) ? 2 : 1;
  }
  return cells;
}
