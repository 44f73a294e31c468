import { expect, test } from "vitest";
import { stages } from "../support/stages.js";

const APART = "Blue(x) & Red(y) & !E(x, y)";

function listingOf(source) {
  const { code, print } = stages(source);
  return print(code.listings[0]);
}

test("a listing shows its guards, killers and skip table", () => {
  expect(listingOf(APART)).toEqual([
    "for x in XCandidates:",
    "  xValue = x",
    "  for y in Red, skipping E(x, *) by YSkips: answer (xValue, Red[y])",
  ]);
});

test("a table is followed by the routines that it calls", () => {
  expect(stages(APART).table("XCandidates")).toEqual([
    "for key x in Blue:",
    "  if hasY(x): insert (x)",
    "where hasY(x):",
    "  for y in Red:",
    "    if !E(x, y): return true",
    "  return false",
  ]);
});

test("a sum has a signed line for each term", () => {
  const { code, print } = stages(APART);
  expect(print(code.counts.sums[0])).toEqual(["+ size(Blue) * size(Red)", "- CountXY"]);
});

test("a row that is read backwards keeps its columns in their places", () => {
  expect(listingOf("query q(x, y) := E(x, y) order by y")).toEqual([
    "for y in E(_, *):",
    "  for x in E(*, y): answer (x, y)",
  ]);
});

test.each([
  ["x < y", "above x"],
  ["x <= y", "from x"],
  ["y < x", "below x"],
  ["y <= x", "up to x"],
])("%s cuts the inner loop", (comparison, words) => {
  const listing = listingOf(`query q(x, y) := A(x) & B(y) & ${comparison} order by x`);
  expect(listing.at(-1).trim()).toBe(`for y in B ${words}: answer (xValue, B[y])`);
});

test("a connective inside another has parentheses", () => {
  const { code, print } = stages("!E(x, y) & (A(x) | B(y))");
  const [line] = print(code.test.condition);
  expect(line.split(" & ").sort()).toEqual(["!E(x, y)", "(A(x) | B(y))"]);
});

test("a search that cannot fail has no step after its return", () => {
  expect(stages("A(x) & exists y. y = 2").table("SomeIs2")).toEqual(["let y = 2", "return true"]);
});
