import { expect, test } from "vitest";
import { explain } from "../../compiler/index.js";

const boundsOf = async (query) =>
  (await explain(`live query ${query}`)).updates.relations.map(
    ({ name, reached, time, guaranteed }) =>
      `${name}: ${time}${guaranteed ? "" : "!"} ${reached.map(({ table, keys }) => `${table} ${keys}`)}`,
  );

test("each relation has the tables that it reaches, and a bound", async () => {
  expect(await boundsOf("q(x) := Blue(x) & forall y. E(x, y) -> Blue(y) | Red(_)")).toEqual([
    "Blue: O(d^2) HasENotBlue O(d),Case2Answers O(d)",
    "E: O(d) HasENotBlue O(1),Case2Answers O(1)",
    "Red: O(1) ",
  ]);
});

test("a table that is computed again has a bound in n", async () => {
  const [own, compared] = await boundsOf("q(x) := A(x) & !exists y. B(y) & x < y");
  expect([own, compared]).toEqual([
    expect.stringMatching(/^A: O\(1\) /),
    expect.stringMatching(/^B: O\(n\)! /),
  ]);
});

test("the way to the keys is pseudocode, and data gives the live tables' sizes", async () => {
  const { updates, data } = await explain("live query q(x, z) := exists y. E(x, y) & F(y, z)", {
    db: { E: [[1, 2]], F: [[2, 3]] },
  });
  expect(updates.reaches[0].pseudocode).toEqual([
    "on E(x, y):",
    "  for z in F(y, *): revise(x, z)",
    "on F(y, z):",
    "  for x in E(*, y): revise(x, z)",
  ]);
  expect(data).toMatchObject({ count: "1", caseCounts: ["1"] });
  expect(data.tables).toContainEqual(expect.objectContaining({ name: "Answers", entries: 1 }));
});

test("a query that is not live has no updates", async () => {
  expect((await explain("A(x)")).updates).toBeNull();
});
