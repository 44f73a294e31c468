/** The lexer. It never fails: bad text becomes a token that no rule of the grammar accepts. */
import {
  createToken,
  Lexer,
  type IToken,
  type ITokenConfig,
  type TokenType,
} from "./chevrotain.js";

/** In the order of matching. */
const types: TokenType[] = [];

function token(name: string, label: string, config: Omit<ITokenConfig, "name">): TokenType {
  const type = createToken({ name, label, line_breaks: false, ...config });
  types.push(type);
  return type;
}

/** Chevrotain drops a pattern's `u` flag, so Unicode classes have to go through a function. */
function unicode(pattern: string): (text: string, offset: number) => RegExpExecArray | null {
  const sticky = new RegExp(pattern, "suy");
  return (text, offset) => {
    sticky.lastIndex = offset;
    return sticky.exec(text);
  };
}

const namePart = String.raw`[\p{ID_Continue}'₀-₉]`;

const category = (name: string, label: string): TokenType =>
  token(name, label, { pattern: Lexer.NA });

export const Name = category("Name", "a name");
export const Comparison = category("Comparison", "a comparison");
export const Connective = category("Connective", "a connective");
export const Quantifier = category("Quantifier", "a quantifier");
export const Reserved = category("Reserved", "a reserved word");

const Word = createToken({
  name: "Word",
  pattern: unicode(String.raw`[\p{ID_Start}_]${namePart}*`),
  line_breaks: false,
  categories: Name,
});

const mark = (name: string, text: string): TokenType =>
  token(name, `\`${text}\``, { pattern: text });

const word = (name: string, pattern: RegExp | string, ...categories: TokenType[]): TokenType =>
  token(name, `\`${name.toLowerCase()}\``, { pattern, categories, longer_alt: Word });

/** An operator with symbols and words. Only a word can be the start of a longer name. */
function operator(name: string, symbols: RegExp, ...categories: TokenType[]): TokenType {
  const type = token(name, `\`${name.toLowerCase()}\``, { pattern: Lexer.NA, categories });
  token(`${name}Symbol`, name, { pattern: symbols, categories: type });
  word(`${name}Word`, new RegExp(`${name.toLowerCase()}|${name.toUpperCase()}`), type, Reserved);
  return type;
}

// `\s` includes the byte order mark.
token("Space", "a space", { pattern: /\s+/, group: Lexer.SKIPPED });
token("LineComment", "a comment", { pattern: /\/\/[^\r\n]*/, group: "comments" });
token("BlockComment", "a comment", { pattern: /\/\*[\s\S]*?\*\//, group: "comments" });
export const OpenComment = token("OpenComment", "a comment", { pattern: /\/\*[\s\S]*/ });

export const StringLiteral = token("String", "a string", {
  pattern: unicode(String.raw`"(?:[^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*"`),
  start_chars_hint: ['"'],
});
export const BadString = token("BadString", "a string", {
  pattern: /"(?:[^"\\\r\n]|\\[^\r\n])*"|'[^'\r\n]*'/,
});
export const OpenString = token("OpenString", "a string", { pattern: /"[^\r\n]*/ });

export const BadNumber = createToken({
  name: "BadNumber",
  pattern: unicode(String.raw`-?\d+(?:\.\d+)?${namePart}*`),
  line_breaks: false,
});
export const NumberLiteral = token("Number", "a number", {
  pattern: /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/,
  longer_alt: BadNumber,
});

/** Operators of other languages, kept whole so that the hint can give ours. */
export const Foreign = token("Foreign", "an operator", {
  pattern: /<=>|=>|!==|===?|<>|:-|\/\\|\\\//,
});
export const Latex = token("Latex", "a character", { pattern: /\\[A-Za-z]+/ });

// Keywords only where a statement can start, or for `dist` before a comparison and for `key` before a
// column; elsewhere, names. They come first because `or` also matches the start of `order`.
export const Import = word("Import", "import", Name);
export const Sort = word("Sort", "sort", Name);
export const Relation = word("Relation", "relation", Name);
export const Def = word("Def", "def", Name);
export const Modifier = word("Modifier", /lazy|live/, Name);
export const Query = word("Query", "query", Name);
export const Order = word("Order", "order", Name);
export const By = word("By", "by", Name);
export const Key = word("Key", "key", Name);
export const Dist = word("Dist", "dist", Name);

export const Iff = operator("Iff", /<->|↔/, Connective);
export const Implies = operator("Implies", /->|→/, Connective);
export const Or = operator("Or", /\|\|?|∨/, Connective);
export const And = operator("And", /&&?|∧/, Connective);
token("Comparator", "a comparison", { pattern: /[!<>]=|[=<>≠≤≥]/, categories: Comparison });
export const Not = operator("Not", /[!~¬]/);
export const Exists = operator("Exists", /∃/, Quantifier);
export const Forall = operator("Forall", /∀/, Quantifier);
export const Truth = word("Truth", /true|false/, Reserved);
export const Wildcard = word("Wildcard", "_");

export const Assign = mark("Assign", ":=");
export const Colon = mark("Colon", ":");
export const Semicolon = mark("Semicolon", ";");
export const Comma = mark("Comma", ",");
export const Question = mark("Question", "?");
export const Dot = mark("Dot", ".");
export const LeftParen = mark("LeftParen", "(");
export const RightParen = mark("RightParen", ")");
export const LeftBracket = mark("LeftBracket", "[");
export const RightBracket = mark("RightBracket", "]");

types.push(Word, BadNumber);
export const Stray = token("Stray", "a character", { pattern: unicode(".") });

export const vocabulary: readonly TokenType[] = types;

export const lexer = new Lexer(types, { positionTracking: "onlyOffset" });

/** The offset after a token; NaN for the end-of-file token, as is its `startOffset`. */
export const endOf = (token: IToken): number => token.startOffset + token.image.length;
