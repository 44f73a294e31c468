/** Upper bounds in the number of elements n and the degree d, up to a constant factor. */

/** The exponents of n and of d. */
export type Monomial = Readonly<{ n: number; d: number }>;

/** A sum in which no term dominates another, highest power of n first. Zero has no terms. */
export type Cost = readonly Monomial[];

export const ZERO: Cost = [];
export const ONE: Cost = [{ n: 0, d: 0 }];
export const N: Cost = [{ n: 1, d: 0 }];

export const degreeTo = (exponent: number): Cost => [{ n: 0, d: exponent }];

/** As d is at most n, n² dominates n·d. */
const dominates = (a: Monomial, b: Monomial): boolean => a.n >= b.n && a.n + a.d >= b.n + b.d;

export function sum(costs: readonly Cost[]): Cost {
  const kept: Monomial[] = [];
  for (const term of costs.flat().sort((a, b) => b.n - a.n || b.d - a.d)) {
    if (!kept.some((other) => dominates(other, term))) kept.push(term);
  }
  return kept;
}

export function product(costs: readonly Cost[]): Cost {
  return costs.reduce(
    (left, right) => sum(left.map((a) => right.map((b) => ({ n: a.n + b.n, d: a.d + b.d })))),
    ONE,
  );
}

/** Orders costs by how they grow where the degree is low: by the power of n, then by that of d. */
export function compare([a]: Cost, [b]: Cost): number {
  if (a === undefined || b === undefined) return Number(b === undefined) - Number(a === undefined);
  return a.n - b.n || a.d - b.d;
}

/** The best of several bounds that all hold. */
export const least = (...costs: Cost[]): Cost => costs.toSorted(compare)[0]!;

/** Such as `O(n^2 + n·d^3)`. */
export function printCost(cost: Cost): string {
  const power = (base: string, exponent: number): string[] =>
    exponent === 0 ? [] : [exponent === 1 ? base : `${base}^${exponent}`];
  const terms = cost.map(({ n, d }) => [...power("n", n), ...power("d", d)].join("·") || "1");
  return `O(${terms.join(" + ") || "1"})`;
}
