/** Seeded inputs on which radii matter: formulas with far witnesses, and long, thin databases. */
import fc from "fast-check";
import type { Query } from "../../compiler/check/query.js";
import type { Database, Value } from "../support/scenario.js";

/** Gives whole numbers below a bound. */
export type Dice = (below: number) => number;

export function dice(seed: number): Dice {
  let rolls: number[] = [];
  let batch = 0;
  return (below) => {
    if (rolls.length === 0)
      rolls = fc.sample(fc.noBias(fc.nat()), { seed: seed * 7919 + batch++, numRuns: 500 });
    return rolls.pop()! % below;
  };
}

const pick = <T>(roll: Dice, items: readonly T[]): T => items[roll(items.length)]!;

export type FormulaOptions = Readonly<{
  free: number;
  depth: number;
  atoms: number;
  counting?: boolean;
}>;

/** A query of exactly this quantifier depth, each of whose atoms speaks of the innermost variable. */
export function randomQuery(roll: Dice, { free, depth, atoms, counting }: FormulaOptions): string {
  function atom(scope: readonly string[]): string {
    const own = scope.at(-1)!;
    const other = pick(roll, scope.slice(0, -1)) ?? own;
    const colors = [`A(${own})`, `B(${own})`];
    const links = [
      `E(${own}, ${other})`,
      `E(${other}, ${own})`,
      `F(${other}, ${own})`,
      `${own} = ${other}`,
      `dist(${own}, ${other}) <= 2`,
    ];
    return (
      pick(roll, ["", "!"]) + `(${pick(roll, other === own ? colors : [...colors, ...links])})`
    );
  }

  function formula(scope: readonly string[], depth: number, atoms: number): string {
    if (depth > 0 && (scope.length === 0 || atoms === 1 || roll(3) > 0)) {
      const variable = `v${scope.length}`;
      const quantifier = pick(roll, [
        "exists",
        "forall",
        ...(counting ? ["exists>=2", "exists=1", "exists>=3"] : []),
      ]);
      return `(${quantifier} ${variable}. ${formula([...scope, variable], depth - 1, atoms)})`;
    }
    if (atoms === 1) return atom(scope);
    const left = 1 + roll(depth > 0 ? Math.ceil((atoms - 1) / 2) : atoms - 1);
    const connective = pick(roll, ["&", "&", "&", "|", "|", "->", "<->"]);
    return `(${formula(scope, 0, left)} ${connective} ${formula(scope, depth, atoms - left)})`;
  }

  const head = ["x", "y", "z"].slice(0, free);
  return `query q(${head.join(", ")}) := ${formula(head, depth, atoms)}`;
}

/**
 * Paths and cycles, in several components. Each color is on very few elements, which lie close
 * together, or on all but those: the counts of scattered witnesses then stay near their thresholds.
 */
export function sparseDatabase(roll: Dice, { relations }: Query, size: number): Database {
  const db: Record<string, Value[][]> = Object.fromEntries(relations.map(({ name }) => [name, []]));
  const all = Array.from({ length: size }, (_, element) => element);
  const links = relations.filter(({ columns }) => columns.length > 1);
  const join = (a: number, b: number): void => {
    for (const { name, columns } of links.length === 0
      ? []
      : [pick(roll, links), ...(roll(4) ? [] : links)]) {
      const ends = roll(2) ? [a, b] : [b, a];
      db[name]!.push(columns.map((_, at) => ends[at] ?? pick(roll, [a, b, size + a])));
    }
  };
  const typicalLength = pick(roll, [4, 12, size, 4 * size]);
  let start = 0;
  for (const element of all) {
    if (element < size - 1 && roll(typicalLength) > 0) {
      join(element, element + 1);
    } else {
      if (roll(3) === 0) join(element, start);
      start = element + 1;
    }
  }

  const focus = roll(size);
  for (const { name, columns } of relations) {
    if (columns.length === 0 && roll(2)) db[name]!.push([]);
    if (columns.length !== 1) continue;
    const width = pick(roll, [3, 6, 12, size]);
    const few = Array.from({ length: roll(6) }, () => (focus + roll(width)) % size);
    db[name] = (roll(3) ? few : all.filter((element) => !few.includes(element))).map((e) => [e]);
  }
  return { db };
}
