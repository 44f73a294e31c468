import fc from "fast-check";
import { expect, test } from "vitest";
import { Dataset } from "../../runtime/index.js";
import { assertAgrees } from "../support/agree.js";
import { build } from "../support/build.js";
import { scenario } from "../support/random.js";
import { range } from "../support/range.js";
import { sized } from "../support/share.js";
import { buildCounted, countedRuntime, measure } from "../support/steps.js";

const wider = {
  sorts: { Element: "element" },
  relations: { Other: { sorts: ["Element"] } },
} as const;

test.each([
  ["dense", [0, 1, 2, 3, 7, 8, 12]],
  ["hashed", [1, 2.5, "a", "other", -3]],
])("on a dataset with other %s values, a query has the answers of its own db", async (_, Other) => {
  const make = async (source) => {
    const module = await build(source);
    const on = (db) => Dataset.from({ ...db, Other }, [wider, module.schema]);
    return {
      prepare: (db, options) => module.prepare(on(db), options),
      count: (db, options) => module.count(on(db), options),
    };
  };
  const options = { order: true, orderBy: true, distance: true, optional: true };
  for (const each of fc.sample(scenario(options), { numRuns: sized(4, 60), seed: Other.length }))
    await assertAgrees(each, make);
});

test("a value of another query's is outside the domain", async () => {
  const module = await build("!A(x)");
  const data = Dataset.from({ A: ["a"], Other: ["b", "c"] }, [wider, module.schema]);
  const index = module.prepare(data);
  expect([index.test("b"), index.count(), index.stats.elements]).toEqual([false, 0n, 1]);
  expect([...module.prepare(data, { domain: new Set(["c"]).values() })]).toEqual([["c"]]);
  expect([...module.prepare(data, { domain: new Set(["new"]).values() })]).toEqual([["new"]]);
  expect([...module.prepare(data)]).toEqual([]);
});

test("a query whose schema was not given gets its own order and constants", async () => {
  const data = Dataset.from({ A: ["c", "a"], Z: [[]] }, [(await build("A(x) & Z()")).schema]);
  const module = await build('Z() & (A(x) | x = "b") order by x');
  expect([...module.prepare(data)].flat()).toEqual(["a", "b", "c"]);
});

test("a dataset keeps nothing of db", async () => {
  const module = await build("A(x)");
  const column = Int32Array.of(1, 2);
  const data = Dataset.from({ A: { columns: [column] } }, [module.schema]);
  column.fill(0);
  expect([...module.prepare(data)].flat()).toEqual([1, 2]);
});

test("a second query neither hashes the strings nor indexes the rows again", async () => {
  const [first, second] = [await buildCounted("E(x, y)"), await buildCounted("E(x, y) & E(x, z)")];
  const E = range(40_000).map((at) => [`user ${at % 200}`, `user ${(at * 7) % 199}`]);
  const data = countedRuntime().Dataset.from({ E }, [first.schema, second.schema]);
  first.count(data);
  second.count(data);
  const [fresh, again] = [{ E }, data].map((input) => measure(() => second.count(input)));
  expect(again.result).toBe(fresh.result);
  expect(again.steps).toBeLessThan(E.length / 10);
});

test.each([
  [
    "E(x, y)",
    "E(x, y, z)",
    /disagree about E: one has E\(Element: element, Element: element\), and another/,
  ],
  [
    "relation E(a, b) E(x, y)",
    "relation E(b, a) E(x, y)",
    /disagree about column 1 of E: one has a, and another b/,
  ],
  ["relation E(a, b) E(x, y)", "relation E(a, b?) E(x, y)", /disagree about E: .*Element\?/],
  [
    "sort S: number relation A(s: S) A(x)",
    "sort S: string relation B(s: S) B(x)",
    /the sort S: one has number, and another string/,
  ],
])("%s and %s cannot share a dataset", async (one, other, message) => {
  const schemas = [(await build(one)).schema, (await build(other)).schema];
  expect(() => Dataset.from({ E: [], A: [], B: [] }, schemas)).toThrow(message);
});

test.each([
  ["F(x, y)", /needs F\(.*\), and the dataset has no relation F\. Give this query's schema/],
  ["E(x)", /needs E\(Element: element\), and the dataset has E\(/],
])("a dataset of E cannot serve %s", async (source, message) => {
  const data = Dataset.from({ E: [] }, [(await build("E(x, y)")).schema]);
  const module = await build(source);
  expect(() => module.count(data)).toThrow(
    expect.objectContaining({ name: "DataError", message: expect.stringMatching(message) }),
  );
});
