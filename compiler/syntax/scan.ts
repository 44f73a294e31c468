/** Tokens as plain data, for tools that need what the tree leaves out, or text that does not parse. */
import { tokenMatcher, type IToken } from "./chevrotain.js";
import { startsStatement } from "./parse.js";
import * as t from "./tokens.js";

/** A `keyword` starts a statement. Where the same word does not, it is a `name`. */
export type Token = Readonly<{
  kind: "keyword" | "name" | "quantifier" | "string" | "comment" | "other";
  text: string;
  start: number;
  end: number;
}>;

/** All but white space, in source order. */
export function scan(source: string): Token[] {
  const { tokens, groups } = t.lexer.tokenize(source);
  const plain = (token: IToken, kind: Token["kind"]): Token => {
    return { kind, text: token.image, start: token.startOffset, end: t.endOf(token) };
  };
  return [
    ...tokens.map((each, at) =>
      plain(each, startsStatement(tokens, at) ? "keyword" : kindOf(each)),
    ),
    ...groups["comments"]!.map((each) => plain(each, "comment")),
  ].sort((a, b) => a.start - b.start);
}

function kindOf(token: IToken): Token["kind"] {
  if (tokenMatcher(token, t.Name)) return "name";
  if (tokenMatcher(token, t.Quantifier)) return "quantifier";
  if (token.tokenType === t.OpenComment) return "comment";
  return [t.StringLiteral, t.BadString, t.OpenString].includes(token.tokenType)
    ? "string"
    : "other";
}
