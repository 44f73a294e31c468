/** Words a parser error, and guesses what was meant from the tokens around it. */
import { EOF, tokenMatcher, type IToken, type TokenType } from "./chevrotain.js";
import * as catalogue from "../diagnostics/catalogue.js";
import type { Diagnostic, Note } from "../diagnostics/diagnostic.js";
import type { Locator } from "../diagnostics/spans.js";
import { suggest } from "../diagnostics/suggest.js";
import type { Name } from "./ast.js";
import { respellings } from "./spellings.js";
import * as t from "./tokens.js";

/** `at` is the index of the token at fault, or the number of tokens at the end of the file. */
export type Failure = Readonly<{ tokens: readonly IToken[]; at: number; expected: string }>;

const { quote } = catalogue;

const keywords =
  "import sort relation def lazy live query order exists forall not and or implies iff true false";

export function explainSyntaxError(failure: Failure, locate: Locator): Diagnostic {
  const { tokens, at, expected } = failure;
  const token = tokens[at];
  const end = t.endOf(token ?? tokens.at(-1)!);
  const found = { text: token?.image ?? "", span: locate(token?.startOffset ?? end, end) };
  const ours = respellings(found.text);
  const respell =
    ours.length === 0
      ? undefined
      : {
          help: `write ${ours.map((text) => quote(text)).join(" or ")}`,
          fixes: ours.map((text) => catalogue.replace(found.span, text)),
        };

  switch (token?.tokenType ?? EOF) {
    case t.Stray:
    case t.Latex:
      return catalogue.unexpectedCharacter(found, respell ?? { help: strayHelp(found.text) });
    case t.OpenComment:
      return catalogue.unterminatedComment(found.span);
    case t.OpenString:
      return catalogue.invalidString(found.span, "has no closing quote");
    case t.BadString:
      return found.text.startsWith("'")
        ? catalogue.invalidString(found.span, "is in single quotes", [
            catalogue.replace(found.span, JSON.stringify(found.text.slice(1, -1))),
          ])
        : catalogue.invalidString(found.span, "has a bad escape or a control character");
    case t.BadNumber:
      return catalogue.invalidNumber(found);
  }
  const glued = gluedName(failure, locate);
  if (glued !== undefined) return glued;
  return catalogue.syntaxError(found.span, {
    message: `expected ${expected}, found ${token ? quote(found.text) : "the end of the file"}`,
    ...(respell ??
      misspelling(failure, locate) ??
      wrongMark(found, expected) ?? { help: guess(failure) }),
    notes: expected === "`)`" ? openParenthesis(failure, locate) : [],
  });
}

function strayHelp(text: string): string {
  if (text === "∈" || text === "\\in")
    return "write `A(x)` for a relation, or `exists x: S` for a sort";
  if (text === "$" || text.startsWith("\\"))
    return "leave out LaTeX's markup, and write `forall`, `exists`, `!`, `&`, `|` and `->`";
  return "remove it, or put it in a string";
}

/** `∃xP(x)` binds `xP`, and then fails on the arguments, as if they were a formula. */
function gluedName({ tokens, at }: Failure, locate: Locator): Diagnostic | undefined {
  const open = [at - 1, at - 2].find((i) => tokens[i]?.tokenType === t.LeftParen);
  const name = open === undefined ? undefined : tokens[open - 1];
  if (open === undefined || name === undefined || t.endOf(name) < tokens[open]!.startOffset)
    return undefined;
  const parts =
    /^(\p{Ll}.*?)(\p{Lu}.*)$/u.exec(name.image) ?? /^(\p{L}[\p{N}']*)(\p{L}.*)$/u.exec(name.image);
  if (!parts || !bindsAt(tokens, open - 1)) return undefined;
  // With no capital to show where the variable ends, an argument must.
  const isArgument = tokens.slice(open).some(({ image }) => image === parts[1]);
  if (!isArgument && !/^\p{Lu}/u.test(parts[2]!)) return undefined;
  const span = locate(name.startOffset, t.endOf(name));
  const apart = `${parts[1]} ${parts[2]}`;
  return catalogue.syntaxError(span, {
    message: `${quote(name.image)} was read as one name, that of the quantified variable`,
    help: `put a space after the variable: ${quote(`${apart}(...)`)}`,
    fixes: [catalogue.replace(span, apart)],
  });
}

/** Whether the name at this index is the first variable of a quantifier, or a later one in lower case. */
function bindsAt(tokens: readonly IToken[], at: number): boolean {
  const is = (i: number, type: TokenType): boolean => i >= 0 && tokenMatcher(tokens[i]!, type);
  if (is(at - 1, t.Comma) && !/^\p{Ll}.*\p{Lu}/u.test(tokens[at]!.image)) return false;
  while (is(at - 1, t.Comma)) at -= is(at - 3, t.Colon) ? 4 : 2;
  const count = is(at - 1, t.Not) ? 1 : is(at - 1, t.NumberLiteral) ? 2 : 0;
  return is(at - 1 - count, t.Quantifier);
}

/** A name that stands alone may be a keyword with a slip in it. */
function misspelling(
  { tokens, at, expected }: Failure,
  locate: Locator,
): catalogue.Advice | undefined {
  const name = tokens[at - 1];
  if (
    expected !== "a comparison" ||
    name === undefined ||
    !tokenMatcher(name, t.Name) ||
    name.tokenType === t.Modifier
  )
    return undefined;
  const near = suggest(name.image, keywords.split(" "));
  if (
    near === undefined ||
    (tokens[at - 2]?.tokenType === t.LeftParen && tokens[at]?.tokenType === t.Comma)
  )
    return undefined;
  return {
    help: `did you mean ${quote(near)} for ${quote(name.image)}?`,
    fixes: [catalogue.replace(locate(name.startOffset, t.endOf(name)), near)],
  };
}

/** Marks that rules have in Datalog, or in mathematics. */
function wrongMark({ text, span }: Name, expected: string): catalogue.Advice | undefined {
  if (text === "=" && expected === "`:=`")
    return {
      help: "write `:=` between the head and the formula",
      fixes: [catalogue.replace(span, ":=")],
    };
  if (text === "," && expected === "a new statement")
    return { help: "write `&` for a conjunction", fixes: [catalogue.replace(span, " &")] };
  return undefined;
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
  if (is(0, t.LeftBracket) && expected.includes("a formula")) return "group with `(` and `)`";
  if (is(0, t.Question)) return "`?` follows a column's name, as in `relation R(a, b?: Sort)`";
  if (is(0, t.Key) && is(-1, t.Name) && expected === "`)`")
    return "`key` goes before a column's name, as in `relation R(key a: Sort, b)`";
  if (is(-1, t.Modifier) && is(0, t.Modifier)) return "a query is `lazy` or `live`, not both";
  if (is(-1, t.Modifier) && expected === "a comparison")
    return `\`${tokens[at - 1]!.image}\` goes before a query with a head: \`${tokens[at - 1]!.image} query q(x, y) := ...\``;
  if (expected === "`)`" && is(-1, t.LeftParen)) {
    return "an argument is a name, a JSON number or string, or `_`; a head has only names";
  }
  if (expected === "a comparison" && is(-1, t.Name)) {
    if (/^(asc|desc)$/i.test(text(-1))) return "`order by` takes no direction: answers ascend";
    if (is(-2, t.LeftParen) && is(-3, t.Name) && (is(-4, t.Colon) || is(-4, t.Comma))) {
      return `a quantifier's body follows a dot, not ${quote(text(-4))}`;
    }
    return `a name alone is not a formula; write ${quote(`${text(-1)}(...)`)}, or compare it`;
  }
  if (is(0, t.Reserved) && /name|variable/.test(expected)) {
    return `${quote(text(0))} is a reserved word; choose another name`;
  }
  if (is(0, t.Comparison)) {
    if (is(-1, t.Forall)) return "only `exists` can count";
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
