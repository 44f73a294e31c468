/** Links through hubs: their tables stay linear and their delay flat, in every position. */
import { describe, expect, test } from "vitest";
import { assertIndex } from "../support/agree.js";
import { build } from "../support/build.js";
import { generator } from "../support/generator.js";
import { range } from "../support/range.js";
import { sized } from "../support/share.js";
import { buildCounted, measure, worstGap } from "../support/steps.js";

const SCHEMA = `sort User: number sort Group: number sort Doc: number
  relation Member(u: User, g: Group) relation Shared(g: Group, d: Doc)
  relation Blocked(u: User, d: Doc) relation Owner(u: User, d: Doc)
  relation Home(u: User, g: Group) relation Kept(g: Group, d: Doc)
  def Reads(u, d) := exists g. Member(u, g) & Shared(g, d)
  def Near(u, d) := exists g. Home(u, g) & Kept(g, d)`;

/** All n users are in group 0, which has half of the documents, and each is in one of seven others. */
function office(n) {
  const all = range(n);
  return {
    Member: all.flatMap((u) => [
      [u, 0],
      [u, 1 + (u % 7)],
    ]),
    Shared: all.map((d) => [d % 2 === 0 ? 0 : 1 + (d % 7), d]),
    Blocked: all.map((u) => [u, (3 * u) % n]),
    Owner: all.map((u) => [u, (5 * u + 1) % n]),
    Home: all.map((u) => [u, u % 3]),
    Kept: all.map((d) => [Math.floor((3 * d) / n), d]),
  };
}

const reads = (u, d) => d % 2 === 0 || d % 7 === u % 7;
const near = (u, d, n) => u % 3 === Math.floor((3 * d) / n);
const blocked = (u, d, n) => d === (3 * u) % n;

const formulas = [
  ["Reads(u, d) & !Blocked(u, d)", (u, d, n) => reads(u, d) && !blocked(u, d, n)],
  ["!(Reads(u, d) & !Blocked(u, d))", (u, d, n) => !reads(u, d) || blocked(u, d, n)],
  [
    "(Reads(u, d) | Owner(u, d)) & !Blocked(u, d) order by d",
    (u, d, n) => (reads(u, d) || d === (5 * u + 1) % n) && !blocked(u, d, n),
  ],
  ["!Reads(u, d) & !Near(u, d) order by u", (u, d, n) => !reads(u, d) && !near(u, d, n)],
  ["Reads(u, d) & !Near(u, d) order by u", (u, d, n) => reads(u, d) && !near(u, d, n)],
  ["Reads(u, d) & Near(u, d)", (u, d, n) => reads(u, d) && near(u, d, n)],
  ["exists a, b. Home(u, a) & Kept(b, d) & a != b", (u, d, n) => !near(u, d, n)],
  ["Home(u, _) & forall g. Shared(g, d) -> Member(u, g)", reads],
  [
    "exists>=2 g. Member(u, g) & (Shared(g, d) | Kept(g, d))",
    (u, d, n) => {
      const groups = new Set([d % 2 === 0 ? 0 : 1 + (d % 7), Math.floor((3 * d) / n)]);
      return groups.has(0) && groups.has(1 + (u % 7));
    },
  ],
];

describe.each(sized(formulas.slice(0, 2), formulas))("%s", (formula, holds) => {
  const source = `${SCHEMA} query q(u, d) := ${formula}`;

  test("has the right answers", async () => {
    const n = sized(132, 480);
    const pairs = range(n).flatMap((a) => range(n).map((b) => [a, b]));
    const universe = formula.includes("order by d") ? pairs.map(([d, u]) => [u, d]) : pairs;
    const expected = universe.filter(([u, d]) => holds(u, d, n));
    const module = await build(source);
    expect(module.count(office(n))).toBe(BigInt(expected.length));
    assertIndex(module.prepare(office(n)), expected, universe, formula.includes("order by"), 30);
  });

  test("prepares and counts in linear steps, with a flat delay", async () => {
    const module = await buildCounted(source);
    expect(module.lapses).toEqual([]);
    const [small, large] = sized([1000, 4000], [2000, 8000]).map((n) => {
      const db = office(n);
      const { result: index, steps: prepare } = measure(() => module.prepare(db));
      const linear = [
        prepare,
        measure(() => module.count(db)).steps,
        measure(() => index.at(-1)).steps,
      ];
      return {
        linear,
        gap: worstGap(index, 3 * n),
        at: measure(() => index.sample(20, { seed: 1 })).steps,
      };
    });
    large.linear.forEach((steps, at) => expect(steps).toBeLessThan(4.6 * small.linear[at]));
    expect(large.gap).toBeLessThan(1.3 * small.gap + 50);
    expect(large.at).toBeLessThan(2 * small.at);
  });
});

test("a row of more hubs than it has layers, beside a third variable", async () => {
  const random = generator(4);
  const n = 130;
  // Six groups of about 80 documents each, and users in up to six of them.
  const E = range(n).flatMap((u) => range(6).flatMap((g) => (random(3) > 0 ? [[u, 200 + g]] : [])));
  const F = range(6).flatMap((g) =>
    range(3 * n).flatMap((d) => (random(5) === 0 ? [[200 + g, d]] : [])),
  );
  const G = range(3 * n).flatMap((d) => range(random(3)).map((tag) => [d, tag]));
  const expected = range(n).flatMap((u) => {
    const groups = new Set(E.filter(([from]) => from === u).map(([, g]) => g));
    const docs = new Set(F.filter(([g]) => groups.has(g)).map(([, d]) => d));
    return G.filter(([d]) => docs.has(d) && d > u).map(([d, tag]) => [u, d, tag]);
  });
  const module = await build(
    "query q(u, d, t) := (exists g. E(u, g) & F(g, d)) & u < d & G(d, t) order by u",
  );
  expect(module.count({ E, F, G })).toBe(BigInt(expected.length));
  assertIndex(module.prepare({ E, F, G }), expected, expected, true, 40);
});

test.each([
  ["T(x, a, b) & T(y, a, b)", 4],
  ["T(x, a, b) & U(b, y, a) & A(y)", 4],
  ["T(x, a, b) & U(b, y, a)", 90],
])("a link through two columns at once: %s, %i values", async (body, values) => {
  const random = generator(values);
  const pair = () => (random(3) > 0 ? [1, 2] : [random(values), random(values)]);
  const T = range(160).map(() => [random(130), ...pair()]);
  const U = range(160)
    .map(pair)
    .map(([a, b]) => [b, random(130), a]);
  const A = range(130).filter((y) => !body.includes("A(y)") || y % 3 > 0);
  const right = body.includes("U") ? U.map(([b, y, a]) => [y, a, b]) : T;
  const expected = A.flatMap((y) =>
    range(130)
      .filter((x) =>
        T.some(
          ([at, a, b]) =>
            at === x && right.some((row) => row[0] === y && row[1] === a && row[2] === b),
        ),
      )
      .map((x) => [x, y]),
  );
  const module = await build(`query q(x, y) := exists a, b. ${body} order by y`);
  expect(module.code).not.toContain("twins");
  expect(module.count({ T, U, A })).toBe(BigInt(expected.length));
  assertIndex(module.prepare({ T, U, A }), expected, expected, true, 20);
});

test("an extreme prepares in linear steps, with a flat delay", async () => {
  const module = await buildCounted("query q(x, z) := exists y. E(x, y) & y < z");
  const [small, large] = [500, 2000].map((n) => {
    const db = { E: range(n).map((x) => [x, x % 2 === 0 ? n - 1 : x]) };
    const { result, steps } = measure(() => module.prepare(db));
    expect(result.count()).toBe(BigInt((n / 2) * (n / 2 - 1)));
    return { steps, gap: worstGap(result, 5000) };
  });
  expect(large.steps).toBeLessThan(4.6 * small.steps);
  expect(large.gap).toBeLessThan(1.3 * small.gap + 50);
});
