/** The file as it is written: names are text, and nothing is checked beyond the grammar. */
import type { Span } from "../diagnostics/diagnostic.js";

export type Name = Readonly<{ text: string; span: Span }>;

/** `x` or `x: Sort`: a quantified variable or a parameter. */
export type Binder = Readonly<{ name: Name; sort: Name | undefined }>;

/** `name`, `name: Sort` or `name?: Sort`, each with or without `key` before it. */
export type Column = Binder & Readonly<{ key: boolean; optional: boolean }>;

/** `text` is the source's own: a number's type, and so its value, depends on its sort. */
export type Term = Readonly<{
  kind: "variable" | "number" | "string" | "wildcard";
  text: string;
  span: Span;
}>;

export type Comparison = "=" | "!=" | "<" | "<=" | ">" | ">=";

export type Connective = "and" | "or" | "implies" | "iff";

export type Formula = Readonly<
  { span: Span } & (
    | { kind: "truth"; value: boolean }
    | { kind: "atom"; name: Name; args: readonly Term[] }
    | { kind: "compare"; operator: Comparison; left: Term; right: Term }
    | {
        kind: "distance";
        relations: readonly Name[] | undefined;
        from: Term;
        to: Term;
        operator: Comparison;
        bound: Term;
      }
    | { kind: "not"; operand: Formula }
    | { kind: "and" | "or"; operands: readonly Formula[] }
    | { kind: "implies" | "iff"; left: Formula; right: Formula }
    | { kind: "exists" | "forall"; binders: readonly Binder[]; body: Formula }
    // For `∃!`, the bound is a 1 that lies at the `!`.
    | { kind: "counting"; operator: Comparison; bound: Term; binder: Binder; body: Formula }
  )
>;

export type Atom = Extract<Formula, { kind: "atom" }>;

export type Distance = Extract<Formula, { kind: "distance" }>;

/** `path` is a string as it is written, with its quotes. */
export type Import = Readonly<{ kind: "import"; path: Name }>;

export type SortDeclaration = Readonly<{ kind: "sort"; name: Name; type: Name | undefined }>;

export type RelationDeclaration = Readonly<{
  kind: "relation";
  name: Name;
  columns: readonly Column[];
}>;

export type Definition = Readonly<{
  kind: "def";
  name: Name;
  head: readonly Binder[];
  /** The offset of the head's `)`. */
  headEnd: number;
  body: Formula;
}>;

/** A bare formula has neither name nor head. */
export type Query = Readonly<{
  kind: "query";
  name: Name | undefined;
  head: readonly Binder[] | undefined;
  headEnd?: number;
  modifier: "lazy" | "live" | undefined;
  body: Formula;
}>;

export type Order = Readonly<{ kind: "order"; variables: readonly Name[] }>;

/** What a statement of any kind has. `doc` is its doc comment, without the stars. */
export type Placed<Node> = Node & Readonly<{ span: Span; doc: string | undefined }>;

export type Statement = Placed<
  Import | SortDeclaration | RelationDeclaration | Definition | Query | Order
>;
