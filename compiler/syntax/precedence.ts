import type { Span } from "../diagnostics/diagnostic.js";
import { cover } from "../diagnostics/spans.js";
import type { Connective, Formula } from "./ast.js";

/** A formula, and its span with any parentheses around it. */
export type Operand = Readonly<{ formula: Formula; span: Span }>;

export type Link = Readonly<{ connective: Connective; operand: Operand }>;

const tightestFirst: readonly Connective[] = ["and", "or", "implies", "iff"];

/**
 * Groups a flat run of operands, with no recursion however long the run is.
 * a | b & c -> d -> e  =>  (a | (b & c)) -> (d -> e)
 */
export function applyPrecedence(first: Operand, links: readonly Link[]): Operand {
  let operands = [first, ...links.map((link) => link.operand)];
  let connectives = links.map((link) => link.connective);
  for (const kind of tightestFirst) {
    const runs: Operand[][] = [];
    operands.forEach((operand, i) => {
      if (connectives[i - 1] === kind) runs.at(-1)!.push(operand);
      else runs.push([operand]);
    });
    operands = runs.map((run) => join(kind, run));
    connectives = connectives.filter((connective) => connective !== kind);
  }
  return operands[0]!;
}

function join(kind: Connective, run: readonly Operand[]): Operand {
  if (run.length === 1) return run[0]!;
  if (kind === "and" || kind === "or") {
    const span = cover(run[0]!.span, run.at(-1)!.span);
    return { formula: { kind, operands: run.map((each) => each.formula), span }, span };
  }
  return run.reduceRight((right, left) => {
    const span = cover(left.span, right.span);
    return { formula: { kind, left: left.formula, right: right.formula, span }, span };
  });
}
