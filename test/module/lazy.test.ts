import { expect, test } from "vitest";
import { build } from "../support/build.js";
import { range } from "../support/range.js";
import { buildCounted, measure } from "../support/steps.js";

const CLIQUES =
  "q(a, b, c, d) := a < b & b < c & c < d & E(a, b) & E(a, c) & E(a, d) & E(b, c) & E(b, d) & E(c, d)";

const allPairs = (n) => range(n).flatMap((b) => range(b).map((a) => [a, b]));

test("prepare is linear at any degree, and an early page costs next to nothing", async () => {
  const module = await buildCounted(`lazy query ${CLIQUES}`);
  const E = allPairs(200);
  const { result: index, steps } = measure(() => module.prepare({ E }));
  expect(steps).toBeLessThan(60 * E.length);
  const page = measure(() => [...index.slice(1, 3), index.at(3), index.rank(0, 1, 2, 7)]);
  expect(page.result).toEqual([[0, 1, 2, 4], [0, 1, 2, 5], [0, 1, 2, 6], 4n]);
  expect(page.steps).toBeLessThan(2000);
  expect(index.stats.tables.map(({ name }) => name)).toEqual(["E"]);
});

test("given computes what its own key reaches, even if that is nothing", async () => {
  const module = await buildCounted(
    "lazy query q(x, z) := (exists y. E(x, y) & E(y, z)) & A(z) order by x",
  );
  const [small, large] = [1000, 8000].map((n) => {
    const index = module.prepare({ E: range(n).map((x) => [x, x + 1]), A: [2, n] });
    const { result, steps } = measure(() => [0, 1].map((x) => index.given(x).count()));
    expect(result).toEqual([1n, 0n]);
    return steps;
  });
  expect(large).toBe(small);
});

test("a far position is found without walking there", async () => {
  const module = await build("lazy query q(x, y, z) := x != y | E(y, z)");
  const index = module.prepare({ E: [[0, 0]] }, { domain: range(10_000) });
  expect(index.count()).toBe(10n ** 12n - 10n ** 8n + 1n);
  const answer = index.at(10n ** 11n);
  expect(index.rank(...answer)).toBe(10n ** 11n);
  expect([...index.slice(10n ** 11n - 1n, 10n ** 11n + 1n)].at(-1)).toEqual(answer);
});

test("a distance with no bound to speak of takes one search for a test", async () => {
  const module = await build("lazy query q(x, y) := dist[E](x, y) <= 1000000");
  const index = module.prepare(
    { E: range(30_000).map((x) => [x, x + 1]) },
    { domain: [-1], maxEntries: 0 },
  );
  expect([index.test(0, 30_000), index.test(0, -1), module.lapses]).toEqual([true, false, []]);
});
