import { expect, test } from "vitest";
import { build } from "../support/build.js";
import { range } from "../support/range.js";

const db = { A: range(40), B: range(3) };
const all = db.A.flatMap((x) => db.B.map((y) => [x, y]));

test("iterators that take turns each go on where they were, across many batches", async () => {
  const index = (await build("A(x) & B(y) order by x")).prepare(db);
  const [slow, quick] = [index[Symbol.iterator](), index[Symbol.iterator]()];
  const taken = range(60).map(() => [slow.next().value, quick.next().value, quick.next().value]);
  expect(taken.map(([first]) => first)).toEqual(all.slice(0, 60));
  expect(taken.flatMap(([, ...rest]) => rest)).toEqual(all);
  expect([quick.next().done, quick.next().done]).toEqual([true, true]);
});

test("an iterator is closed by a break, and inherits from the engine's iterators", async () => {
  const answers = (await build("A(x) & B(y)")).prepare(db)[Symbol.iterator]();
  for (const [x] of answers) if (x === 2) break;
  expect(answers.next()).toEqual({ done: true, value: undefined });
  const base = Object.getPrototypeOf(Object.getPrototypeOf([].values()));
  expect(Object.prototype.isPrototypeOf.call(base, answers)).toBe(true);
});

test("a merge starts rightly at a tuple whose prefix only some cases have", async () => {
  const source = "query q(x, y, z) := T(x, y, z) | x = y & A(x) & B(z) order by x";
  const T = range(5).flatMap((x) => range(4).map((y) => [2 * x, (3 * y + x) % 7, 5 - y]));
  const index = (await build(source)).prepare({ T, A: [1, 2, 6], B: [0, 4] });
  const rows = [...index];
  expect(rows.length).toBeGreaterThan(T.length);
  rows.forEach((_, at) => expect([...index.slice(at)]).toEqual(rows.slice(at)));
});
