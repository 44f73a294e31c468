/** Seeded databases with hubs, whose rows are long and shared, and still small enough for the oracle. */
import { generator } from "./generator.js";
import { range } from "./range.js";
import type { Database, TestQuery, Value } from "./scenario.js";

/** The elements of each sort. The runtime takes a row of more than 64 for a long one. */
const SIZE = 76;
const LONG = 66;

/**
 * Each sort has three hubs, the same in every relation, so that joins meet at them. Between two
 * columns there is mostly a hub with nearly every element, and often a smaller one. Those rows come
 * first, so `keepKeys` leaves a long one; a sparse random relation follows.
 */
export function hubDatabase(
  { schema, optional }: Pick<TestQuery, "schema" | "optional">,
  seed: number,
): Database {
  const random = generator(seed);
  const pick = <T>(items: readonly T[]): T => items[random(items.length)]!;
  const some = (count: number): number[] =>
    range(SIZE)
      .map((element) => ({ element, lot: random(2 ** 20) }))
      .sort((a, b) => a.lot - b.lot)
      .slice(0, count)
      .map(({ element }) => element);

  const sorts = [...new Set(Object.values(schema).flat())];
  // The formulas' constants are small numbers, so one of those is a hub.
  const hubs = new Map(sorts.map((sort) => [sort, [random(3), ...some(2)]]));
  const hasText = random(3) === 0;
  const valueOf = (sort: string, element: number): Value =>
    hasText && sort !== "User" && element > 40 ? `e${element}` : element;

  function rowsOf(name: string): (Value | null)[][] {
    const columns = schema[name]!;
    if (columns.length < 2) {
      const rows = some(pick([3, 38, 70])).map((each) => columns.map((s) => valueOf(s, each)));
      return columns.length === 0 ? rows.slice(0, random(2)) : rows;
    }
    const loose = (sort: string, at: number): Value | null =>
      optional?.[name]?.includes(at) && random(6) === 0
        ? null
        : valueOf(sort, random(4) === 0 ? pick(hubs.get(sort)!) : random(SIZE));
    const star = (center: number, rim: number, size: number): (Value | null)[][] => {
      const hub = pick(hubs.get(columns[center]!)!);
      return some(size).map((leaf) =>
        columns.map((sort, at) =>
          at === center || at === rim ? valueOf(sort, at === rim ? leaf : hub) : loose(sort, at),
        ),
      );
    };
    const stars = (odds: number, size: () => number): (Value | null)[][] =>
      range(columns.length).flatMap((center) =>
        range(columns.length).flatMap((rim) =>
          center !== rim && random(4) < odds ? star(center, rim, size()) : [],
        ),
      );
    return [
      ...stars(3, () => LONG + random(SIZE - LONG - 2)),
      ...stars(2, () => 5 + random(SIZE - 5)),
      ...range(random(SIZE)).map(() => columns.map(loose)),
    ];
  }
  return { db: Object.fromEntries(Object.keys(schema).map((name) => [name, rowsOf(name)])) };
}
