import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { checkSource } from "../../compiler/check/index.js";
import type { Query } from "../../compiler/check/query.js";
import { gaifmanNormalForm } from "../../compiler/tools/normal-form/index.js";
import { build } from "../support/build.js";
import { evaluate } from "../support/evaluate.js";
import { scenario } from "../support/random.js";
import { share, sized } from "../support/share.js";
import { attempt } from "./attempt.js";
import { dice, randomQuery, sparseDatabase, type FormulaOptions } from "./generate.js";
import { answers } from "./model.js";
import { checkShape } from "./shape.js";

/** `NORMAL_FORM_RUNS=20` tries twenty times as many formulas as the long run. */
const RUNS = Number(process.env.NORMAL_FORM_RUNS ?? sized(0.1, 1));
const timeout = 300_000 * Math.max(1, RUNS);

/** What must stay the same besides the answers. */
function signature({ head, order, relations, constants }: Query): unknown {
  return {
    head,
    order,
    relations: relations
      .map(({ name, columns }) => [name, columns.map(({ sort }) => sort.name)].join())
      .sort(),
    constants: constants.map((constant) => JSON.stringify(constant)).sort(),
  };
}

function parseChecked(source: string, text: string): Query {
  const { query } = checkSource(text);
  checkShape(query);
  expect(signature(query), source).toEqual(signature(checkSource(source).query));
  return query;
}

function compareOnSparse(source: string, normal: Query, seed: number, databases: number): void {
  const { query } = checkSource(source);
  const roll = dice(seed);
  for (let round = 0; round < databases; round++) {
    const most = [40, 40, 20, 9][query.head.length]!;
    const database = sparseDatabase(roll, query, 2 + roll(most));
    if (answers(normal, database).join(";") !== answers(query, database).join(";"))
      expect.fail(`${source}\ndiffers from its normal form on ${JSON.stringify(database)}`);
  }
}

const CHOSEN = [
  "exists y. A(y) & !E(x, y)",
  "exists y. A(y) & dist[E](x, y) > 3",
  "exists y. A(y) & y != x & y != z",
  "exists y. A(y) & !E(x, y) & dist(z, y) > 2",
  "forall c. A(c) -> E(x, c) | E(y, c)",
  "exists y. A(y) & !exists z. E(y, z) & E(z, x)",
  "exists y. (exists z. E(y, z) & A(z)) & !E(x, y)",
  "exists y. (E(x, y) <-> A(y)) & B(y)",
  "exists y. A(y) & (E(x, y) | B(y)) & !F(y, x)",
  "exists y. A(y) & dist[E](x, y) > 2 & F(y, _)",
  "exists y. A(y) & !(E(x, y) & dist(z, y) <= 2)",
  "exists y. A(y) & !T(x, y, _)",
  "exists x, y. A(x) & B(y) & !E(x, y)",
  "exists y. B(y) & forall z. A(z) -> E(x, z) | E(y, z)",
  "exists y. B(y) & exists>=2 z. A(z) & (E(x, z) | E(y, z))",
  "exists y. B(y) & !exists>=2 z. A(z) & (dist[E](x, z) <= 1 | dist(y, z) <= 1)",
  "exists>=2 y. A(y) & !E(x, y)",
  "exists>=3 y. A(y) & dist[E](x, y) > 1",
  "exists=2 y. A(y) & y != x",
  "exists>=2 y. A(y) & (B(x) | !E(x, y)) & !E(z, y)",
  "exists>=3 y. A(y) & (E(y, _) | E(_, y))",
  "exists>=5 y. exists z. A(z) & dist[E](y, z) <= 1",
  "exists y. (exists z. E(x, z) & E(z, y)) & x < y",
  "exists y. A(y) & (E(x, y) -> x < y)",
];

describe("on long paths and cycles", { timeout }, () => {
  test.each(share(CHOSEN, 3))("%s", (source) => {
    compareOnSparse(source, parseChecked(source, gaifmanNormalForm(source)), 1, 100 * RUNS);
  });

  test.each<[FormulaOptions, number]>([
    [{ free: 0, depth: 2, atoms: 4 }, 1],
    [{ free: 1, depth: 2, atoms: 4 }, 1],
    [{ free: 2, depth: 2, atoms: 3 }, 1],
    [{ free: 2, depth: 1, atoms: 4, counting: true }, 1],
    [{ free: 1, depth: 2, atoms: 3, counting: true }, 0.7],
    [{ free: 1, depth: 3, atoms: 4 }, 0.7],
  ])("random formulas with %o", (options, share) => {
    const roll = dice(2);
    const sources = Array.from({ length: 30 * RUNS }, () => randomQuery(roll, options));
    const written = sources.filter((source, seed) => {
      const text = attempt(source);
      if (typeof text !== "string") expect(text.code).toBe("normal-form-too-large");
      else compareOnSparse(source, parseChecked(source, text), seed, 6);
      return typeof text === "string";
    });
    expect(written.length / sources.length).toBeGreaterThanOrEqual(share);
  });
});

describe("the whole language, against the oracle", { timeout }, () => {
  const everything = { distance: true, counting: true, defs: true, orderBy: true };

  test.each([everything, { ...everything, sorts: true }, { ...everything, order: true }])(
    "%o",
    (options) => {
      const samples = fc.sample(scenario({ atoms: 5, free: 2, ...options }), {
        seed: 3,
        numRuns: 60 * RUNS,
      });
      const written = samples.filter((sample, seed) => {
        const text = attempt(sample.source);
        if (typeof text !== "string") {
          expect(["normal-form-too-large", "order-not-local"]).toContain(text.code);
          return false;
        }
        const normal = parseChecked(sample.source, text);
        for (const database of sample.databases)
          expect(answers(normal, database), sample.source).toEqual(
            evaluate({ ...sample, order: undefined }, database),
          );
        compareOnSparse(sample.source, normal, seed, 1);
        return true;
      });
      expect(written.length / samples.length).toBeGreaterThan(0.8);
    },
  );
});

describe("compiled", { timeout }, () => {
  const sources = [
    "exists y. E(x, y) & exists z. E(y, z) & A(z)",
    "exists y. A(y) & !E(x, y)",
    "forall c. A(c) -> E(x, c) | E(y, c)",
    "exists x, y. A(x) & B(y) & !E(x, y)",
    "exists>=2 y. A(y) & !E(x, y)",
    "exists y. B(y) & forall z. A(z) -> E(x, z) | E(y, z)",
  ];

  test.each(share(sources, 3))("the normal form of %s has the same answers", async (source) => {
    const { query } = checkSource(source);
    const module = await build(gaifmanNormalForm(source));
    const roll = dice(4);
    for (let round = 0; round < 20; round++) {
      const database = sparseDatabase(roll, query, 16);
      expect([...module.prepare(database.db)].map(String).sort()).toEqual(
        answers(query, database).map(String).sort(),
      );
    }
  });
});
