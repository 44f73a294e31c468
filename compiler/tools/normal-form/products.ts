/**
 * Feferman–Vaught for two sides: what a quantifier must keep inside, and what can move outside it.
 * Each side stands as one variable and its pieces as colors, which the middle end then separates.
 *
 *   R(y) & (A(x) | B(y))   =>   A(x) × R(y),   !A(x) × (R(y) & B(y))
 */
import {
  branch,
  caseOf,
  childrenOf,
  isConnective,
  isFalse,
  isOver,
  keyOf,
  literal,
  not,
  MOST_CASES,
  piecesOf,
  separate,
  signed,
  type Algebra,
  type Case,
  type Formula,
  type Relation,
  type Variable,
} from "../../decompose/index.js";
import type { Builder } from "./builder.js";
import { TooLarge } from "./effort.js";

export type Side = "inside" | "outside";

export type Product = Readonly<Record<Side, Formula>>;

/** Undefined for a connective with pieces on both sides. */
export type Sides = (formula: Formula) => Side | undefined;

const sort = { name: "Side", type: "element" } as const;

/**
 * Products whose union is the formula. To count witnesses, no two may hold of the same outside, so
 * for a `least` above 1 only pieces of the outside are branched on.
 */
export function productsOf(
  builder: Builder,
  formula: Formula,
  sideOf: Sides,
  least: number,
): Product[] {
  const { algebra } = builder;
  const outside = algebra.relations.variable("outside", sort);
  const inside = algebra.relations.variable("inside", sort);
  const outline = new Outline(builder, { inside, outside }, sideOf);
  const drawn = outline.draw(formula);
  const cases = algebra.budget.attempt(() =>
    least === 1
      ? separate(algebra, { blocks: [[outside], [inside]], formula: drawn })
      : separateByOutside(algebra, drawn, outside, inside),
  );
  if (cases === undefined) throw new TooLarge(`needs a split into more than ${MOST_CASES} cases`);

  const products = cases
    .map(({ factors }) => factors.map((factor) => outline.fill(factor.formula)))
    .filter((factors) => !factors.some(isFalse))
    .map(([outside, inside]) => ({ outside: outside!, inside: inside! }));
  return merge(builder, merge(builder, products, "outside"), "inside");
}

function separateByOutside(
  algebra: Algebra,
  formula: Formula,
  outside: Variable,
  inside: Variable,
): Case[] {
  const leaves = branch(algebra, formula, (conjuncts) =>
    conjuncts
      .filter(isConnective)
      .flatMap((f) => piecesOf(f))
      .find((piece) => isOver(piece, [outside])),
  );
  return leaves.map((leaf) => caseOf(algebra, leaf, [outside, inside]));
}

/** Makes one product of those that agree on a side. */
export function merge(builder: Builder, products: readonly Product[], same: Side): Product[] {
  const other = same === "inside" ? "outside" : "inside";
  const merged = new Map<string, Product>();
  for (const product of products) {
    const key = keyOf(product[same]);
    const earlier = merged.get(key)?.[other];
    merged.set(key, {
      ...product,
      [other]: earlier ? builder.or([earlier, product[other]]) : product[other],
    });
  }
  return [...merged.values()];
}

/** Replaces the pieces of each side by colors, and back. */
class Outline {
  private readonly colors = new Map<string, Formula>();
  private readonly pieces = new Map<Relation, Formula>();
  private readonly builder: Builder;
  private readonly variables: Readonly<Record<Side, Variable>>;
  private readonly sideOf: Sides;

  constructor(builder: Builder, variables: Readonly<Record<Side, Variable>>, sideOf: Sides) {
    this.builder = builder;
    this.variables = variables;
    this.sideOf = sideOf;
  }

  draw(formula: Formula): Formula {
    const { algebra } = this.builder;
    const side = this.sideOf(formula);
    if (isConnective(formula) && childrenOf(formula).length === 0) return formula;
    if (side !== undefined) return this.colors.get(keyOf(formula)) ?? this.newColor(formula, side);
    // The first piece is branched on first, and an outside one leaves the insides simplest.
    const rank = (f: Formula): number => ["outside", undefined, "inside"].indexOf(this.sideOf(f));
    const operands = childrenOf(formula)
      .toSorted((a, b) => rank(a) - rank(b))
      .map((f) => this.draw(f));
    if (formula.kind === "iff") return algebra.iff(operands[0]!, operands[1]!);
    return formula.kind === "and" ? algebra.and(operands) : algebra.or(operands);
  }

  fill(outline: Formula): Formula {
    const { builder } = this;
    if (outline.kind !== "literal") return builder.rebuild(outline, (f) => this.fill(f));
    const piece = this.pieces.get(outline.relation);
    return piece ? signed(piece, outline.positive) : this.fill(builder.algebra.unfold(outline)!);
  }

  private newColor(piece: Formula, side: Side): Formula {
    // The space keeps the name apart from the user's.
    const name = `piece ${this.pieces.size}`;
    const columns = [{ name: undefined, sort }];
    const relation = this.builder.algebra.relations.input({ name, columns, declared: false });
    const color = literal(relation, [this.variables[side]]);
    this.pieces.set(relation, piece);
    this.colors.set(keyOf(piece), color).set(keyOf(not(piece)), not(color));
    return color;
  }
}
