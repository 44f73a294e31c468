/** What an update costs, in counted steps. */
import { expect, test } from "vitest";
import { generator } from "../support/generator.js";
import { range } from "../support/range.js";
import { share } from "../support/share.js";
import { buildCounted, measure } from "../support/steps.js";

const ring = (n) => range(n).flatMap((x) => [1, 2, 4].map((gap) => [x, (x + gap) % n]));
const evens = (n) => range(n / 2).map((x) => 2 * x);

const anEdge = (n, random) => ["E", [random(n), random(n)]];
const aRedNode = (n, random) => ["Red", [random(n)]];
const aNewString = (n, random) => ["E", [random(n), `node ${random(1000)}`]];

/** The mean steps of an update, followed by the count, the first page and the last answer. */
function cost(module, n, Red, rowFor) {
  const index = module.prepare({ E: ring(n), Blue: evens(n), Red });
  const read = () => [index.count(), [...index.slice(0, 20)], index.at(-1)];
  const random = generator(n);
  const round = () => {
    const [name, row] = rowFor(n, random);
    if (!index.insert(name, row)) return;
    read();
    index.delete(name, row);
    read();
  };
  // The first position builds its tables.
  round();
  return measure(() => range(40).forEach(round)).steps / 80;
}

test.each(
  share(
    [
      ["q(x, y) := Blue(x) & Red(y) & !E(x, y)", "the only red node", aRedNode],
      ["q(x) := Blue(x) & forall y. E(x, y) -> Blue(y) | Red(_)", "the only red node", aRedNode],
      ["q(x, y) := Blue(x) & Red(y) & !E(x, y)", "an edge", anEdge],
      ["q(x, y) := Blue(x) & Red(y) & x < y & !E(x, y)", "the only red node", aRedNode],
      ["q(x, y) := x < y & !E(x, y) order by y", "a new string", aNewString],
      ["q(x, y, z) := E(x, y) & E(y, z) & !E(x, z)", "an edge", anEdge],
      ["q(x, z) := x != z & !E(x, z) & exists y. E(x, y) & E(y, z)", "an edge", anEdge],
      ["q(x, y) := exists z. Red(z) & !E(x, z) & !E(y, z)", "the only red node", aRedNode],
      ["q(x, y) := Blue(x) & dist[E](x, y) > 2 | Red(y) order by y", "a new string", aNewString],
      ["q(x) := exists>=2 y. Blue(y) & !E(x, y) & y != x", "an edge", anEdge],
    ],
    10,
  ),
)("%s grows at most logarithmically under %s", async (query, what, rowFor) => {
  const module = await buildCounted(`live query ${query}`);
  expect(module.lapses).toEqual([]);
  const [small, large] = [2000, 32_000].map((n) =>
    cost(module, n, what === "the only red node" ? [] : evens(n).map((x) => x + 1), rowFor),
  );
  expect(large).toBeLessThan(2 * small);
});

test("a fallback names updates, and is seen to grow", async () => {
  const module = await buildCounted(
    "live query q(x) := Blue(x) & E(x, _) & !exists y. Red(y) & x < y",
  );
  expect(module.lapses).toMatchObject([
    { message: expect.stringContaining("updates, which compute a whole table again") },
  ]);
  const [small, large] = [200, 1600].map((n) => cost(module, n, [], aRedNode));
  expect(large).toBeGreaterThan(5 * small);
});

test("a row of an only killer costs the same however many share its candidate", async () => {
  const module = await buildCounted("live query q(s) := forall c. Need(c) -> Took(s, c)");
  const [small, large] = [200, 3200].map((n) => {
    const Took = range(n).flatMap((s) => ["a", "b"].map((course) => [s, course]));
    const index = module.prepare({ Need: ["a", "b"], Took });
    const { steps } = measure(() => index.delete("Took", [7, "a"]));
    expect(index.count()).toBe(BigInt(n - 1));
    return steps;
  });
  expect(large).toBeLessThan(1.5 * small);
});

test("after an update, the count is constant", async () => {
  const module = await buildCounted("live query q(x, y) := Blue(x) & Red(y) & !E(x, y)");
  const [small, large] = [200, 3200].map((n) => {
    const index = module.prepare({ E: ring(n), Blue: evens(n), Red: range(n) });
    index.delete("Red", 7);
    return measure(() => index.count()).steps;
  });
  expect(large).toBe(small);
});
