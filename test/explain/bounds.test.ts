import { expect, test } from "vitest";
import { printCost, sum } from "../../compiler/bounds/cost.js";
import { explain } from "../../compiler/tools/explain/index.js";
import { buildCounted, countedRuntime, measure } from "../support/steps.js";
import { isLong } from "../support/share.js";

/** Each is also what the loops really take on cliques, unless `loose`. */
const QUERIES = [
  { source: "A(x) & !B(y)", prepare: 0, count: 0 },
  { source: "A(x) & B(y) & !E(x, y)", prepare: 1, count: 1 },
  { source: "E(x, y) & E(y, z) & E(z, w)", prepare: 1, count: 1 },
  { source: "E(x, y) & E(y, z) & E(z, x)", prepare: 2, count: 2 },
  { source: "!exists z. E(x, z) & E(z, y)", prepare: 2, count: 2 },
  { source: "T(x, y, z) & !E(z, w)", prepare: 2, count: 2 },
  { source: "dist(x, y) > 2 & E(x, _)", prepare: 2, count: 2 },
  { source: "E(x, y) & E(y, z) & E(z, w) & E(w, x) & E(x, z) & E(y, w)", prepare: 3, count: 3 },
  { source: "forall f. First(f) -> E(a, f) | E(b, f)", prepare: 2, count: 2, loose: true },
];

/** Disjoint cliques. The first is marked, and `T` has the triples of each. */
function cliques(elements: number, size: number, hasTriples: boolean) {
  const all = Array.from({ length: elements }, (_, at) => at);
  const near = (x: number) => all.filter((y) => Math.floor(y / size) === Math.floor(x / size));
  const E = all.flatMap((x) => near(x).map((y) => [x, y]));
  const T = hasTriples ? E.flatMap(([x, y]) => near(x!).map((z) => [x, y, z])) : [];
  return { A: all, B: all, First: near(0), E, T };
}

test.each(QUERIES.filter(({ count }) => count < 3 || isLong))(
  "$source costs n·d^$prepare to prepare and n·d^$count to count",
  async (query) => {
    const { bounds } = await explain(query.source);
    const module = await buildCounted(query.source);
    // Rows of over 32 bring in the skip tables, which is a step up in the constant. Both are on one side of it.
    const size = query.prepare <= 1 ? 36 : 9;
    const databases = [size, 3 * size].map((each) =>
      cliques(6 * size, each, query.source.includes("T(")),
    );
    for (const work of ["prepare", "count"] as const) {
      expect(bounds[work]).toMatchObject({ terms: [{ n: 1, d: query[work] }], guaranteed: true });
      // Reading the input would outweigh the tightest loops at these degrees.
      const [low, high] = databases
        .map((db) => countedRuntime().Dataset.from(db, [module.schema]))
        .map((data) => measure(() => module[work](data)).steps);
      const exponent = Math.log(high! / low!) / Math.log(3);
      // Half a power of slack is for the binary searches, which lengthen until a row gets a radix trie.
      expect(exponent, work).toBeLessThan(query[work] + 0.5);
      if (!query.loose) expect(exponent, work).toBeGreaterThan(query[work] - 0.7);
    }
  },
);

test("the bound of count leaves out the tables that only listing needs", async () => {
  const { bounds } = await explain("query q(x, y, z) := E(x, y) & E(y, z) order by x, z");
  expect([bounds.prepare.text, bounds.count.text]).toEqual(["O(n·d^2)", "O(n·d)"]);
});

test("a lapse shows in the bounds that it touches, and in no other", async () => {
  const { bounds, warnings } = await explain("exists z. x < z & z < y & !E(x, z) & !E(z, y)");
  expect(warnings.map(({ code }) => code)).toContain("no-guarantee");
  expect(bounds.prepare).toMatchObject({ text: "O(n·d)", guaranteed: true });
  expect(bounds.count).toMatchObject({ text: "O(n^2·d)", guaranteed: false });
  expect(bounds.test).toMatchObject({ text: "O(d)", guaranteed: false });
  expect(bounds.delay.guaranteed).toBe(false);
});

test("a sum drops only the terms that d <= n makes smaller", () => {
  const terms = [
    { n: 1, d: 1 },
    { n: 1, d: 3 },
    { n: 2, d: 0 },
    { n: 0, d: 4 },
  ];
  expect(printCost(sum([terms]))).toBe("O(n^2 + n·d^3)");
});
