/** The loop IR. Everything is decided here; the emitter only spells it out. */
import type { Decomposition } from "../decompose/index.js";
import type { Case } from "../decompose/feferman-vaught.js";
import type {
  Constant,
  Formula,
  Literal,
  Relation,
  Search,
  Sort,
  Variable,
} from "../decompose/formula.js";

/** A way to read a stored relation. */
export type View = Readonly<
  | { kind: "domain"; sort: Sort }
  | { kind: "color"; table: Relation; column: number }
  | { kind: "trie"; table: Relation; columns: readonly number[] }
>;

/** Ascending ids: a whole color, or the row of a trie below bound variables. */
export type Row = Readonly<{ view: View; prefix: readonly Variable[] }>;

/** A variable's id, or the one after it. */
export type Bound = Readonly<{ variable: Variable; next: boolean }>;

/** The ids that are at least each of `from` and less than each of `below`. */
export type Range = Readonly<{ from: readonly Bound[]; below: readonly Bound[] }>;

/** A stored relation's rows as they came, with the variable that each column binds, if any. */
export type Atom = Readonly<{ table: Relation; args: readonly (Variable | undefined)[] }>;

/** A place where the plan costs more than the guarantee allows, and the subformula to blame. */
export type Lapse = Readonly<{ culprit: Formula }>;

/** A link that is counted into a total. */
export type Stream = Readonly<{ formula: Formula; total: Total }>;

/** A set of ids: a row that is probed many times, or what an inner loop has met already. */
export type Marks = Readonly<
  | { kind: "row"; row: Row; variable: Variable }
  | {
      kind: "seen";
      variable: Variable;
      /** What the loop would reject anyway counts as seen from the start, which saves its tests. */
      rejected: readonly (Row | Variable)[];
      /** Set if the sets are the rows of a link that is counted without being stored. */
      streams: Stream | undefined;
    }
>;

/** A quantifier that is tested in place: true once its steps reach `least` witnesses. */
export type Probe = Readonly<{
  formula: Formula;
  parameters: readonly Variable[];
  least: number;
  steps: readonly Step[];
}>;

export type Condition = Readonly<
  | { kind: "member"; row: Row; variable: Variable }
  | { kind: "marked"; marks: Marks; variable: Variable }
  // True the first time, since it marks the variable.
  | { kind: "fresh"; marks: Marks; variable: Variable }
  | { kind: "compare"; operator: "=" | "<" | ">"; left: Variable; right: Variable | Constant }
  | { kind: "sentence"; table: Relation }
  | { kind: "enough"; row: Row; range: Range; least: number }
  | { kind: "probe"; probe: Probe; args: readonly Variable[]; lapse: Lapse | undefined }
  | { kind: "not"; operand: Condition }
  | { kind: "and" | "or"; operands: readonly Condition[] }
  | { kind: "iff"; left: Condition; right: Condition }
>;

export type SkipTable = Readonly<{
  variable: Variable;
  /** The candidates, less the killers. */
  formula: Formula;
  candidates: View;
  killers: readonly View[];
}>;

/** Where a loop's values come from. */
export type Source = Readonly<
  // The body tests for `narrowedBy` anyway, so where that row is far shorter the loop may go by it.
  | { kind: "row"; row: Row; range: Range; narrowedBy?: Row | undefined }
  | { kind: "survivors"; row: Row; range: Range; skips: SkipTable; killers: readonly Row[] }
  // Every id of the sort, even one that stands for nothing: a row that is read next weeds it out.
  | { kind: "ids" }
  | { kind: "single"; term: Variable | Constant }
>;

/** A running sum. Its identity is all that matters. */
export type Total = Readonly<{ variables: readonly Variable[] }>;

export type Step = Readonly<
  | {
      kind: "each";
      variable: Variable;
      source: Source;
      body: readonly Step[];
      /** The loop starts at this id while every outer loop is still at its own start. */
      resume?: Variable | undefined;
      /** What a loop of the enumeration ranges over. */
      serves?: Formula | undefined;
      lapse?: Lapse | undefined;
    }
  | { kind: "scan"; atom: Atom; body: readonly Step[] }
  | { kind: "if"; condition: Condition; body: readonly Step[] }
  // Puts marks back to the ids that they start with.
  | { kind: "reset"; marks: Marks }
  | { kind: "insert"; variables: readonly Variable[] }
  | { kind: "witness" }
  | { kind: "answer" }
  | { kind: "successor"; variable: Variable }
  | { kind: "sum"; total: Total; body: readonly Step[] }
  | { kind: "add"; total: Total; amount: Amount }
  | { kind: "weigh"; amount: Amount }
>;

export type Amount = Readonly<
  | { kind: "size"; row: Row; range: Range }
  | { kind: "total"; total: Total }
  | { kind: "weight"; weights: Weights; args: readonly Variable[] }
  | { kind: "weights"; weights: Weights; range: Range }
  | { kind: "tally"; tally: Tally; args: readonly Variable[] }
  | { kind: "product"; factors: readonly Amount[] }
>;

/** The number of tuples over `summed` that satisfy a connected formula, for given parameters. */
export type Counted = Readonly<{
  formula: Formula;
  parameters: readonly Variable[];
  summed: readonly Variable[];
  steps: readonly Step[];
}>;

/** Computed when asked for. With no parameters it is computed once, and kept. */
export type Tally = Counted & Readonly<{ kind: "tally"; amount: Amount }>;

/** Stored for each id of one parameter, or for each tuple of several, by its position in `keys`. */
export type Weights = Counted & Readonly<{ kind: "weights"; keys: View | undefined }>;

export type Term = Readonly<{
  coefficient: bigint;
  /** Over the parameters alone. */
  condition: Condition;
  factors: readonly Readonly<{ formula: Formula; summed: readonly Variable[]; amount: Amount }>[];
}>;

/** An inclusion–exclusion sum, or 0 if the condition fails. */
export type SignedSum = Readonly<{ condition: Condition; terms: readonly Term[] }>;

/** Counts the answers that begin with `prefix` and go on with an id below `limit`. */
export type Ranker = Readonly<{
  variable: Variable;
  limit: Variable;
  prefix: readonly Variable[];
  sum: SignedSum;
}>;

/** How a stored relation is built. */
export type Recipe = Readonly<
  | { kind: "loops"; steps: readonly Step[] }
  | { kind: "sentence"; condition: Condition }
  | {
      kind: "filter";
      source: Relation;
      /** A column, and the constant or the other column that it must equal, or the state of its cell. */
      tests: readonly (readonly [number, Constant | number | "missing" | "present"])[];
    }
  | { kind: "neighborhood" }
  | { kind: "diagonal" }
>;

/** Anything that is built once and kept. */
export type Table =
  | Readonly<{ kind: "relation"; relation: Relation; recipe: Recipe }>
  | Readonly<{ kind: "blockers"; search: Search; guard: View | Atom; killers: readonly Atom[] }>
  | Weights
  | Tally;

/** One loop of a case. Every candidate that passes extends to an answer, unless it has a lapse. */
export type Level = Readonly<{
  variable: Variable;
  /** The candidates: a stored relation, an equality with an earlier variable, or the whole sort. */
  guard: Literal | undefined;
  /** Negated links. */
  killers: readonly Literal[];
  /** Order comparisons with earlier variables. */
  bounds: readonly Literal[];
  /** What is left to test for each candidate. */
  tests: readonly Formula[];
  lapse: Lapse | undefined;
}>;

/** How a case lists its answers: as one nest of loops, or one loop at a time if cases are merged. */
export type Listing = Readonly<
  | { kind: "nest"; starts: readonly Variable[]; steps: readonly Step[] }
  | { kind: "successors"; starts: readonly Variable[]; loops: readonly (readonly Step[])[] }
>;

export type CasePlan = Readonly<{
  case: Case;
  /** Outermost first. */
  levels: readonly Level[];
  listing: Listing;
  count: SignedSum;
  rankers: readonly Ranker[];
}>;

/** The parts of a module, by what needs them first. */
export type Stage = "prepare" | "count" | "positions";

export type Plan = Readonly<{
  decomposition: Decomposition;
  /** The head, in the order of `order by`. */
  order: readonly Variable[] | undefined;
  test: Condition;
  cases: readonly CasePlan[];
  /** Each table stands after those that it reads. */
  tables: Readonly<Record<Stage, readonly Table[]>>;
  lapses: readonly (Lapse & Readonly<{ stage: Stage }>)[];
  /** The number of steps and conditions in all. */
  size: number;
}>;

/** The rows and single ids that marks hold after a reset. */
export const initialOf = (marks: Marks): readonly (Row | Variable)[] =>
  marks.kind === "row" ? [marks.row] : marks.rejected;

export const UNBOUNDED: Range = { from: [], below: [] };

export const isAlways = (c: Condition): boolean => c.kind === "and" && c.operands.length === 0;

export const isUnbounded = ({ from, below }: Range): boolean => from.length + below.length === 0;

export function allOf(conditions: readonly Condition[]): Condition {
  const operands = conditions.flatMap((c) => (c.kind === "and" ? c.operands : [c]));
  return operands.length === 1 ? operands[0]! : { kind: "and", operands };
}

export const when = (condition: Condition, body: readonly Step[]): readonly Step[] =>
  isAlways(condition) ? body : [{ kind: "if", condition, body }];
