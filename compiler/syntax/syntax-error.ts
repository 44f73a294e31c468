/** Words a parser error, and guesses what was meant from the tokens around it. */
import { EOF, tokenMatcher, type IToken, type TokenType } from "./chevrotain.js";
import * as catalogue from "../diagnostics/catalogue.js";
import type { Diagnostic, Note } from "../diagnostics/diagnostic.js";
import type { Locator } from "../diagnostics/spans.js";
import { suggest } from "../diagnostics/suggest.js";
import * as t from "./tokens.js";

/** `at` is the index of the token at fault, or the number of tokens at the end of the file. */
export type Failure = Readonly<{ tokens: readonly IToken[]; at: number; expected: string }>;

const { quote } = catalogue;

const keywords =
  "import sort relation def query order exists forall not and or implies iff true false";

/** What other languages write for our symbols. */
const foreignSpellings: Readonly<Record<string, readonly string[]>> = {
  "=": ["==", "==="],
  "!=": ["<>", "!=="],
  "->": ["=>", "⇒", "⟹"],
  "<->": ["<=>", "⇔", "⟺", "≡"],
  ":=": [":-", "≔"],
  "&": ["^"],
  "//": ["#", "%"],
  '"': ["“", "”", "'"],
};

export function explainSyntaxError(failure: Failure, locate: Locator): Diagnostic {
  const { tokens, at, expected } = failure;
  const token = tokens[at];
  const end = t.endOf(token ?? tokens.at(-1)!);
  const found = { text: token?.image ?? "", span: locate(token?.startOffset ?? end, end) };
  const ours = Object.keys(foreignSpellings).find((key) =>
    foreignSpellings[key]!.includes(found.text),
  );
  const respell = ours === undefined ? undefined : `write ${quote(ours)}`;

  switch (token?.tokenType ?? EOF) {
    case t.Stray:
      return catalogue.unexpectedCharacter(found, respell ?? "remove it, or put it in a string");
    case t.OpenComment:
      return catalogue.unterminatedComment(found.span);
    case t.OpenString:
      return catalogue.invalidString(found.span, "has no closing quote");
    case t.BadString:
      return catalogue.invalidString(
        found.span,
        found.text.startsWith("'")
          ? "is in single quotes"
          : "has a bad escape or a control character",
      );
    case t.BadNumber:
      return catalogue.invalidNumber(found);
  }
  return catalogue.syntaxError(found.span, {
    message: `expected ${expected}, found ${token ? quote(found.text) : "the end of the file"}`,
    help: respell ?? guess(failure),
    notes: expected === "`)`" ? openParenthesis(failure, locate) : [],
  });
}

function guess({ tokens, at, expected }: Failure): string {
  const is = (offset: number, type: TokenType): boolean => {
    const token = tokens[at + offset];
    return token !== undefined && tokenMatcher(token, type);
  };
  const text = (offset: number): string => tokens[at + offset]?.image ?? "";

  if (expected === "the rest of the statement") return "finish the statement before this one";
  if (is(-1, t.Import) && expected === "a string")
    return 'write `import "./file.fo"`, which brings in all of its declarations';
  if (is(0, t.Question)) return "`?` follows a column's name, as in `relation R(a, b?: Sort)`";
  if (expected === "`)`" && is(-1, t.LeftParen)) {
    return "an argument is a name, a JSON number or string, or `_`; a head has only names";
  }
  if (expected === "a comparison" && is(-1, t.Name)) {
    if (/^(asc|desc)$/i.test(text(-1))) return "`order by` takes no direction: answers ascend";
    if (is(-2, t.LeftParen) && is(-3, t.Name) && (is(-4, t.Colon) || is(-4, t.Comma))) {
      return `a quantifier's body follows a dot, not ${quote(text(-4))}`;
    }
    const near = suggest(text(-1), keywords.split(" "));
    if (near !== undefined) return `did you mean ${quote(near)} for ${quote(text(-1))}?`;
    return `a name alone is not a formula; write ${quote(`${text(-1)}(...)`)}, or compare it`;
  }
  if (is(0, t.Reserved) && /name|variable/.test(expected)) {
    return `${quote(text(0))} is a reserved word; choose another name`;
  }
  if (is(0, t.Comparison)) {
    if (is(-1, t.Forall)) return "only `exists` can count";
    if (expected === "`:=`") return "write `:=` between the head and the formula";
    if (is(-2, t.Comparison)) return "comparisons do not chain; write `a < b & b < c`";
    if (is(-1, t.RightParen)) return "only terms and `dist(x, y)` can be compared";
  }
  if (is(0, t.Assign) || expected === "`(`" || expected === "`:=`") {
    return "the forms are `relation R(a, b)`, `def D(x, y) := ...` and `query q(x, y) := ...`";
  }
  if (is(0, t.Comma) && expected.includes("`.`")) return "a counting quantifier binds one variable";
  if (is(0, t.LeftParen) && expected === "`)`")
    return "there are no functions: an argument is a variable, a constant or `_`";
  if (expected === "`)`") return "add the `)`, or a missing `,` or connective";
  if (is(0, t.RightParen) && expected === "a new statement") return "this `)` closes nothing";
  if (is(0, t.Comma) && expected === "a new statement") return "write `&` for a conjunction";
  if (expected === "a new statement") return "remove it; a statement ends with `;` or with nothing";
  if (expected.includes("a formula")) {
    return "a formula starts with an atom, a comparison, `!`, `(` or a quantifier";
  }
  return `write ${expected} here`;
}

function openParenthesis({ tokens, at }: Failure, locate: Locator): Note[] {
  let closed = 0;
  for (let i = at - 1; i >= 0; i--) {
    const token = tokens[i]!;
    if (token.tokenType === t.RightParen) closed++;
    if (token.tokenType === t.LeftParen && closed-- === 0) {
      return [{ message: "to close this", span: locate(token.startOffset, t.endOf(token)) }];
    }
  }
  return [];
}
