/**
 * The grammar, LL(1) apart from its gates. Chevrotain first runs each rule on dummy tokens to record
 * it, so whatever reads a token or a subrule's result sits in an ACTION.
 */
import { EmbeddedActionsParser, tokenLabel, tokenMatcher } from "./chevrotain.js";
import type { IParserErrorMessageProvider, IToken, TokenType } from "./chevrotain.js";
import type { Span } from "../diagnostics/diagnostic.js";
import { limits } from "../diagnostics/limits.js";
import { locator, type Locator } from "../diagnostics/spans.js";
import type * as ast from "./ast.js";
import { docComment } from "./doc-comment.js";
import { applyPrecedence, type Link, type Operand } from "./precedence.js";
import * as t from "./tokens.js";

/** Unwinds the parser before the stack runs out. */
export class NestingError extends Error {
  readonly token: IToken;

  constructor(token: IToken) {
    super("nested too deeply");
    this.token = token;
  }
}

/** A parser error's message is only what was expected; `explainSyntaxError` words the rest. */
const expectations: IParserErrorMessageProvider = {
  buildMismatchTokenMessage: ({ expected }) => tokenLabel(expected),
  buildNoViableAltMessage: ({ customUserDescription }) => customUserDescription ?? "a formula",
  buildEarlyExitMessage: () => "a name",
  buildNotAllInputParsedMessage: () => "a new statement",
};

const connectives = new Map<ast.Connective, TokenType>([
  ["and", t.And],
  ["or", t.Or],
  ["implies", t.Implies],
  ["iff", t.Iff],
]);
const asciiComparisons: Readonly<Record<string, string>> = { "≠": "!=", "≤": "<=", "≥": ">=" };
const mirrored = { "=": "=", "!=": "!=", "<": ">", "<=": ">=", ">": "<", ">=": "<=" } as const;

type Unplaced =
  | ast.Import
  | ast.SortDeclaration
  | ast.RelationDeclaration
  | ast.Definition
  | ast.Query
  | ast.Order;

type DistanceEnds = Pick<ast.Distance, "relations" | "from" | "to">;

type QuantifierPrefix =
  | { kind: "exists" | "forall"; binders: ast.Binder[] }
  | { kind: "counting"; operator: ast.Comparison; bound: ast.Term; binder: ast.Binder };

export class Grammar extends EmbeddedActionsParser {
  #source = "";
  #locate = locator("");
  #depth = 0;

  constructor() {
    super([...t.vocabulary], { maxLookahead: 1, errorMessageProvider: expectations });
    this.performSelfAnalysis();
  }

  /** Adds to `statements` up to the first syntax error, which is then in `errors`. */
  read(tokens: IToken[], source: string, locate: Locator, statements: ast.Statement[]): void {
    this.#source = source;
    this.input = tokens;
    this.#locate = locate;
    this.#depth = 0;
    this.file(statements);
  }

  /** file = { statement | ";" } */
  private readonly file = this.RULE("file", (statements: ast.Statement[] = []): void => {
    this.MANY(() =>
      this.OR([
        { ALT: () => statements.push(this.SUBRULE(this.statement)) },
        { ALT: () => this.CONSUME(t.Semicolon) },
      ]),
    );
  });

  /** In a formula a name is followed by `(` or a comparison; otherwise a keyword is a keyword. */
  private readonly statement = this.RULE("statement", (): ast.Statement => {
    const GATE = (): boolean => !this.sees(2, t.LeftParen) && !this.sees(2, t.Comparison);
    const first = this.LA(1);
    // Before the first token, `LA(0)` has no place.
    const gap = this.ACTION(() => this.#source.slice(t.endOf(this.LA(0)) || 0, first.startOffset));
    const node = this.OR<Unplaced>({
      IGNORE_AMBIGUITIES: true,
      DEF: [
        { GATE, ALT: () => this.SUBRULE(this.import) },
        { GATE, ALT: () => this.SUBRULE(this.sort) },
        { GATE, ALT: () => this.SUBRULE(this.relation) },
        { GATE, ALT: () => this.SUBRULE(this.definition) },
        {
          GATE: () => (this.sees(1, t.Modifier) ? this.sees(2, t.Query) : GATE()),
          ALT: () => this.SUBRULE(this.query),
        },
        { GATE, ALT: () => this.SUBRULE(this.order) },
        { ALT: () => this.SUBRULE(this.bareQuery) },
      ],
    });
    return this.ACTION(() => ({ ...node, span: this.since(first), doc: docComment(gap) }));
  });

  /** import = "import" string */
  private readonly import = this.RULE("import", (): ast.Import => {
    this.CONSUME(t.Import);
    return { kind: "import", path: this.piece(this.CONSUME(t.StringLiteral)) };
  });

  /** sort = "sort" name [ ":" name ] */
  private readonly sort = this.RULE("sort", (): ast.SortDeclaration => {
    this.CONSUME(t.Sort);
    const binder = this.SUBRULE(this.binder);
    return this.ACTION(() => ({ kind: "sort", name: binder.name, type: binder.sort }));
  });

  /** relation = "relation" name "(" [ column { "," column } ] ")" */
  private readonly relation = this.RULE("relation", (): ast.RelationDeclaration => {
    this.CONSUME(t.Relation);
    const name = this.SUBRULE(this.name);
    return { kind: "relation", name, columns: this.list(() => this.SUBRULE(this.column)) };
  });

  /** column = [ "key" ] name [ "?" ] annotation */
  private readonly column = this.RULE("column", (): ast.Column => {
    const GATE = (): boolean => this.sees(2, t.Name);
    const key = this.OPTION2({ GATE, DEF: () => this.CONSUME(t.Key) }) !== undefined;
    const name = this.SUBRULE(this.name);
    const optional = this.OPTION(() => this.CONSUME(t.Question)) !== undefined;
    return { name, key, optional, sort: this.SUBRULE(this.annotation) };
  });

  /** definition = "def" rule */
  private readonly definition = this.RULE("definition", (): ast.Definition => {
    this.CONSUME(t.Def);
    return { kind: "def", ...this.rule() };
  });

  /** query = [ "lazy" | "live" ] "query" rule */
  private readonly query = this.RULE("query", (): ast.Query => {
    const modifier = this.OPTION(() => this.CONSUME(t.Modifier))?.image as ast.Query["modifier"];
    this.CONSUME(t.Query);
    return { kind: "query", modifier, ...this.rule() };
  });

  private readonly bareQuery = this.RULE("bareQuery", (): ast.Query => {
    const body = this.SUBRULE(this.formula).formula;
    return { kind: "query", name: undefined, head: undefined, modifier: undefined, body };
  });

  /** order = "order" "by" name { "," name } */
  private readonly order = this.RULE("order", (): ast.Order => {
    this.CONSUME(t.Order);
    this.CONSUME(t.By);
    return { kind: "order", variables: this.SUBRULE(this.names) };
  });

  /** binder = name annotation */
  private readonly binder = this.RULE("binder", (): ast.Binder => {
    return { name: this.SUBRULE(this.name), sort: this.SUBRULE(this.annotation) };
  });

  /** annotation = [ ":" name ] */
  private readonly annotation = this.RULE("annotation", (): ast.Name | undefined =>
    this.OPTION(() => {
      this.CONSUME(t.Colon);
      return this.SUBRULE(this.name);
    }),
  );

  /** formula = operand { connective operand }. One flat rule keeps a level's stack use small. */
  private readonly formula = this.RULE("formula", (): Operand => {
    const first = this.SUBRULE(this.operand);
    const links: Link[] = [];
    this.MANY(() => {
      const token = this.CONSUME(t.Connective);
      const operand = this.SUBRULE2(this.operand);
      for (const [connective, type] of connectives) {
        if (tokenMatcher(token, type)) links.push({ connective, operand });
      }
    });
    return this.ACTION(() => applyPrecedence(first, links));
  });

  /** operand = "(" formula ")" | not operand | quantified | leaf */
  private readonly operand = this.RULE("operand", (): Operand => {
    const first = this.LA(1);
    if (this.#depth++ > limits.depth) throw new NestingError(first);
    const formula = this.OR<ast.Formula>([
      {
        GATE: () => !this.seesEnclosedPrefix(),
        IGNORE_AMBIGUITIES: true,
        ALT: () => {
          this.CONSUME(t.LeftParen);
          const inner = this.SUBRULE(this.formula).formula;
          this.CONSUME(t.RightParen);
          return inner;
        },
      },
      {
        ALT: () => {
          this.CONSUME(t.Not);
          const operand = this.SUBRULE(this.operand).formula;
          return { kind: "not", operand, span: this.since(first) };
        },
      },
      { ALT: () => this.SUBRULE(this.quantified) },
      { ALT: () => this.SUBRULE(this.leaf) },
    ]);
    this.#depth--;
    return { formula, span: this.since(first) };
  });

  /** quantified = ( prefix | "(" prefix ")" ) ( "." formula | operand ) */
  private readonly quantified = this.RULE("quantified", (): ast.Formula => {
    const first = this.LA(1);
    const isEnclosed = this.OPTION(() => this.CONSUME(t.LeftParen)) !== undefined;
    const prefix = this.SUBRULE(this.prefix);
    this.OPTION2({ GATE: () => isEnclosed, DEF: () => this.CONSUME(t.RightParen) });
    const body = this.OR<Operand>({
      ERR_MSG: "`.` or a formula",
      DEF: [
        {
          ALT: () => {
            this.CONSUME(t.Dot);
            return this.SUBRULE(this.formula);
          },
        },
        { ALT: () => this.SUBRULE(this.operand) },
      ],
    });
    return this.ACTION(() => ({ ...prefix, body: body.formula, span: this.since(first) }));
  });

  /** prefix = exists ( comparison number | "!" ) binder | (exists | forall) binder { "," binder } */
  private readonly prefix = this.RULE("prefix", (): QuantifierPrefix => {
    const kind = this.sees(1, t.Exists) ? "exists" : "forall";
    this.CONSUME(t.Quantifier);
    return this.OR<QuantifierPrefix>({
      ERR_MSG: "a name",
      DEF: [
        {
          GATE: () => kind === "exists",
          ALT: () => {
            const operator = this.SUBRULE(this.comparator);
            const bound = { kind: "number", ...this.piece(this.CONSUME(t.NumberLiteral)) } as const;
            return { kind: "counting", operator, bound, binder: this.SUBRULE(this.binder) };
          },
        },
        {
          GATE: () => kind === "exists" && this.LA(1).image === "!",
          ALT: () => {
            const bound = {
              kind: "number",
              text: "1",
              span: this.since(this.CONSUME(t.Not)),
            } as const;
            return { kind: "counting", operator: "=", bound, binder: this.SUBRULE2(this.binder) };
          },
        },
        {
          ALT: () => {
            const binders: ast.Binder[] = [];
            this.AT_LEAST_ONE_SEP({
              SEP: t.Comma,
              DEF: () => binders.push(this.SUBRULE3(this.binder)),
            });
            return { kind, binders };
          },
        },
      ],
    });
  });

  /** leaf = "true" | "false" | distance comparison term | atom | comparing */
  private readonly leaf = this.RULE("leaf", (): ast.Formula => {
    const first = this.LA(1);
    return this.OR<ast.Formula>({
      IGNORE_AMBIGUITIES: true,
      DEF: [
        {
          ALT: () => {
            const value = this.CONSUME(t.Truth).image === "true";
            return { kind: "truth", value, span: this.since(first) };
          },
        },
        {
          // Unless it is compared, which token 7 tells, `dist(x, y)` is a relation called `dist`.
          GATE: () =>
            this.sees(2, t.LeftBracket) ||
            (this.sees(2, t.LeftParen) && this.sees(4, t.Comma) && this.sees(7, t.Comparison)),
          ALT: () => {
            const ends = this.SUBRULE(this.distance);
            const operator = this.SUBRULE(this.comparator);
            const bound = this.SUBRULE(this.term);
            return { kind: "distance", ...ends, operator, bound, span: this.since(first) };
          },
        },
        { GATE: () => this.sees(2, t.LeftParen), ALT: () => this.SUBRULE(this.atom) },
        { ALT: () => this.SUBRULE(this.comparing) },
      ],
    });
  });

  /** atom = name "(" [ term { "," term } ] ")" */
  private readonly atom = this.RULE("atom", (): ast.Atom => {
    const first = this.LA(1);
    const name = this.SUBRULE(this.name);
    const args = this.list(() => this.SUBRULE(this.term));
    return { kind: "atom", name, args, span: this.since(first) };
  });

  /** comparing = term comparison ( distance | term ) */
  private readonly comparing = this.RULE("comparing", (): ast.Formula => {
    const first = this.LA(1);
    const left = this.SUBRULE(this.term);
    const operator = this.SUBRULE(this.comparator);
    return this.OR<ast.Formula>({
      IGNORE_AMBIGUITIES: true,
      ERR_MSG: "a variable or a constant",
      DEF: [
        {
          GATE: () => this.sees(2, t.LeftBracket) || this.sees(2, t.LeftParen),
          ALT: () => {
            const ends = this.SUBRULE(this.distance);
            const span = this.since(first);
            return { kind: "distance", ...ends, operator: mirrored[operator], bound: left, span };
          },
        },
        {
          ALT: () => {
            const right = this.SUBRULE2(this.term);
            return { kind: "compare", operator, left, right, span: this.since(first) };
          },
        },
      ],
    });
  });

  /** distance = "dist" [ "[" name { "," name } "]" ] "(" term "," term ")" */
  private readonly distance = this.RULE("distance", (): DistanceEnds => {
    this.CONSUME(t.Dist);
    const relations = this.OPTION(() => {
      this.CONSUME(t.LeftBracket);
      const names = this.SUBRULE(this.names);
      this.CONSUME(t.RightBracket);
      return names;
    });
    this.CONSUME(t.LeftParen);
    const from = this.SUBRULE(this.term);
    this.CONSUME(t.Comma);
    const to = this.SUBRULE2(this.term);
    this.CONSUME(t.RightParen);
    return { relations, from, to };
  });

  /** term = name | number | string | "_" */
  private readonly term = this.RULE("term", (): ast.Term =>
    this.OR<ast.Term>({
      ERR_MSG: "a variable or a constant",
      DEF: [
        { ALT: () => ({ kind: "variable", ...this.piece(this.CONSUME(t.Name)) }) },
        { ALT: () => ({ kind: "number", ...this.piece(this.CONSUME(t.NumberLiteral)) }) },
        { ALT: () => ({ kind: "string", ...this.piece(this.CONSUME(t.StringLiteral)) }) },
        { ALT: () => ({ kind: "wildcard", ...this.piece(this.CONSUME(t.Wildcard)) }) },
      ],
    }),
  );

  private readonly comparator = this.RULE("comparator", (): ast.Comparison => {
    const { image } = this.CONSUME(t.Comparison);
    return (asciiComparisons[image] ?? image) as ast.Comparison;
  });

  private readonly names = this.RULE("names", (): ast.Name[] => {
    const names: ast.Name[] = [];
    this.AT_LEAST_ONE_SEP({ SEP: t.Comma, DEF: () => names.push(this.SUBRULE(this.name)) });
    return names;
  });

  private readonly name = this.RULE("name", (): ast.Name => this.piece(this.CONSUME(t.Name)));

  /** rule = name "(" [ binder { "," binder } ] ")" ":=" formula */
  private rule(): Omit<ast.Definition, "kind"> {
    const name = this.SUBRULE(this.name);
    const head = this.list(() => this.SUBRULE(this.binder));
    const headEnd = this.LA(0).startOffset;
    this.CONSUME(t.Assign);
    return { name, head, headEnd, body: this.SUBRULE(this.formula).formula };
  }

  /** list = "(" [ item { "," item } ] ")" */
  private list<Item>(item: () => Item): Item[] {
    const items: Item[] = [];
    this.CONSUME(t.LeftParen);
    this.MANY_SEP({ SEP: t.Comma, DEF: () => items.push(item()) });
    this.CONSUME(t.RightParen);
    return items;
  }

  /** Whether `(` holds a quantifier with no body, as in `(∀x)`. */
  private seesEnclosedPrefix(): boolean {
    if (!this.sees(2, t.Quantifier)) return false;
    let at = this.sees(3, t.Comparison) ? 5 : this.sees(3, t.Not) ? 4 : 3;
    while (this.sees(at + 1, t.Comma) || this.sees(at + 1, t.Colon)) at += 2;
    return this.sees(at + 1, t.RightParen);
  }

  private sees(ahead: number, type: TokenType): boolean {
    return tokenMatcher(this.LA(ahead), type);
  }

  private piece(token: IToken): ast.Name {
    return { text: token.image, span: this.since(token) };
  }

  /** From a token to the end of the last one consumed. */
  private since(first: IToken): Span {
    return this.ACTION(() => this.#locate(first.startOffset, t.endOf(this.LA(0))));
  }
}
