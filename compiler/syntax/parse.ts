import { tokenMatcher, type IToken } from "./chevrotain.js";
import { sourceTooLarge, tooDeep } from "../diagnostics/catalogue.js";
import type { SourceFile, Span } from "../diagnostics/diagnostic.js";
import { limits } from "../diagnostics/limits.js";
import { Report } from "../diagnostics/report.js";
import { locator } from "../diagnostics/spans.js";
import type { Statement } from "./ast.js";
import { Grammar, NestingError } from "./grammar.js";
import { explainSyntaxError } from "./syntax-error.js";
import * as t from "./tokens.js";

export type ParsedFile = Readonly<{
  statements: readonly Statement[];
  /** The empty span after the last token. */
  end: Span;
}>;

/** Analysing the grammar costs more than parsing a query, so one parser serves every source. */
const grammar = new Grammar();

/** Reports the first syntax error in each statement, and gives the statements that have none. */
export function parse(source: string, report: Report, imported?: SourceFile): ParsedFile {
  const locate = locator(source, imported);
  if (isTooLarge(source)) report.fail(sourceTooLarge(locate(0, 0)));
  const { tokens } = t.lexer.tokenize(source);

  const statements: Statement[] = [];
  for (let from = 0; from < tokens.length;) {
    try {
      grammar.read(tokens.slice(from), source, locate, statements);
    } catch (error) {
      if (!(error instanceof NestingError)) throw error;
      const token = tokens.includes(error.token) ? error.token : tokens.at(-1)!;
      report.fail(tooDeep(locate(token.startOffset, t.endOf(token))));
    }
    const [error] = grammar.errors;
    if (error === undefined) break;
    const index = tokens.indexOf(error.token, from);
    const stop = index < 0 ? tokens.length : index;
    // An unfinished statement takes the next one's keyword for a name, and stops a token late.
    const failure = startsStatement(tokens, stop - 1)
      ? { tokens, at: stop - 1, expected: "the rest of the statement" }
      : { tokens, at: stop, expected: error.message };
    report.add(explainSyntaxError(failure, locate));
    from = nextStatement(tokens, Math.max(from + 1, failure.at));
  }

  const end = tokens.length === 0 ? 0 : t.endOf(tokens.at(-1)!);
  return { statements, end: locate(end, end) };
}

/**
 * One file's statements, with nothing checked but their syntax.
 * @throws CompileError
 */
export function parseSource(source: string, fileName?: string): readonly Statement[] {
  const report = new Report(source, fileName);
  const { statements } = parse(source, report);
  report.stopOnErrors();
  return statements;
}

export function isTooLarge(source: string): boolean {
  const limit = limits.sourceBytes;
  return source.length > limit || new TextEncoder().encode(source).length > limit;
}

/** Where to go on after an error. */
function nextStatement(tokens: readonly IToken[], from: number): number {
  for (let i = from; i < tokens.length; i++) {
    if (startsStatement(tokens, i)) return i;
    if (tokens[i]!.tokenType === t.Semicolon) return i + 1;
  }
  return tokens.length;
}

export function isImport(tokens: readonly IToken[], at: number): boolean {
  return tokens[at]?.tokenType === t.Import && tokens[at + 1]?.tokenType === t.StringLiteral;
}

/** Both words of `lazy query` and `live query` count. */
export function startsStatement(tokens: readonly IToken[], at: number): boolean {
  if (isImport(tokens, at)) return true;
  const [token, next] = [tokens[at], tokens[at + 1]];
  if (token === undefined || next === undefined) return false;
  if (token.tokenType === t.Order) return next.tokenType === t.By;
  if (token.tokenType === t.Modifier) {
    return (
      next.tokenType === t.Query && startsStatement(tokens, at + 1) && !needsName(tokens[at - 1])
    );
  }
  return (
    [t.Sort, t.Relation, t.Def, t.Query].includes(token.tokenType) && tokenMatcher(next, t.Name)
  );
}

/** Whether a name after this token is the last of its statement, as in `sort lazy` or `x = lazy`. */
const needsName = (token: IToken | undefined): boolean =>
  token !== undefined && [t.Sort, t.Colon, t.Comparison].some((type) => tokenMatcher(token, type));
