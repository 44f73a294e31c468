import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { DataError, Dataset } from "../../runtime/index.js";
import { Project } from "../cli/support.js";
import { assertAgrees } from "../support/agree.js";
import { build } from "../support/build.js";
import { generator } from "../support/generator.js";
import { scenario } from "../support/random.js";
import { range } from "../support/range.js";
import { longTest } from "../support/share.js";
import { buildCounted, countedRuntime, measure } from "../support/steps.js";

const source = "relation Post(key id, by, replyTo?) query q(p) := Post(p, _, _)";
const keyed = await build(source);
const plain = await build(source.replace("key ", ""));

describe("data that breaks a key", () => {
  const db = {
    Post: [
      [7, "Ada", null],
      [8, "Bo", 7],
      [7, "Ada", null],
      [7, "Ada", 8],
    ],
  };
  const message =
    'Relation Post: two different rows have the same key (id): row 1 is (7, "Ada", null), and row 4 is (7, "Ada", 8)';

  test.each([
    ["prepare", () => keyed.prepare(db)],
    ["count", () => keyed.count(db)],
    ["Dataset.from", () => Dataset.from(db, [keyed.schema, plain.schema])],
    ["a dataset that did not know the key", () => keyed.count(Dataset.from(db, [plain.schema]))],
    [
      "a dataset that is numbered again",
      () => keyed.prepare(Dataset.from(db, [plain.schema]), { domain: ["new"] }),
    ],
  ])("is shown by %s", (_, run) => {
    expect(run).toThrow(DataError);
    expect(run).toThrow(expect.objectContaining({ message, relation: "Post", row: 4 }));
  });

  test("fails each time, and leaves the dataset to queries without the key", () => {
    const data = Dataset.from(db, [plain.schema]);
    expect(() => keyed.count(data)).toThrow(message);
    expect(() => keyed.count(data)).toThrow(message);
    expect(plain.count(data)).toBe(2n);
  });

  test("is shown by run", async () => {
    const project = new Project({
      "q.fo": source,
      "Post.csv": "id,by,replyTo\n7,Ada,\n8,Bo,7\n7,Ada,\n7,Ada,8\n",
    });
    const outcome = await project.run("run @q.fo --data @");
    const placed = message.replace("row 1", "@Post.csv:2").replace("row 4", "@Post.csv:5");
    expect(outcome).toEqual({ status: 1, stdout: "", stderr: `error: ${placed}\n` });
  });

  test("is found in a typed array that has changed since the last count", () => {
    const columns = [Int32Array.of(1, 2), Int32Array.of(3, 4), Int32Array.of(5, 5)];
    expect(keyed.count({ Post: { columns } })).toBe(2n);
    columns[0]![1] = 1;
    expect(() => keyed.count({ Post: { columns } })).toThrow(DataError);
  });
});

test("any set of columns is checked as comparing all pairs of rows would", () => {
  const random = generator(11);
  const outcomes = new Set<boolean>();
  for (let round = 0; round < 300; round++) {
    const key = range(4).map(() => random(3) > 0);
    const R = range(random(12)).map(() => key.map((isKey) => random(isKey ? 3 : 2)));
    const schema = { sorts: { S: "number" }, relations: { R: { sorts: [..."SSSS"], key } } };
    const clash = (a, b) => `${a}` !== `${b}` && key.every((is, at) => !is || a[at] === b[at]);
    const second = key.includes(true)
      ? R.findIndex((row, at) => R.slice(0, at).some((other) => clash(row, other)))
      : -1;
    const run = () => Dataset.from({ R }, [schema]);
    outcomes.add(second < 0);
    if (second < 0) expect(run).not.toThrow();
    else {
      const first = R.findIndex((row) => clash(row, R[second]));
      expect(run).toThrow(new RegExp(`row ${first + 1} is .* row ${second + 1} is `));
    }
  }
  expect(outcomes.size).toBe(2);
});

test("only a module with a key calls the check", () => {
  expect(keyed.code).toContain("checkKeys");
  expect(plain.code).not.toContain("checkKeys");
});

longTest("a compound key takes linear steps, and a dataset checks it once", async () => {
  const text = "relation R(key a, key b, c) query q(a) := R(a, _, _)";
  const [withKey, without] = [
    await buildCounted(text),
    await buildCounted(text.replace(/key /g, "")),
  ];
  for (const n of [1000, 16_000]) {
    const db = { R: range(n).map((row) => [row % 2, row >> 1, row]) };
    const data = countedRuntime().Dataset.from(db, [without.schema]);
    const steps = (module) => measure(() => module.count(data)).steps;
    steps(without);
    const [first, second] = [steps(withKey), steps(withKey)];
    expect(first).toBeGreaterThan(second + n);
    expect(first).toBeLessThan(20 * n);
    expect(second).toBeLessThan(steps(without) + 200);
  }
});

longTest("a module with keys, lazy or not, agrees with the plain evaluator", async () => {
  const options = { keys: true, lazy: true, optional: true, orderBy: true };
  for (const each of fc.sample(scenario(options), { numRuns: 40, seed: 3 }))
    await assertAgrees(each);
});

test.each([false, true])("the random hubs have long, shared rows (keys: %s)", (keys) => {
  const sample = fc.sample(scenario({ hubs: true, keys }), { numRuns: 6, seed: 1 });
  const isLong = (rows, column) =>
    range(76).some(
      (hub) => new Set(rows.filter((row) => row[column] === hub).map(String)).size > 64,
    );
  const withHub = sample.filter(({ databases }) =>
    databases.some(({ db }) => isLong(db.E, 0) || isLong(db.E, 1)),
  );
  expect(withHub.length).toBeGreaterThanOrEqual(4);
});
