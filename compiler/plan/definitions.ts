/** How a derived table is defined, once it is known which others it reads. */
import { allOf, mentions, split } from "../decompose/formula.js";
import type { Formula, Literal, Quantifier, Relation, Variable } from "../decompose/formula.js";
import type { Component } from "../decompose/terms.js";
import type { Path } from "./paths.js";

/** A join whose `hidden` variables are quantified away. As in Datalog, a table is a union of rules. */
export type Rule = Readonly<{
  items: readonly Formula[];
  hidden: readonly Variable[];
  /** One more conjunct: `exists>=c` over these two links, one to each variable of the head. */
  overlap?: Readonly<{ formula: Quantifier; links: readonly Literal[] }>;
}>;

/** With hidden variables, its tuples are counted as they stream by. `prepare` may store them too. */
export type Factor = Component & Rule & Readonly<{ prepared?: Relation | undefined }>;

export type Definition = Readonly<
  { rules: readonly Rule[] } | { paths: readonly Path[]; strands: readonly Path[] }
>;

export type Definitions = ReadonlyMap<Relation, Definition>;

export const isConstant = (f: Formula): f is Literal & { relation: { kind: "constant" } } =>
  f.kind === "literal" &&
  f.positive &&
  f.relation.kind === "constant" &&
  f.relation.operator === "=";

/** What a rule says of its head. Each quantifier is as narrow as it can be. */
export function formulaOf({ items, hidden, overlap }: Rule): Formula {
  const quantified = hidden.reduceRight((conjuncts, variable) => {
    const [inside, outside] = split(conjuncts, (f) => mentions(f, variable));
    const cases = [allOf(inside)];
    return [...outside, { kind: "exists", positive: true, least: 1, variable, cases } as const];
  }, items);
  return allOf(overlap ? [...quantified, overlap.formula] : quantified);
}
