import { describe, expect, test } from "vitest";
import { listed } from "../support/agree.js";
import { build } from "../support/build.js";
import { buildCounted, measure } from "../support/steps.js";
import { range } from "../support/range.js";
import { longTest, sized } from "../support/share.js";

function kings(k) {
  const pairs = range(k).flatMap((b) =>
    range(b).map((a) => `k${a} != k${b} & !Adjacent(k${a}, k${b})`),
  );
  return pairs.join(" & ");
}

function board(n) {
  const squares = range(n * n);
  const near = (a) =>
    [-n - 1, -n, -n + 1, -1, 1, n - 1, n, n + 1]
      .map((step) => a + step)
      .filter((b) => b >= 0 && b < n * n && Math.abs((a % n) - (b % n)) <= 1);
  return { Adjacent: squares.flatMap((a) => near(a).map((b) => [a, b])) };
}

/** Ordered placements of k kings, one by one. */
function placements(n, k, placed = []) {
  if (placed.length === k) return 1;
  const apart = (a, b) =>
    Math.abs((a % n) - (b % n)) > 1 || Math.abs(Math.floor(a / n) - Math.floor(b / n)) > 1;
  return range(n * n)
    .filter((square) => placed.every((other) => apart(square, other)))
    .reduce((sum, square) => sum + placements(n, k, [...placed, square]), 0);
}

describe("kings", () => {
  test.each([[2, 8], [3, 6], [4, 3], [4, 5], ...sized([], [[5, 5]])])(
    "%i on a board of %i agree with placing them one by one",
    async (k, n) => {
      const module = await build(kings(k));
      expect(module.lapses).toEqual([]);
      expect(module.count(board(n))).toBe(BigInt(placements(n, k)));
      if (k < 5) expect(listed(module.prepare(board(n)))).toHaveLength(placements(n, k));
    },
  );
});

describe("past 2^53", () => {
  const n = 10_000n;
  const db = { A: range(10_000), E: range(10_000).map((x) => [x, (x + 1) % 10_000]) };
  const source = "query q(a, b, c, d, e) := A(a) & A(b) & A(c) & A(d) & A(e) & !E(d, e) order by a";

  test("count, at, rank, slice and given are exact", async () => {
    const index = (await build(source)).prepare(db);
    expect(index.count()).toBe(n ** 4n * (n - 1n));
    const position = ((9999n * n + 1234n) * n + 5678n) * n * (n - 1n) + 7n * (n - 1n) + 7n;
    expect(index.at(position)).toEqual([9999, 1234, 5678, 7, 7]);
    expect(index.rank(9999, 1234, 5678, 7, 9)).toBe(position + 1n);
    expect([...index.slice(position, position + 2n)].map((answer) => answer[4])).toEqual([7, 9]);
    expect(index.at(-1)).toEqual([9999, 9999, 9999, 9999, 9999]);
    expect(index.given(3).count()).toBe(n ** 3n * (n - 1n));
    const sample = index.sample(50, { seed: 1 });
    expect(new Set(sample.map(String)).size).toBe(50);
    expect(sample.filter(([, , , d, e]) => e === (d + 1) % 10_000)).toEqual([]);
    expect(sample.filter((answer) => index.test(...answer))).toHaveLength(50);
    // The draws cover the whole range, in the high digits of a position and in the low ones.
    for (const column of range(5)) {
      const values = sample.map((answer) => answer[column]);
      expect([Math.min(...values) < 2000, Math.max(...values) >= 8000]).toEqual([true, true]);
    }
  });

  test("so are the weights of a hub", async () => {
    const module = await build(
      "E(c, v) & E(c, w) & E(c, x) & E(c, y) & E(c, z) & F(u, c) order by u",
    );
    const index = module.prepare({
      E: range(9001).map((leaf) => [0, leaf]),
      F: range(3).map((u) => [u, 0]),
    });
    expect(index.count()).toBe(3n * 9001n ** 5n);
    expect(index.at(2n * 9001n ** 5n + 1n)).toEqual([0, 0, 0, 0, 0, 1, 2]);
  });
});

describe("positions behave as an array's do", () => {
  const numbers = async () => (await build("A(x) order by x")).prepare({ A: range(5) });

  test("at", async () => {
    const index = await numbers();
    for (const position of [0, 4, 5, -1, -5, -6, 1.9, -0.5, Infinity, -Infinity]) {
      expect(index.at(position)?.[0]).toBe(range(5).at(position));
    }
    expect(() => index.at(NaN)).toThrow(/position must be a number or a bigint, found NaN/);
  });

  test("slice", async () => {
    const index = await numbers();
    const ends = [undefined, 0, 2, 5, 9, -2, -9, Infinity, -Infinity];
    for (const start of ends) {
      for (const end of ends)
        expect([...index.slice(start, end)].flat()).toEqual(range(5).slice(start, end));
    }
    const page = index.slice(1n, 3n);
    expect([[...page], [...page]].flat(2)).toEqual([1, 2, 1, 2]);
  });
});

describe("sample", () => {
  // Two cases of unequal size, over prefixes of unequal weight.
  const source = "E(x, y) | A(x) & A(y) & x < y";
  const db = {
    A: range(5),
    E: [
      [9, 9],
      [9, 0],
      [0, 1],
    ],
  };

  test("is uniform over pairs of draws", async () => {
    const index = (await build(source)).prepare(db);
    const seen = new Map();
    const [draws, cells] = [26_400, 12 * 11];
    for (let seed = 0; seed < draws; seed++) {
      const key = String(index.sample(2, { seed }));
      seen.set(key, (seen.get(key) ?? 0) + 1);
    }
    expect(seen.size).toBe(cells);
    const mean = draws / cells;
    const chiSquare = [...seen.values()].reduce(
      (sum, count) => sum + (count - mean) ** 2 / mean,
      0,
    );
    // The 0.1% and 99.9% points for 131 degrees of freedom.
    expect(chiSquare).toBeGreaterThan(86);
    expect(chiSquare).toBeLessThan(187);
  });

  test("has no repeats, follows its seed, and ends when answers run out", async () => {
    const module = await build(source);
    const index = module.prepare(db);
    expect(index.sample(1e9).map(String).sort()).toEqual([...index].map(String).sort());
    expect(index.sample(12, { seed: "a" })).toEqual(index.sample(12, { seed: "a" }));
    expect(index.sample(12, { seed: "a" })).not.toEqual(index.sample(12, { seed: "b" }));
    expect(module.prepare({ A: [], E: [] }).sample(3)).toEqual([]);
    for (const size of [-1, 1.5, NaN]) expect(() => index.sample(size)).toThrow(/whole number/);
  });
});

describe("given", () => {
  const source = "query q(x, y) := A(x) & A(y) & !E(x, y) order by y";
  const db = { A: range(3), E: [[1, 2]] };

  test("nests, and is empty for a value outside the domain", async () => {
    const index = (await build(source)).prepare(db);
    expect([...index.given(2).given(0)]).toEqual([[0, 2]]);
    expect([...index.given()]).toEqual([...index]);
    for (const none of [index.given("2"), index.given(2, 1), index.given(7).given(0)]) {
      expect([none.count(), [...none], listed(none), none.at(0), none.sample(1)]).toEqual([
        0n,
        [],
        [],
        undefined,
        [],
      ]);
      expect(none.test(0, 2)).toBe(false);
    }
    expect(() => index.given(1, 1, 1)).toThrow(/at most 2 values/);
  });

  test("needs order by", async () => {
    const index = (await build("A(x)")).prepare(db);
    expect(() => index.given(1)).toThrow(/order by/);
  });

  longTest("at, rank and given cost about the same among many more answers", async () => {
    const module = await buildCounted(source);
    const [small, large] = [1000, 32_000].map((n) => {
      const index = module.prepare({ A: range(n), E: range(n).map((x) => [x, (x * 7) % n]) });
      const first = measure(() =>
        index
          .given(n - 5)
          [Symbol.iterator]()
          .next(),
      ).steps;
      index.at(0);
      const calls = [
        () => index.at(-n),
        () => index.rank(n - 1, n - 2),
        () => index.given(n - 5).count(),
      ];
      return [first, ...calls.map((call) => measure(call).steps)];
    });
    large.forEach((steps, at) => expect(steps).toBeLessThan(2 * small[at]));
  });
});
