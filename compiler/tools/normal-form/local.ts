/**
 * Normal forms, as formulas of the middle end. Three things are narrower here:
 *
 * - every quantifier is bounded: `exists y. (dist(x1, y) <= r1 | ...) & body`, with no sentence inside;
 * - a derived relation is a color, whose definition is local, or a basic local sentence;
 * - a `near` relation that lists no relations follows all of them, as `dist` without brackets does.
 */
import {
  childrenOf,
  memoize,
  radiusOf,
  type Formula,
  type Literal,
  type Quantifier,
  type Variable,
} from "../../decompose/index.js";

/** A union of balls: the radius around each center. */
export type Balls = ReadonlyMap<Variable, number>;

/** What a derived relation is for. `property` is a local formula with one free variable. */
export type Role = Readonly<
  | { kind: "def"; name: string }
  // `count` elements with the property, more than 2·radius apart: anywhere, or in some balls.
  | { kind: "sentence" | "nearby"; count: number; radius: number; property: Literal }
  // An element with the property that has `count` such within the radius, itself included.
  | { kind: "cluster"; count: number; radius: number; property: Literal }
>;

export function partsOf({ cases }: Quantifier): { guard: Formula; balls: Balls; body: Formula } {
  const [guard, body] = childrenOf(cases[0]!) as [Formula, Formula];
  const links = childrenOf(guard) as readonly Literal[];
  const balls = new Map(links.map(({ relation, args }) => [args[0]!, radiusOf(relation)]));
  return { guard, balls, body };
}

export function unite(balls: Iterable<readonly [Variable, number]>): Balls {
  const union = new Map<Variable, number>();
  for (const [center, radius] of balls) union.set(center, Math.max(radius, union.get(center) ?? 0));
  return union;
}

export const widen = (balls: Balls, margin: number): Balls =>
  new Map([...balls].map(([center, radius]) => [center, radius + margin]));

export const largest = (numbers: Iterable<number>): number =>
  [...numbers].reduce((most, each) => Math.max(most, each), 0);

export const hasSentence: (formula: Formula) => boolean = memoize((formula) =>
  formula.kind === "literal" ? formula.args.length === 0 : childrenOf(formula).some(hasSentence),
);

/** Subformulas, not counting those of derived relations. */
export const sizeOf: (formula: Formula) => number = memoize((formula) =>
  childrenOf(formula).reduce((sum, child) => sum + sizeOf(child), 1),
);

/** Atoms with defs expanded, which is what the front end limits. */
export const atomsOf: (formula: Formula) => number = memoize((formula) => {
  if (formula.kind !== "literal")
    return childrenOf(formula).reduce((sum, child) => sum + atomsOf(child), 0);
  return formula.relation.kind === "derived" ? atomsOf(formula.relation.body) : 1;
});
