import type { Listing, SkipTable, Step } from "../../plan/ir.js";

/** The skip tables of a case's loops, outermost first. */
export function skipTablesOf(listing: Listing): SkipTable[] {
  return (listing.kind === "nest" ? listing.steps : listing.loops.flat()).flatMap(within);
}

function within(step: Step): SkipTable[] {
  const own = step.kind === "each" && step.source.kind === "survivors" ? [step.source.skips] : [];
  return "body" in step ? [...own, ...step.body.flatMap(within)] : own;
}
