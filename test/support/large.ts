/**
 * Random queries on databases of about a hundred elements. The runtime builds a skip table only for
 * rows of more than 32 ids and a radix trie for more than 64, so small databases reach neither.
 */
import fc from "fast-check";
import { compareValues } from "./evaluate.js";
import { generator } from "./generator.js";
import { scenario, type ScenarioOptions } from "./random.js";
import { range } from "./range.js";
import { free, parts, termsOf } from "./scenario.js";
import type { Database, Formula, Scenario, Schema, TestQuery, Value } from "./scenario.js";
import { styles, toSource } from "./to-source.js";

type Random = ReturnType<typeof generator>;

/** The most elements of each sort. */
type Sizes = Readonly<Record<string, number>>;

/** Past 128 ids a radix trie can have a second level. */
const MANY = 140;
const FEW = 5;

export type LargeOptions = ScenarioOptions &
  Readonly<{
    /** The most assignments that the plain evaluator may have to try for one subformula. */
    effort?: number;
  }>;

/** The same seed gives the same scenarios, each with two databases. */
export function largeScenarios(options: LargeOptions, count: number, seed: number): Scenario[] {
  const { effort = FEW * MANY * MANY } = options;
  const random = generator(seed);
  const scenarios: Scenario[] = [];
  while (scenarios.length < count) {
    const [drawn] = fc.sample(scenario(options), { numRuns: 1, seed: random(2 ** 31) });
    const query = withKillers(drawn!, random);
    const affordable = sizings(query.schema).filter((sizes) => cost(query, sizes) <= effort);
    if (affordable.length === 0 || !parts(query.formula).some(isLink)) continue;
    const databases = range(2).map(() => database(query, pick(affordable, random), random));
    scenarios.push({ ...query, source: toSource(query, random(styles)), databases });
  }
  return scenarios;
}

const pick = <T>(choices: readonly T[], random: Random): T => choices[random(choices.length)]!;

/** A query without a link would never look at a row. */
const isLink = (each: Formula): boolean =>
  ["atom", "call", "distance"].includes(each.kind) && free(each).length > 1;

/** Adds up to two negated atoms between head variables, which is what skip tables serve. */
function withKillers(query: Scenario, random: Random): Scenario {
  const atoms = Object.entries(query.schema).flatMap(([name, columns]) =>
    columns
      .reduce<TestQuery["head"][]>(
        (lists, sort) =>
          lists.flatMap((list) =>
            query.head.filter((each) => each.sort === sort).map((each) => [...list, each]),
          ),
        [[]],
      )
      .filter((args) => args.length > 1 && new Set(args).size === args.length)
      .map((args): Formula => ({ kind: "atom", name, args })),
  );
  const formula = range(atoms.length === 0 ? 0 : random(3)).reduce<Formula>(
    (left) => ({ kind: "and", left, right: { kind: "not", operand: pick(atoms, random) } }),
    query.formula,
  );
  return { ...query, formula };
}

/** Every way to make at least one sort large. A small one leaves room for more variables. */
function sizings(schema: Schema): Sizes[] {
  return [...new Set(Object.values(schema).flat())]
    .reduce<Sizes[]>(
      (all, sort) => all.flatMap((sizes) => [MANY, FEW].map((n) => ({ ...sizes, [sort]: n }))),
      [{}],
    )
    .filter((sizes) => Object.values(sizes).includes(MANY));
}

/** The most assignments to the head, or to the free variables of any subformula. */
function cost({ head, formula, definitions }: TestQuery, sizes: Sizes): number {
  const assignments = (each: Formula): number => {
    const terms = parts(each).flatMap(termsOf);
    const sizeOf = (name: string): number =>
      Math.max(
        ...terms.map((t) => (t.kind === "variable" && t.name === name ? sizes[t.sort]! : 1)),
      );
    return free(each).reduce((product, name) => product * sizeOf(name), 1);
  };
  const subformulas = [formula, ...definitions.map(({ body }) => body)].flatMap(parts);
  const tuples = head.reduce((product, { sort }) => product * sizes[sort]!, 1);
  return Math.max(tuples, ...subformulas.map(assignments));
}

/** Ascending values. Each kind has small whole numbers, which are the formulas' constants. */
function valuesOf(sort: string, most: number, random: Random): Value[] {
  const kinds: ((at: number) => Value)[] = [
    (at) => at,
    (at) => at,
    (at) => (at < 3 ? at : 3 * at),
    (at) => (at < 3 ? at : at * 1000.5 - 9000),
    ...(sort === "User" ? [] : [(at: number) => (at < 3 ? at : at === 3 ? "a" : `v${at}`)]),
  ];
  return range(most - random(most / 3))
    .map(pick(kinds, random))
    .sort(compareValues);
}

/** A long row: full, nearly full, unbroken, broken once, every second value, or a random half. */
function longRow(values: readonly Value[], random: Random): Value[] {
  const n = values.length;
  const [from, to, phase] = [random(n / 3), n - random(n / 3), random(2)];
  const shapes: ((at: number) => boolean)[] = [
    () => true,
    () => random(30) > 0,
    (at) => at !== from && at !== to,
    (at) => at >= from && at < to,
    (at) => at < from || at >= from + n / 4,
    (at) => at % 2 === phase,
    () => random(2) === 0,
  ];
  const keeps = pick(shapes, random);
  return values.filter((_, at) => keeps(at));
}

/** Each relation is a few scattered tuples, and long rows at hubs that all the relations share. */
function database({ schema, optional }: TestQuery, sizes: Sizes, random: Random): Database {
  const sorts = Object.keys(sizes);
  const values = new Map(sorts.map((sort) => [sort, valuesOf(sort, sizes[sort]!, random)]));
  const any = (sort: string): Value => pick(values.get(sort)!, random);
  const hubs = new Map(sorts.map((sort) => [sort, [random(3), any(sort), any(sort)]]));

  const rowsOf = (columns: readonly string[]): Value[][] => {
    if (columns.length === 0) return random(2) === 0 ? [] : [[]];
    const scattered = range(random(columns.length === 1 ? 4 : 60)).map(() => columns.map(any));
    const long = range(columns.length === 1 ? 1 : 3 + random(4)).flatMap(() => {
      const large = range(columns.length).filter((at) => sizes[columns[at]!] === MANY);
      const along = large.length > 0 ? pick(large, random) : 0;
      const hub = columns.map((sort) => pick(hubs.get(sort)!, random));
      return longRow(values.get(columns[along]!)!, random).map((value) => hub.with(along, value));
    });
    // Ids may follow the order in which values first appear, and then this order breaks the rows.
    return random(2) === 0 ? [...long, ...scattered] : [...scattered, ...long.reverse()];
  };
  const withGaps = (name: string): Database["db"][string] =>
    rowsOf(schema[name]!).map((row) =>
      row.map((value, at) => (optional?.[name]?.includes(at) && random(50) === 0 ? null : value)),
    );
  const db = Object.fromEntries(Object.keys(schema).map((name) => [name, withGaps(name)]));
  return { db, epsilon: pick([0.1, 0.5, 1], random) };
}
