/** The step meter itself: work that hides in a built-in must show. */
import { expect, test } from "vitest";
import { evaluateCounted, measure } from "../support/steps.js";

/** The steps of an expression over an array `list` and a typed array `ids`, of 1000 items each. */
function stepsOf(expression) {
  const { run } = evaluateCounted(`export const run = (list, ids, none) => ${expression};`);
  const inputs = () => [Array.from({ length: 1000 }, (_, at) => at), new Int32Array(1000)];
  const { result, steps } = measure(() => run(...inputs()));
  expect(result).toEqual(new Function("list", "ids", "none", `return ${expression}`)(...inputs()));
  // One step is the call of `run`.
  return steps - 1;
}

test.each([
  ["ids.sort()", 1000],
  ["ids.subarray(10, 30).sort()", 20],
  ["list.toSorted()", 1000],
  ["ids.fill(1)", 1000],
  ["ids.fill(1, 10, 30)", 20],
  ["list.fill(1, -5)", 5],
  ["ids.slice()", 1000],
  ["list.slice(10, 30)", 20],
  ["ids.set(list)", 1000],
  ["ids.set([1, 2], 500)", 2],
  ["ids.copyWithin(0, 900)", 100],
  ["list.reverse()", 1000],
  ["list.concat(list)", 2000],
  ["list.splice(100, 1)", 900],
  ["list.shift()", 999],
  ["list.indexOf(9)", 10],
  ["list.lastIndexOf(990)", 10],
  ["list.includes(-1)", 1000],
  ["Array.from(ids)", 1000],
  ["Int32Array.from(list)", 1000],
  ["Object.keys(list)", 1000],
  ["[...list.keys()]", 1000],
  ["Math.max(...ids)", 1000],
  ["new Int32Array(500)", 500],
  ["new Set(list)", 1000],
  ["list?.slice(1).length", 999],
  ["none?.items.slice(1).length", 0],
  ["new Int32Array(ids.buffer)", 0],
  ["new Map().set(list, ids)", 0],
  ["({ fill: 1, slice: Math.abs }).slice(-1)", 0],
  ["list.map((item) => item)", 1000],
])("%s takes %i steps", (expression, steps) => {
  expect(stepsOf(expression)).toBe(steps);
});
