/** Holds everything that an index offers against the answers of the plain evaluator. */
import { deepStrictEqual as same, fail, strictEqual as equal } from "node:assert";
import { build } from "./build.js";
import { evaluate, tuples } from "./evaluate.js";
import type { Scenario } from "./random.js";
import { range } from "./range.js";

const keyOf = (row) => JSON.stringify(row);
const keys = (rows) => rows.map(keyOf);

export function listed(index) {
  const rows = [];
  index.forEach((...row) => void rows.push(row));
  return rows;
}

/** All the items if there are at most `most`, and else that many from the first to the last. */
function spread(items, most) {
  if (items.length <= most) return items;
  return range(most).map((at) => items[Math.round((at * (items.length - 1)) / (most - 1))]);
}

/** Names the first difference, where a diff of thousands of rows would take minutes. */
function sameKeys(found, expected, what) {
  const at = found.findIndex((key, at) => key !== expected[at]);
  if (at >= 0) equal(found[at], expected[at], `${what}: ${found[at]} for ${expected[at]} at ${at}`);
  equal(found.length, expected.length, `${what}: ${found.length} rows for ${expected.length}`);
}

/**
 * `expected` is sorted if `ordered`; `universe` is every tuple over the head's domains. The listing
 * and `test` are checked in full, and positions at up to `probes` places.
 */
export function assertIndex(index, expected, universe, ordered, probes = Infinity) {
  const rows = [...index];
  const found = keys(rows);
  if (ordered) sameKeys(found, keys(expected), "listing");
  else sameKeys(found.toSorted(), keys(expected).sort(), "listing, sorted");
  sameKeys(keys(listed(index)), found, "forEach");
  equal(index.count(), BigInt(rows.length), "count");

  const positions = new Map(found.map((key, at) => [key, BigInt(at)]));
  for (const tuple of universe) {
    const isAnswer = positions.has(keyOf(tuple));
    if (index.test(...tuple) !== isAnswer) fail(`test ${keyOf(tuple)} should be ${isAnswer}`);
  }
  for (const tuple of spread(universe, probes)) {
    const key = keyOf(tuple);
    equal(index.rank(...tuple), positions.get(key), `rank ${key}`);
  }
  for (const at of spread(range(rows.length), probes)) {
    same(index.at(at), rows[at], `at ${at}`);
    equal(index.rank(...rows[at]), BigInt(at), `rank ${found[at]}`);
    sameKeys(keys([...index.slice(at, at + 3)]), found.slice(at, at + 3), `slice ${at}`);
  }
  equal(index.at(rows.length), undefined);
  const half = rows.length >> 1;
  sameKeys(keys([...index.slice(half)]), found.slice(half), `slice from ${half}`);
}

export function assertGiven(index, expected, universe, columns, probes) {
  for (let length = 1; length <= columns.length; length++) {
    const prefixOf = (row) => columns.slice(0, length).map((column) => row[column]);
    const sections = new Map(universe.map((row) => [keyOf(prefixOf(row)), []]));
    for (const row of expected) sections.get(keyOf(prefixOf(row))).push(row);
    // Every prefix of one value, and a spread of the longer ones.
    for (const [key, section] of spread([...sections], length === 1 ? Infinity : 7)) {
      const given = index.given(...JSON.parse(key));
      assertIndex(given, section, [...section, ...expected.slice(0, 5)], true, probes);
    }
  }
}

/** Returns the compiled module. */
export async function assertAgrees(scenario: Scenario, make = build) {
  const module = await make(scenario.source);
  for (const database of scenario.databases) {
    try {
      const expected = evaluate(scenario, database);
      const universe = tuples(scenario, database);
      const { db, ...options } = database;
      const isLarge = universe.length > 10_000;
      const index = module.prepare(db, options);
      assertIndex(
        index,
        expected,
        universe,
        scenario.order !== undefined,
        isLarge ? 300 : Infinity,
      );
      equal(module.count(db, options), BigInt(expected.length), "count without prepare");
      if (scenario.order !== undefined) {
        const columns = scenario.order.map((name) => scenario.variables.indexOf(name));
        assertGiven(index, expected, universe, columns, isLarge ? 5 : Infinity);
      }
    } catch (cause) {
      throw new Error(`${cause.message}\n${scenario.source}\n${JSON.stringify(database)}`, {
        cause,
      });
    }
  }
  return module;
}
