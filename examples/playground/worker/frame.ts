/** The pictures of an enumeration. An element is a position in `Trace.elements`. */

export type Element = Readonly<{
  label: string;
  sort: string;
  /** The relations of one column that hold it. */
  colors: readonly string[];
}>;

export type Edge = Readonly<{ relation: string; from: number; to: number }>;

export type Binding = Readonly<{ variable: string; element: number }>;

/** `probed` and `jumped` are the killed candidates that this frame has passed. */
export type Cell = Readonly<{
  element: number;
  state: "alive" | "killed" | "probed" | "jumped" | "current";
}>;

/** A stretch of a row of candidates, with how many more there are on each side. */
export type Strip = Readonly<{ cells: readonly Cell[]; before: number; after: number }>;

export type Frame = Readonly<{
  /**
   * `bind`: a loop takes a value. `reject`: so it does, but nothing comes of it. `exhausted`: a row
   * has no survivor left. `offer`: a case proposes an answer to the merge.
   */
  kind: "bind" | "answer" | "reject" | "exhausted" | "offer";
  /** From 0. Undefined for an answer of merged cases. */
  caseIndex: number | undefined;
  /** The variable of the loop that moved. */
  variable: string | undefined;
  /** Outermost first. */
  bindings: readonly Binding[];
  /** If that loop has killers. */
  strip: Strip | undefined;
  /** How many killed candidates it looked at on the way, and how many it jumped over unseen. */
  probed: number;
  jumped: number;
}>;

export type Drawing = Readonly<{
  elements: readonly Element[];
  /** The graph has this many of the elements, from the first on. */
  drawn: number;
  edges: readonly Edge[];
  /** Whether the graph has all of the data. */
  isWhole: boolean;
}>;

export type Trace = Drawing &
  Readonly<{
    /** The head. */
    variables: readonly string[];
    /** For each case, the loops' variables, outermost first, each with what it ranges over. */
    loops: readonly (readonly Readonly<{ variable: string; range: string }>[])[];
    frames: readonly Frame[];
    /** Whether the frames reach the end of the enumeration. */
    isComplete: boolean;
  }>;
