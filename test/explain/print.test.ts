import { expect, test } from "vitest";
import { analyze, checkSource } from "../../compiler/facade.js";
import { namesOf } from "../../compiler/plan/names.js";
import { printCondition, printListing, printSum, printTable } from "../../compiler/plan/print.js";

function planOf(source: string) {
  const { plan } = analyze(checkSource(source));
  return { ...plan, names: namesOf(plan) };
}

test("a listing shows its guards, killers and skip table", () => {
  const { cases, names } = planOf("Blue(x) & Red(y) & !E(x, y)");
  expect(printListing(cases[0]!.listing, names)).toEqual([
    "for x in XCandidates:",
    "  for y in Red, skipping E(x, *) by YSkips: answer",
  ]);
});

test("a table is followed by the probes that it calls", () => {
  const { tables, names } = planOf("Blue(x) & Red(y) & !E(x, y)");
  expect(printTable(tables.prepare[0]!, names)).toEqual([
    "XCandidates:",
    "  for x in Blue:",
    "    if hasY(x): insert (x)",
    "  where hasY(x) stops at the first witness:",
    "    for y in Red:",
    "      if !E(x, y): witness",
  ]);
});

test("a sum has a signed line for each term", () => {
  const { cases, names } = planOf("Blue(x) & Red(y) & !E(x, y)");
  expect(printSum(cases[0]!.count, names)).toEqual([
    "+ size(Blue) * size(Red)",
    "- CountBlueAndRedAndE",
  ]);
});

test("a row that is read backwards keeps its columns in their places", () => {
  const { cases, names } = planOf("query q(x, y) := E(x, y) order by y");
  expect(printListing(cases[0]!.listing, names)).toEqual([
    "for y in E(_, *):",
    "  for x in E(*, y): answer",
  ]);
});

test.each([
  ["x < y", "above x"],
  ["x <= y", "from x"],
  ["y < x", "below x"],
  ["y <= x", "up to x"],
])("%s cuts the inner loop", (comparison, words) => {
  const { cases, names } = planOf(`query q(x, y) := A(x) & B(y) & ${comparison} order by x`);
  expect(printListing(cases[0]!.listing, names).at(-1)!.trim()).toBe(`for y in B ${words}: answer`);
});

test("a connective inside another has parentheses", () => {
  const { test: condition, names } = planOf("!E(x, y) & (A(x) | B(y))");
  const [line] = printCondition(condition, names);
  expect(line!.split(" & ").sort()).toEqual(["!E(x, y)", "(A(x) | B(y))"]);
});
