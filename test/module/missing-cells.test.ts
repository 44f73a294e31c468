import fc from "fast-check";
import { expect, test } from "vitest";
import { explain } from "../../compiler/index.js";
import { assertAgrees } from "../support/agree.js";
import { build } from "../support/build.js";
import { scenario } from "../support/random.js";
import { attempt } from "../normal-form/attempt.js";

const posts = "sort Id: number relation Post(id: Id, replyTo?: Id)";
const answers = async (source, db) => [...(await build(source)).prepare(db)].sort();

test("random formulas agree with the plain evaluator", async () => {
  const scenarios = scenario({ atoms: 3, free: 2, distance: true, optional: true });
  for (const each of fc.sample(scenarios, { numRuns: 12, seed: 1 })) await assertAgrees(each);
});

test.each([
  ["Post(p, _)", [[1], [2]]],
  ["exists r. Post(p, r)", [[2]]],
  ["Post(p, null)", [[1]]],
  ["!Post(p, 1)", [[1]]],
  ["Post(p, p)", []],
  ["def Reply(a, b) := Post(a, b) Reply(p, _)", [[2]]],
  ["query q(null) := Post(null, null)", [[1]]],
  ["def D(a) := Post(_, a) query q(null) := D(null)", [[1]]],
])("%s", async (query, expected) => {
  const source = `${posts} ${query}`;
  const db = {
    Post: [
      [1, null],
      [2, 1],
    ],
  };
  expect(await answers(source, db)).toEqual(expected);
  expect(await answers(attempt(source), db)).toEqual(expected);
});

test("`null` is a variable outside optional columns", async () => {
  const module = await build("relation R(a, b) R(x, null)");
  expect(module.variables).toEqual(["x", "null"]);
});

test.each([
  [
    "tuples",
    [
      [1, null],
      [2, 1],
      [3, undefined],
      [4, ""],
    ],
  ],
  ["objects", [{ id: 1 }, { id: 2, replyTo: 1 }, { id: 3, replyTo: null }, { id: 4 }]],
  ["columns", { columns: [Int32Array.of(1, 2, 3, 4), [null, 1, undefined, null]] }],
])("missing cells in %s", async (_, Post) => {
  expect(await answers(`${posts} Post(p, null)`, { Post })).toEqual([[1], [3], [4]]);
});

test("a bare value may be missing, and an empty string is a string", async () => {
  const source = "relation R(a?) R(x) & R(null)";
  expect(await answers(source, { R: ["", null] })).toEqual([[""]]);
  expect(await answers(source, { R: [""] })).toEqual([]);
});

test("a missing cell is no element and no neighbor", async () => {
  const { prepare } = await build(`${posts} dist(x, y) <= 2 & x != y`);
  const index = prepare({
    Post: [
      [1, null],
      [2, null],
      [3, null],
    ],
  });
  expect([...index]).toEqual([]);
  expect(index.stats).toMatchObject({ elements: 3, maxDegree: 0 });
});

test("an error counts the rows with missing cells, and other columns refuse them", async () => {
  const { prepare } = await build(`${posts} Post(p, _)`);
  expect(() =>
    prepare({
      Post: [
        [1, null],
        [2, 1],
        [3, "x"],
      ],
    }),
  ).toThrow("row 3, column 2");
  expect(() => prepare({ Post: [[null, 1]] })).toThrow("row 1, column 1 (id): expected a number");
});

test("explain tells a variable from `_`", async () => {
  const text = JSON.stringify(await explain(`${posts} (exists r. Post(p, r)) & !Post(q, null)`));
  expect(text).toContain("column 2 present");
  expect(text).toContain("column 2 missing");
  expect(text).not.toContain("Post(p, _)");
});
