import { tokenMatcher, type IToken } from "chevrotain";
import { sourceTooLarge, tooDeep } from "../diagnostics/catalogue.js";
import type { Span } from "../diagnostics/diagnostic.js";
import { limits } from "../diagnostics/limits.js";
import type { Report } from "../diagnostics/report.js";
import { locator } from "../diagnostics/spans.js";
import type { Statement } from "./ast.js";
import { Grammar, NestingError } from "./grammar.js";
import { explainSyntaxError } from "./syntax-error.js";
import * as t from "./tokens.js";

export type ParsedFile = Readonly<{
  statements: readonly Statement[];
  /** The block comments, in source order. */
  comments: readonly IToken[];
  /** The empty span after the last token. */
  end: Span;
}>;

/** Analysing the grammar costs more than parsing a query, so one parser serves every source. */
const grammar = new Grammar();

/** Throws on syntax errors, having reported the first in each statement. */
export function parse(source: string, report: Report): ParsedFile {
  if (isTooLarge(source)) report.fail(sourceTooLarge({ start: 0, end: 0, line: 1, column: 1 }));
  const locate = locator(source);
  const { tokens, groups } = t.lexer.tokenize(source);

  let statements: readonly Statement[] = [];
  for (let from = 0; from < tokens.length;) {
    try {
      statements = grammar.read(tokens.slice(from), locate);
    } catch (error) {
      if (!(error instanceof NestingError)) throw error;
      const token = tokens.includes(error.token) ? error.token : tokens.at(-1)!;
      report.fail(tooDeep(locate(token.startOffset, t.endOf(token))));
    }
    const [error] = grammar.errors;
    if (error === undefined) break;
    const index = tokens.indexOf(error.token, from);
    const at = index < 0 ? tokens.length : index;
    report.add(explainSyntaxError({ tokens, at, expected: error.message }, locate));
    // An unfinished statement may have taken the next one's keyword for a name.
    from = nextStatement(tokens, Math.max(from + 1, at - 1));
  }
  report.stopOnErrors();

  const end = tokens.length === 0 ? 0 : t.endOf(tokens.at(-1)!);
  return { statements, comments: groups["comments"] ?? [], end: locate(end, end) };
}

function isTooLarge(source: string): boolean {
  const limit = limits.sourceBytes;
  return source.length > limit || new TextEncoder().encode(source).length > limit;
}

/** Where to go on after an error: at a `;`, or at a keyword that a name follows. */
function nextStatement(tokens: readonly IToken[], from: number): number {
  for (let i = from; i + 1 < tokens.length; i++) {
    const type = tokens[i]!.tokenType;
    const next = tokens[i + 1]!;
    if (type === t.Semicolon && i > from) return i + 1;
    if (type === t.Order && next.tokenType === t.By) return i;
    if ([t.Sort, t.Relation, t.Def, t.Query].includes(type) && tokenMatcher(next, t.Name)) return i;
  }
  return tokens.length;
}
