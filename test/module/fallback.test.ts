/** Where the guarantee is out of reach, the module is still right, and says so. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { checkSource } from "../../compiler/check/index.js";
import { Budget } from "../../compiler/decompose/budget.js";
import { decompose } from "../../compiler/decompose/index.js";
import { emit } from "../../compiler/emit/index.js";
import { instantiate } from "../../compiler/tools/instantiate.js";
import { plan } from "../../compiler/plan/index.js";
import { assertAgrees, assertIndex } from "../support/agree.js";
import { build } from "../support/build.js";
import { scenario } from "../support/random.js";
import { range } from "../support/range.js";

test.each([0, 30, 150])(
  "a budget of %i gives right answers wherever it runs out",
  async (budget) => {
    let lapsed = 0;
    const make = async (source) => {
      const planned = plan(decompose(checkSource(source).query, new Budget(budget)));
      if (planned.lapses.length > 0) lapsed++;
      return instantiate(emit(planned, undefined, []));
    };
    const options = { counting: true, order: true, orderBy: budget > 0 };
    for (const each of fc.sample(scenario(options), { numRuns: 50, seed: budget }))
      await assertAgrees(each, make);
    expect(lapsed).toBeGreaterThan(5);
  },
);

test("too many cases", async () => {
  const module = await build(
    range(12)
      .map((at) => `(A${at}(x) | B${at}(y))`)
      .join(" & "),
  );
  expect(module.lapses).toMatchObject([
    { line: 1, column: 1, message: expect.stringMatching(/A0\(x\).*budget/) },
  ]);
  const db = Object.fromEntries(
    range(12).flatMap((at) => [
      [`A${at}`, [0, 1 + (at % 2)]],
      [`B${at}`, [1 + (at % 2)]],
    ]),
  );
  const universe = range(3).flatMap((x) => range(3).map((y) => [x, y]));
  assertIndex(
    module.prepare(db),
    universe.filter(([x, y]) => x === 0 || x + y === 3),
    universe,
    false,
  );
});

test("a comparison that other variables depend on is named, at its place", async () => {
  const { lapses } = await build("query q(x, z) :=\n  exists y. E(x, y) & y < z");
  expect(lapses).toMatchObject([
    { line: 2, column: 23, message: expect.stringMatching(/`y < z`.*orders variables/) },
  ]);
});

test.each([
  "exists>=12 z. E(x, z) | F(y, z)",
  "exists>=2 w. E(x, w) | E(y, w) | E(z, w)",
  "x < y & !E(x, y) & !E(y, x)",
  "x < y | E(x, y) order by y",
  "x < y & y < z & A(x) & A(y) & A(z)",
  "x < y & !E(x, y) & F(y, z)",
  "E(x, y) & E(y, z) & E(z, w) & x < w order by w, x",
  "A(x) & forall y. A(y) & !E(x, y) -> x <= y",
  "E(x, w) & E(w, z) & exists y. F(x, y) & y < z",
])("%s keeps the guarantee", async (source) => {
  expect((await build(source)).lapses).toEqual([]);
});

test("a long flat query is compiled in full", async () => {
  const module = await build(
    range(1500)
      .map((at) => `!E(x, ${at})`)
      .join(" & ") + " & !E(x, y)",
  );
  expect(module.lapses).toEqual([]);
  expect(
    module.count({
      E: [
        [0, 1499],
        [1, "a"],
      ],
    }),
  ).toBe(1500n * 1501n - 1n);
});
