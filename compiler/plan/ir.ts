/**
 * The loop IR. Everything is decided here; the emitter only spells it out. What is marked "from" a
 * rewrite is a faster form of something plainer, which is all that lowering makes.
 */
import type {
  Constant,
  Formula,
  Literal,
  Relation,
  Search,
  Sort,
  Variable,
} from "../decompose/formula.js";
import type { Lapse } from "../decompose/lapse.js";

// ---- Reading tables -----------------------------------------------------------------------------

/** Equal for tables that hold the same, so each is declared once and built once. */
export type TableId = string;

/** A table of skips, weights or extremes, a tally, or a shared link. */
export type Reference = Readonly<{ kind: "reference"; id: TableId }>;

/** A stored relation by some of its columns: a color if by one, else a trie. */
export type Index = Readonly<{
  kind: "index";
  relation: Relation;
  columns: readonly number[];
  /** A trie that is only walked need not be sorted. From `leaveUnsorted`. */
  isSorted: boolean;
  /** Whether only the lengths of its rows are read. From `countRows`. */
  isMeasured?: true;
}>;

/** The rows of a table that computes each when it is read. A row reads like a color. */
export type Demanded = Readonly<{ kind: "onDemand"; table: Reference; relation: Relation }>;

export type View = Index | Demanded | Readonly<{ kind: "domain"; sort: Sort }>;

/** The id that a table of extremes has for a key. */
export type Extreme = Readonly<{
  kind: "extreme";
  table: Reference;
  key: readonly Variable[];
  sort: Sort;
}>;

/** The least or the greatest id of a live color. */
export type End = Readonly<{ kind: "end"; view: View; isGreatest: boolean; sort: Sort }>;

export type Id = Variable | Extreme | End;

/** An id, or the one after it. */
export type Bound = Readonly<{ id: Id; next: boolean }>;

/** The ids that are at least each of `from` and less than each of `below`. */
export type Range = Readonly<{ from: readonly Bound[]; below: readonly Bound[] }>;

/** Ascending ids within a range: of a whole color, or of a trie below bound variables. */
export type Row = Readonly<{ kind: "row"; view: View; prefix: readonly Variable[]; range: Range }>;

/** A stored relation's rows as they came, with the variable that each column binds, if any. */
export type Atom = Readonly<{
  kind: "atom";
  relation: Relation;
  args: readonly (Variable | undefined)[];
}>;

// ---- Code ---------------------------------------------------------------------------------------

/** A running total, a set of marks or a value. Its identity is all that matters. */
export type Local = Readonly<{ name: string }>;

/** `row`, or where `other` is far shorter, just their common ids. From `narrowIntersections`. */
export type Narrowed = Readonly<{ kind: "narrowed"; row: Row; other: Row }>;

/** Where a loop's values come from. */
export type Source = Readonly<
  | Row
  | Narrowed
  | { kind: "survivors"; row: Row; killers: readonly Row[]; skips: Reference }
  // The ids in at least `least` of the rows of `rows` that `witnesses` names, in any order.
  | { kind: "overlap"; witnesses: Row; rows: Index; least: number }
  // Every id of the sort, even one that stands for nothing: a row that is read next weeds it out.
  | { kind: "ids" }
  | { kind: "single"; term: Variable | Constant }
>;

/** A truth value, a count, or a member of an answer. */
export type Expression = Readonly<
  | { kind: "member"; row: Row; variable: Variable }
  // `fresh` is true the first time, since it marks the variable.
  | { kind: "marked" | "fresh"; marks: Local; variable: Variable }
  | { kind: "compare"; operator: "=" | "<" | ">"; left: Id; right: Id | Constant }
  | { kind: "sentence"; relation: Relation }
  | { kind: "ask"; table: Reference; args: readonly Variable[] }
  | { kind: "atLeast"; operand: Expression; least: number }
  | { kind: "call"; routine: Routine; args: readonly Variable[]; lapse?: Lapse | undefined }
  // An `indicator` is 1 or 0. From `removeBranches`.
  | { kind: "not" | "bigint" | "indicator"; operand: Expression }
  | { kind: "and" | "or" | "iff" | "product"; operands: readonly Expression[] }
  | { kind: "zero" }
  | { kind: "size"; row: Row }
  // The tuples of a trie whose first id is in the range.
  | { kind: "tuples"; view: Index; range: Range }
  | { kind: "weight"; table: Reference; slot: Slot }
  | { kind: "weightSum"; table: Reference; range: Range }
  // The weights of the ids in a row of a shared link.
  | { kind: "rowSum"; table: Reference; row: Row }
  // A tally's value. A lazy one is built only if this is reached, and `prepared` has not been stored.
  | { kind: "total"; table: Reference; isLazy: boolean; prepared: Relation | undefined }
  | { kind: "local"; local: Local }
  // `valueAt` reads the values of a color by its loop's position. From `hoistDecoding`.
  | { kind: "id" | "value"; variable: Variable }
  | { kind: "valueAt"; view: View; variable: Variable }
>;

export type Lookup = Expression & { kind: "member" | "sentence" };

/** Where a weight is kept: at a variable's id, or at its position in a row. */
export type Slot = Readonly<{ kind: "slot"; row: Row | undefined; variable: Variable }>;

export type Loop = Readonly<{
  /** A loop over a table's key has the row function for its body. Other keys have empty rows. */
  kind: "each" | "key";
  variable: Variable;
  source: Source;
  body: readonly Step[];
  lapse?: Lapse | undefined;
  /** Of a search through a color: the killers, which alone can make it pass a candidate by. */
  killers?: readonly Literal[];
  /** Of a listing: what it ranges over. It begins at its start, and then clears that of `next`. */
  level?: Readonly<{ formula: Formula; next: Variable | undefined }>;
  /** Whether the body needs the variable's position rather than its id. From `hoistDecoding`. */
  isByPosition?: true;
}>;

export type Step = Readonly<
  | Loop
  | { kind: "if"; condition: Expression; body: readonly Step[] }
  // For the body, the marks start as these rows and ids.
  | {
      kind: "mark";
      marks: Local;
      variable: Variable;
      rows: readonly Row[];
      ids: readonly Variable[];
      body: readonly Step[];
    }
  // From `markRows`. With `within`, from `mergeMarks`, only the ids that those marks have.
  | { kind: "markRow"; marks: Local; row: Row; within?: Local; body: readonly Step[] }
  // One that is small cannot reach 2^53. From `useDoubles`.
  | { kind: "sum"; total: Local; isSmall: boolean; body: readonly Step[] }
  | { kind: "add"; total: Local; amount: Expression }
  // Adds the size of each row of a shared link within the range, less these rows and ids.
  | {
      kind: "addRows";
      total: Local;
      table: Reference;
      column: number;
      key: Variable;
      range: Range;
      rows: readonly Row[];
      ids: readonly Variable[];
    }
  // Holds the tuples of a link that is counted without being stored against `maxEntries`.
  | { kind: "limit"; total: Local; formula: Formula }
  | { kind: "insert"; variables: readonly Variable[]; condition?: Expression }
  | { kind: "weigh"; slot: Slot; amount: Expression }
  // Ends a lazy listing once it is past a value that `given` has fixed.
  | { kind: "pin"; variable: Variable; depth: number }
  // Marks a key of a live table, or all of them, to be computed again.
  | { kind: "revise"; key: readonly Variable[] | undefined }
  | { kind: "return"; value: Expression }
  | { kind: "answer"; values: readonly Expression[] }
  // From `scanColumns`, `copyColumns`, `countMarked`, `readAhead` and `hoistDecoding`.
  | { kind: "scan"; atom: Atom; body: readonly Step[] }
  | { kind: "copy"; atom: Atom; variables: readonly Variable[] }
  | { kind: "addMarked"; total: Local; marks: Local; variable: Variable; source: Narrowed }
  | { kind: "readAhead"; row: Row; view: View }
  | { kind: "let"; local: Local; value: Expression }
>;

// ---- Tables -------------------------------------------------------------------------------------

/** A function from the ids of `key` to a row: a truth value, ids, or a count. */
type Keyed = Readonly<{ id: TableId; formula: Formula; key: readonly Variable[] }>;

/** Runs when a tuple comes or goes, and marks the keys of a live table that may read it. */
export type Reach = Readonly<{
  kind: "reach";
  /** It binds `args`. */
  changed: Lookup;
  /** Undefined for a value of the domain. */
  atom: Literal | undefined;
  args: readonly Variable[];
  /** The key that the body marks, and what it follows and tests to find that. */
  key: readonly Variable[];
  walked: readonly Literal[];
  body: readonly Step[];
  lapse?: Lapse | undefined;
}>;

/** A row function that runs at each call, and keeps nothing. It counts over `summed`, or tests. */
export type Routine = Keyed &
  Readonly<{
    kind: "routine";
    summed: readonly Variable[] | undefined;
    steps: readonly Step[];
  }>;

/** A row function whose rows are kept. The runtime has the function of a kind with no steps. */
export type Table = Keyed &
  // Of a live query. The steps of such a table are for one key, and return its row.
  Readonly<{ reaches?: readonly Reach[] }> &
  Readonly<
    | { kind: "derived"; relation: Relation; steps: readonly Step[] }
    | {
        kind: "maintained";
        relation: Relation;
        steps: readonly Step[];
        /** Of a link: loops that insert all its tuples. */
        fill: readonly Step[] | undefined;
      }
    // Its steps are for one key, and run when that is read.
    | { kind: "demanded"; relation: Relation & { kind: "demanded" }; steps: readonly Step[] }
    | {
        kind: "weights";
        summed: readonly Variable[];
        slots?: View | undefined;
        steps: readonly Step[];
      }
    // Live weights: the key's own, times the other's over all ids that compare with it so.
    | {
        kind: "pairs";
        summed: readonly Variable[];
        own: Reference;
        operator: "<" | "<=" | ">" | ">=";
        other: Reference;
      }
    | { kind: "tally"; summed: readonly Variable[]; steps: readonly Step[] }
    | { kind: "input"; relation: Relation }
    | { kind: "neighborhood" | "diagonal"; relation: Relation }
    | { kind: "filter"; relation: Relation; source: Atom; tests: readonly Test[] }
    | {
        kind: "shared";
        relation: Relation;
        paths: readonly (readonly Leg[])[];
        /** If there are any, the runtime may join these into one path, and then needs no `paths`. */
        strands: readonly (readonly Leg[])[];
      }
    | { kind: "twins"; relation: Relation; sides: readonly View[] }
    | { kind: "extremes"; source: Atom; variable: Variable; rank: number }
    | { kind: "blockers"; search: Search; guard: View | Atom; killers: readonly Atom[] }
    | {
        kind: "skips";
        variable: Variable;
        candidates: View;
        killers: readonly View[];
        /** Whether it is built for the rows that one key picks together, and for no other sets of them. */
        isByKey: boolean;
      }
    | { kind: "indexed"; index: Index }
  >;

/** A step of a shared link's path: a table, from some of its variables to the others. */
export type Leg = Readonly<{
  kind: "leg";
  atom: Atom;
  from: readonly Variable[];
  to: readonly Variable[];
}>;

/** A column, and the constant or the other column that it must equal, or the state of its cell. */
export type Test = readonly [number, Constant | number | "missing" | "present"];

// ---- The module ---------------------------------------------------------------------------------

export type Addend = Readonly<{
  kind: "addend";
  coefficient: bigint;
  condition: Expression;
  /** Each is the number of tuples over `summed` that satisfy the formula beside it. */
  factors: readonly Expression[];
  counted: readonly Readonly<{ formula: Formula; summed: readonly Variable[] }>[];
}>;

/** An inclusion–exclusion sum for one case, or 0 if the condition fails. */
export type SignedSum = Readonly<{
  kind: "signedSum";
  caseIndex: number;
  /** Of a ranker: its limit, which bounds `variable`, and then the variables of the outer loops. */
  parameters: readonly Variable[];
  variable: Variable | undefined;
  condition: Expression;
  addends: readonly Addend[];
}>;

export type Tester = Readonly<{ kind: "test"; formula: Formula; condition: Expression }>;

/** The loops of one case. */
export type Listing = Readonly<{
  kind: "listing";
  order: readonly Variable[];
  steps: readonly Step[];
}>;

export type Sums = Readonly<{ kind: "sums"; sums: readonly SignedSum[] }>;

/** Each member, or each item of one, becomes a top-level function. */
export type Code = Readonly<{
  kind: "code";
  tables: readonly Table[];
  test: Tester;
  listings: readonly Listing[];
  counts: Sums;
  rankers: Sums;
}>;

export type Node =
  | (Code | Table | Routine | Tester | Listing | Sums | SignedSum | Addend)
  | (Step | Expression | Source | Slot | View | Atom | Leg | Reference | Reach);

// ---- Builders -----------------------------------------------------------------------------------

export const UNBOUNDED: Range = { from: [], below: [] };

export const ALWAYS: Expression = { kind: "and", operands: [] };
export const NEVER: Expression = { kind: "or", operands: [] };
export const ZERO: Expression = { kind: "zero" };
export const ONE: Expression = { kind: "product", operands: [] };

export const isAlways = (e: Expression): boolean => e.kind === "and" && e.operands.length === 0;

export const isUnbounded = ({ from, below }: Range): boolean => from.length + below.length === 0;

export const isTick = (step: Step | undefined): step is Step & { kind: "add" } =>
  step?.kind === "add" && step.amount.kind === "product" && step.amount.operands.length === 0;

export const isLoop = (node: Node): node is Loop => node.kind === "each" || node.kind === "key";

export const operandsOf = (e: Expression): readonly Expression[] =>
  e.kind === "and" ? e.operands : [e];

export const withSign = (positive: boolean, operand: Expression): Expression =>
  positive ? operand : { kind: "not", operand };

/** The conjunction, cheap tests first. */
export function conjoin(conditions: readonly Expression[]): Expression {
  const operands = conditions.flatMap(operandsOf).sort((a, b) => effortOf(a) - effortOf(b));
  return operands.length === 1 ? operands[0]! : { kind: "and", operands };
}

function effortOf(e: Expression): number {
  if (e.kind === "call" || e.kind === "ask") return 100;
  if (e.kind === "member") return 1 + e.row.prefix.length;
  if ("operands" in e) return e.operands.reduce((most, each) => Math.max(most, effortOf(each)), 0);
  return "operand" in e ? effortOf(e.operand) : 1;
}

export const when = (condition: Expression, body: readonly Step[]): readonly Step[] =>
  isAlways(condition) ? body : [{ kind: "if", condition, body }];

/** The body of a function that returns the condition. A call with a routine's own key is that routine. */
export function stepsFor(value: Expression): readonly Step[] {
  const isCall = value.kind === "call" && value.routine.key.every((v, at) => v === value.args[at]);
  return isCall ? value.routine.steps : [{ kind: "return", value }];
}

/** Steps as the condition that guards them all, and the rest. */
export function guarded(steps: readonly Step[]): [Expression, readonly Step[]] {
  const [only] = steps;
  return steps.length === 1 && only?.kind === "if" ? [only.condition, only.body] : [ALWAYS, steps];
}
