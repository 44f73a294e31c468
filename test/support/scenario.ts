/** The tests' own picture of a query and its data. It shares nothing with the compiler. */

export type Value = number | string;

export type Variable = Readonly<{ kind: "variable"; name: string; sort: string }>;
export type Constant = Readonly<{ kind: "constant"; value: Value; sort: string }>;
export type Term = Variable | Constant;
export type Argument = Term | Readonly<{ kind: "wildcard" | "null"; sort: string }>;

export type Comparison = "=" | "!=" | "<" | "<=" | ">" | ">=";

/** Variables are told apart by name alone, so an inner binder shadows an outer one. */
export type Formula = Readonly<
  | { kind: "truth"; value: boolean }
  | { kind: "atom" | "call"; name: string; args: readonly Argument[] }
  | { kind: "compare"; operator: Comparison; left: Term; right: Term }
  | {
      kind: "distance";
      relations: readonly string[] | undefined;
      from: Term;
      to: Term;
      operator: Comparison;
      bound: number;
    }
  | { kind: "not"; operand: Formula }
  | { kind: "and" | "or" | "implies" | "iff"; left: Formula; right: Formula }
  | { kind: "exists" | "forall"; variable: Variable; body: Formula }
  | { kind: "counting"; operator: Comparison; bound: number; variable: Variable; body: Formula }
>;

export type Definition = Readonly<{ name: string; parameters: readonly Variable[]; body: Formula }>;

/** The sorts of each relation's columns. */
export type Schema = Readonly<Record<string, readonly string[]>>;

export type TestQuery = Readonly<{
  /** The declared sorts, each with its type if it has one. */
  sorts: Readonly<Record<string, string | undefined>>;
  /** Every relation that a database has, whether or not the file mentions it. */
  schema: Schema;
  /** For some relations, the columns whose cells may be missing, from 0. */
  optional?: Readonly<Record<string, readonly number[]>> | undefined;
  /** For some declared relations, the columns of the key, from 0. */
  keys?: Readonly<Record<string, readonly number[]>> | undefined;
  lazy?: boolean | undefined;
  live?: boolean | undefined;
  declared: readonly string[];
  definitions: readonly Definition[];
  head: readonly Variable[];
  formula: Formula;
  /** The variables after `order by`, which may be only some of the head. */
  order: string[] | undefined;
}>;

export type Database = Readonly<{
  /** A missing cell is `null`. */
  db: Record<string, (Value | null)[][]>;
  domain?: Value[] | Record<string, Value[]>;
  epsilon?: number;
}>;

export type Scenario = TestQuery &
  Readonly<{ source: string; variables: string[]; databases: Database[] }>;

/** The formula and all inside it, in source order. */
export function parts(formula: Formula): Formula[] {
  if ("operand" in formula) return [formula, ...parts(formula.operand)];
  if ("body" in formula) return [formula, ...parts(formula.body)];
  if ("left" in formula && formula.kind !== "compare") {
    return [formula, ...parts(formula.left), ...parts(formula.right)];
  }
  return [formula];
}

/** The terms of this node itself. */
export function termsOf(formula: Formula): readonly Argument[] {
  if ("args" in formula) return formula.args;
  if (formula.kind === "compare") return [formula.left, formula.right];
  return formula.kind === "distance" ? [formula.from, formula.to] : [];
}

/** The names that are free in the chosen leaves, in order of first appearance. */
export function free(formula: Formula, chosen: (leaf: Formula) => boolean = () => true): string[] {
  if ("body" in formula)
    return free(formula.body, chosen).filter((name) => name !== formula.variable.name);
  if ("operand" in formula) return free(formula.operand, chosen);
  if ("left" in formula && formula.kind !== "compare") {
    return [...new Set([...free(formula.left, chosen), ...free(formula.right, chosen)])];
  }
  const terms = chosen(formula) ? termsOf(formula) : [];
  return [...new Set(terms.flatMap((each) => (each.kind === "variable" ? each.name : [])))];
}
