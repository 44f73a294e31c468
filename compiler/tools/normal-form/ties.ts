/**
 * Finds the balls that a formula confines a variable to. The formula is weakened to the distance
 * links that it implies, and each of their partitions must have the variable in a block with another.
 *
 *   A(y) & (E(x, y) | exists z. E(w, z) & E(z, y))   =>   y is within 1 of x, or within 2 of w
 */
import {
  keyOf,
  linksJoining,
  not,
  partition,
  radiusOf,
  TRUE,
  variablesOf,
  type Formula,
  type Variable,
} from "../../decompose/index.js";
import type { Builder } from "./builder.js";
import { largest, unite, type Balls } from "./local.js";

/** The conjuncts of one partition. */
type Links = readonly Formula[];

export class Ties {
  private readonly builder: Builder;
  private readonly known = new Map<string, Formula>();

  constructor(builder: Builder) {
    this.builder = builder;
  }

  /** Undefined if the variable may be far from all the others. */
  ballsOf(variable: Variable, local: Formula): Balls | undefined {
    const others = variablesOf(local).filter((other) => other !== variable);
    // On a tie the outermost center wins, which keeps nested radii from adding up.
    others.sort((a, b) => a.id - b.id);
    const partitions = this.partitionsOf(local);
    const nearest = partitions.map((links) => {
      const distances = others.map((other) => this.distance(other, variable, [links]));
      const least = Math.min(...distances);
      return [others[distances.indexOf(least)]!, least] as const;
    });
    const radius = largest(nearest.map(([, distance]) => distance));
    if (radius === Infinity) return undefined;
    const center = others.find((other) => this.distance(other, variable, partitions) <= radius);
    return unite(center === undefined ? nearest : [[center, radius]]);
  }

  private partitionsOf(local: Formula): Links[] {
    const { algebra } = this.builder;
    const links = this.linksOf(local);
    const partitions = algebra.budget.attempt(() => partition(algebra, links, variablesOf(links)));
    // With too many partitions, the links that hold in all of them still give a bound.
    return (partitions ?? [{ formula: links }]).map(({ formula }) => algebra.conjuncts(formula));
  }

  private distance(from: Variable, to: Variable, partitions: readonly Links[]): number {
    return largest(
      partitions.map((links) => {
        this.builder.effort.step(links.length);
        const path = linksJoining([from, to], links);
        return path?.reduce((sum, { relation }) => sum + radiusOf(relation), 0) ?? Infinity;
      }),
    );
  }

  /** Conjunctions and disjunctions of distance links, which the formula implies. */
  private linksOf(local: Formula): Formula {
    if (variablesOf(local).length <= 1) return TRUE;
    const key = keyOf(local);
    if (!this.known.has(key)) this.known.set(key, this.weaken(local));
    return this.known.get(key)!;
  }

  private weaken(local: Formula): Formula {
    const { algebra } = this.builder;
    switch (local.kind) {
      case "and":
      case "or":
        return algebra[local.kind](local.operands.map((f) => this.linksOf(f)));
      case "iff": {
        const sides = [local.left, local.right];
        const outcomes = [sides, sides.map((side) => not(side))];
        return algebra.or(outcomes.map((both) => algebra.and(both.map((f) => this.linksOf(f)))));
      }
      case "literal":
        return local.positive ? this.pairwise(local, () => radiusOf(local.relation)) : TRUE;
      case "exists": {
        if (!local.positive) return TRUE;
        const partitions = this.partitionsOf(local.cases[0]!);
        return this.pairwise(local, (from, to) => this.distance(from, to, partitions));
      }
    }
  }

  private pairwise(local: Formula, distance: (from: Variable, to: Variable) => number): Formula {
    const variables = variablesOf(local);
    const links = variables.flatMap((from, at) =>
      variables.slice(at + 1).flatMap((to) => {
        const radius = distance(from, to);
        return radius === Infinity ? [] : [this.builder.near(from, to, radius)];
      }),
    );
    return this.builder.algebra.and(links);
  }
}
