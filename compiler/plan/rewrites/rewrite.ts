import type { Lowered } from "../lower.js";
import { transform, type Rule } from "../visit.js";

/** A pass from the loop IR to the loop IR. It changes how fast the code is, and never its results. */
export type Rewrite = (program: Lowered) => Lowered;

/** Applies a rule to every node, innermost first. */
export const everywhere =
  (rule: Rule): Rewrite =>
  (program) => ({ ...program, code: transform(program.code, rule) });
