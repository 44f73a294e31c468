import { describe, expect, test } from "vitest";
import { LimitError } from "../../runtime/index.js";
import { assertIndex } from "../support/agree.js";
import { build } from "../support/build.js";
import { generator } from "../support/generator.js";
import { buildCounted, measure } from "../support/steps.js";
import { range } from "../support/range.js";
import { Reach } from "../support/reach.js";
import { share, sized } from "../support/share.js";

/** Node 0 joined both ways to each of the leaves. */
const star = (leaves) =>
  range(leaves).flatMap((leaf) => [
    [0, leaf + 1],
    [leaf + 1, 0],
  ]);

const falling = (n, k) => range(k).reduce((product, at) => product * BigInt(n - at), 1n);

describe("counting stays linear at any degree", () => {
  const counts = [
    ["E(w, x) & E(x, y) & E(y, z)", (d) => 2n * BigInt(d) ** 2n],
    ["E(c, x) & E(c, y) & E(c, z) & x != y & x != z & y != z", (d) => falling(d, 3)],
    [
      "E(c, v) & E(c, w) & E(c, x) & E(c, y) & E(c, z) & v != w & v != x & v != y & v != z & w != x & w != y & w != z & x != y & x != z & y != z",
      (d) => falling(d, 5),
    ],
    ["query q(x) := exists z, y. E(x, y) & E(y, z) & E(z, _) & z != 1", (d) => BigInt(d + 1)],
    ["T(x, y, z) & T(w, y, z) & E(z, v)", (d) => BigInt(d) ** 3n],
    ["E(x, y) & E(y, z) & x != z", (d) => falling(d, 2)],
    ["E(x, y) & E(y, z) & E(x, z)", () => 0n],
    ["E(x, y) & E(y, z) & x != z & !E(x, z) & E(z, w)", (d) => falling(d, 2)],
    ["E(x, z) & !exists y. E(x, y) & E(y, z)", (d) => BigInt(2 * d)],
  ];

  test.each(share(counts, 5))("%s", async (source, expected) => {
    const module = await buildCounted(source);
    const [small, large] = [1000, 8000].map((degree) => {
      const db = { E: star(degree), T: range(degree).map((leaf) => [leaf + 1, 0, 0]) };
      const counted = measure(() => module.count(db));
      expect(counted.result).toBe(expected(degree));
      return { count: counted.steps, prepare: measure(() => module.prepare(db)).steps };
    });
    expect(large.count).toBeLessThan(10 * small.count);
    expect(large.prepare).toBeLessThan(10 * small.prepare);
  });
});

describe("maxEntries", () => {
  // A filter on all three variables leaves nothing to share.
  const source = "!exists z. E(x, z) & E(y, z) & (x < y | x < z)";
  const db = { E: range(3000).map((leaf) => [leaf + 1, 0]) };

  test.each(["prepare", "count"])("%s names the subformula and the hub", async (entry) => {
    const run = (await build(source))[entry];
    expect(() => run(db, { maxEntries: 10_000 })).toThrow(LimitError);
    expect(() => run(db, { maxEntries: 10_000 })).toThrow(
      /exists z\. .*E\(y, z\).* 10000 entries.* degree is 3000, at the Element 0/,
    );
  });

  test("says what to do, and blames no hub where there is none", async () => {
    const module = await build("dist[E](x, y) <= 1000000");
    const path = { E: range(3000).map((x) => [x, x + 1]) };
    expect(() => module.prepare(path, { maxEntries: 10_000 })).toThrow(
      /dist.*No degree is above 2, so the cause is how many steps it spans.*`lazy query`/,
    );
  });

  test("stops early", async () => {
    const module = await buildCounted(source);
    const { steps } = measure(() =>
      expect(() => module.prepare(db, { maxEntries: 10_000 })).toThrow(),
    );
    expect(steps).toBeLessThan(3000 * 3000 * 0.1);
  });

  test("is not spent on what can be tested in place", async () => {
    const module = await build("E(x, z) & !exists y. E(x, y) & E(y, z)");
    expect(module.prepare({ E: star(500) }, { maxEntries: 1000 }).count()).toBe(1000n);
  });
});

describe("rows long enough for radix tries and skip tables", () => {
  const n = 150;
  const random = generator(3);
  /** A few nodes kill long stretches, every second node, or nearly everything. */
  const killer = () =>
    range(8).flatMap((x) => {
      const [from, to, phase] = [random(n / 2), n - random(n / 3), random(2)];
      const kills = [
        (y) => y >= from && y < to,
        (y) => y % 2 === phase,
        () => random(40) > 0,
        () => random(12) === 0,
      ][x % 4];
      return range(n).flatMap((y) => (kills(y) ? [[x, y]] : []));
    });
  const db = { A: range(8), B: range(n).filter(() => random(10) > 0), E: killer(), F: killer() };
  const [E, F] = [db.E, db.F].map((rows) => {
    const set = new Set(rows.map(String));
    return (x, y) => set.has(`${x},${y}`);
  });
  const universe = db.A.flatMap((x) => db.A.flatMap((y) => db.B.map((z) => [x, y, z])));
  const alive = (x, y, z) => !E(x, z) && !F(y, z);

  const formulas = [
    ["B(z) & !E(x, z) & !F(y, z)", alive],
    ["B(z) & E(x, z) & !F(y, z)", (x, y, z) => E(x, z) && !F(y, z)],
    ["B(z) & (E(x, z) <-> F(y, z))", (x, y, z) => E(x, z) === F(y, z)],
    [
      "B(z) & !E(x, z) & exists<=3 w. B(w) & !E(x, w) & !F(y, w)",
      (x, y, z) => !E(x, z) && db.B.filter((w) => alive(x, y, w)).length <= 3,
    ],
  ];

  test.each(share(formulas, 4))("%s", async (formula, holds) => {
    const module = await build(`query q(x, y, z) := A(x) & A(y) & ${formula} order by x`);
    const expected = universe.filter((tuple) => holds(...tuple));
    expect(expected.length).toBeGreaterThan(0);
    for (const epsilon of [0.1, 1])
      assertIndex(module.prepare(db, { epsilon }), expected, universe, true, sized(100, Infinity));
  });

  test("two killers share one skip table, and it jumps", async () => {
    const module = await build("A(x) & A(y) & B(z) & !E(x, z) & !F(y, z) order by x");
    const reach = new Reach();
    await reach.watch(async () => [...module.prepare(db)]);
    expect(reach).toEqual({ skipTables: 1, severalKillers: 1, radixTries: 1 });
  });
});

test.each([
  ["E(x, y) & E(y, z) & E(x, z)", () => true],
  ["E(x, y) & E(y, z) & E(x, z) & y < z", (y, z) => y < z],
])("an intersection through a hub finds the same tuples: %s", async (source, allows) => {
  const random = generator(5);
  const E = [...star(400), ...range(900).map(() => [random(450), random(450)])].map((row) =>
    row.map((node) => (node + 200) % 450),
  );
  const rows = range(450).map((x) => new Set(E.filter(([from]) => from === x).map(([, y]) => y)));
  const expected = rows.flatMap((row, x) =>
    [...row].flatMap((y) =>
      [...rows[y]].filter((z) => row.has(z) && allows(y, z)).map((z) => [x, y, z]),
    ),
  );
  const module = await build(source);
  expect(module.count({ E })).toBe(BigInt(expected.length));
  assertIndex(module.prepare({ E }), expected, expected, false, sized(100, Infinity));
});
