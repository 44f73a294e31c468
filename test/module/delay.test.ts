/** Constant delay, by counted steps: sixteen times the degree must not show in a gap or a test. */
import { describe, expect, test } from "vitest";
import { share } from "../support/share.js";
import { buildCounted, measure, worstGap } from "../support/steps.js";

const range = (from, to) => Array.from({ length: to - from }, (_, at) => from + at);

// Each family runs with its variables in every order, so each in turn has the large color.
const families = {
  "a hub that kills a long run": {
    variables: ["x", "z"],
    formula: "A(x) & C(z) & !E(x, z)",
    data: (d) => ({ A: [0, 1], C: range(10, d + 20), E: range(15, d + 15).map((z) => [0, z]) }),
    count: (d) => 10 + (d + 10),
  },
  "a hub whose row misses the color": {
    variables: ["x", "z"],
    formula: "A(x) & C(z) & !E(x, z)",
    data: (d) => ({ A: [0], C: [5, d + 20, d + 21], E: range(10, d + 10).map((z) => [0, z]) }),
    count: () => 3,
  },
  "many prefixes with no answer": {
    variables: ["x", "z"],
    formula: "A(x) & C(z) & !E(x, z)",
    data: (d) => ({
      A: range(10, d + 12),
      C: [0, 1],
      E: range(11, d + 11).flatMap((x) => [0, 1].map((z) => [x, z])),
    }),
    count: () => 4,
  },
  "two killers that take turns": {
    variables: ["x", "y", "z"],
    formula: "A(x) & B(y) & C(z) & !E(x, z) & !F(y, z)",
    data: (d) => ({
      A: [0],
      B: [1],
      C: range(10, 2 * d + 12),
      E: range(0, d).map((at) => [0, 11 + 2 * at]),
      F: range(0, d).map((at) => [1, 12 + 2 * at]),
    }),
    count: () => 2,
  },
  "two killers that together leave nothing, for many small prefixes": {
    variables: ["x", "y", "z"],
    formula: "A(x) & B(y) & C(z) & !E(x, z) & !F(y, z)",
    data: (d) => ({
      A: [0, ...range(d + 20, 2 * d + 20)],
      B: [1],
      C: range(10, d + 11),
      E: range(d + 20, 2 * d + 20).map((x) => [x, 10]),
      F: range(11, d + 11).map((z) => [1, z]),
    }),
    count: () => 1,
  },
  "a killer derived from a quantifier, fanning out late": {
    variables: ["x", "z"],
    formula: "A(x) & C(z) & !exists w. E(x, w) & F(w, z)",
    data: (d) => ({
      A: [0],
      C: range(10, d + 12),
      E: [[0, 1]],
      F: range(11, d + 11).map((z) => [1, z]),
    }),
    count: () => 2,
  },
  "a killer derived from a quantifier, fanning out early": {
    variables: ["x", "z"],
    formula: "A(x) & C(z) & !exists w. E(x, w) & F(w, z)",
    data: (d) => ({
      A: [0],
      C: range(10, d + 12),
      E: range(11, d + 11).map((z) => [0, z + d + 5]),
      F: range(11, d + 11).map((z) => [z + d + 5, z]),
    }),
    count: () => 2,
  },
  "a hub's own row, killed by another hub": {
    variables: ["x", "y", "z"],
    formula: "G(x, y) & E(y, z) & !F(x, z)",
    data: (d) => ({
      G: [[0, 1]],
      E: range(10, d + 12).map((z) => [1, z]),
      F: range(11, d + 11).map((z) => [0, z]),
    }),
    count: () => 2,
  },
  "several cases": {
    variables: ["x", "z"],
    formula: "A(x) & C(z) & (!E(x, z) | Rare(z)) | F(x, z)",
    data: (d) => ({
      A: [0],
      C: range(10, d + 12),
      Rare: [500],
      E: range(11, d + 11).map((z) => [0, z]),
      F: [[0, 700]],
    }),
    count: () => 4,
  },
  "each pair once": {
    variables: ["x", "z"],
    formula: "A(x) & C(z) & x < z & !E(x, z)",
    data: (d) => ({
      A: [d >> 1, ...range(d + 20, 2 * d)],
      C: range(0, d + 2),
      E: range(0, d).map((z) => [d >> 1, z]),
    }),
    count: () => 2,
  },
  "a killer from dist": {
    variables: ["x", "z"],
    formula: "A(x) & C(z) & dist[E](x, z) > 1",
    data: (d) => ({ A: [0], C: range(10, d + 12), E: range(11, d + 11).map((z) => [0, z]) }),
    count: () => 2,
  },
};

const orders = (variables) =>
  variables.length <= 1
    ? [variables]
    : variables.flatMap((first) =>
        orders(variables.filter((v) => v !== first)).map((rest) => [first, ...rest]),
      );

function costs(module, family, degree) {
  const db = family.data(degree);
  const prepared = measure(() => module.prepare(db));
  const index = prepared.result;
  const counted = measure(() => module.count(db));
  expect(counted.result).toBe(BigInt(family.count(degree)));
  expect([...index]).toHaveLength(family.count(degree));
  const tuples = range(0, 60).map((step) =>
    module.variables.map((name) => ({ x: 0, y: 1, z: Math.floor((step * degree) / 50) })[name]),
  );
  return {
    prepare: prepared.steps,
    count: counted.steps,
    gap: worstGap(index),
    test: Math.max(...tuples.map((tuple) => measure(() => index.test(...tuple)).steps)),
  };
}

describe.each(Object.entries(families))("%s", (_, family) => {
  const heads = orders(family.variables).map((order) => order.join(", "));
  const sources = heads.flatMap((head) => [
    `query q(${head}) := ${family.formula}`,
    `query q(${head}) := ${family.formula} order by ${head}`,
  ]);
  test.each(share(sources, 11))("%s", async (source) => {
    const module = await buildCounted(source);
    expect(module.lapses).toEqual([]);
    const [small, large] = [1000, 16_000].map((degree) => costs(module, family, degree));
    // Where a run starts between two checkpoints is worth up to 200 steps.
    expect(large.gap).toBeLessThan(1.3 * small.gap + 200);
    expect(large.gap).toBeLessThan(600);
    expect(large.test).toBeLessThan(small.test + 10);
    expect(large.prepare).toBeLessThan(20 * small.prepare);
    expect(large.count).toBeLessThan(20 * small.count);
  });
});

test("the measure notices a delay that grows", async () => {
  const module = await buildCounted("query q(x, z) := exists y. E(x, y) & y < z order by z");
  expect(module.lapses).not.toEqual([]);
  const gapAt = (n) => worstGap(module.prepare({ E: [[0, n]] }, { domain: range(0, n + 2) }));
  expect(gapAt(800)).toBeGreaterThan(3 * gapAt(200));
});
