/** Holds everything that an index offers against the answers of the plain evaluator. */
import { deepStrictEqual as same, strictEqual as equal } from "node:assert";
import { build } from "./build.js";
import { evaluate, tuples } from "./evaluate.js";
import type { Scenario } from "./random.js";

const keys = (rows) => rows.map((row) => JSON.stringify(row));

export function listed(index) {
  const rows = [];
  index.forEach((...row) => void rows.push(row));
  return rows;
}

/** `expected` is sorted if `ordered`; `universe` is every tuple over the head's domains. */
export function assertIndex(index, expected, universe, ordered) {
  const rows = [...index];
  same(ordered ? keys(rows) : keys(rows).sort(), ordered ? keys(expected) : keys(expected).sort());
  same(listed(index), rows, "forEach");
  equal(index.count(), BigInt(rows.length), "count");

  const positions = new Map(keys(rows).map((key, at) => [key, BigInt(at)]));
  for (const tuple of universe) {
    const key = JSON.stringify(tuple);
    equal(index.test(...tuple), positions.has(key), `test ${key}`);
    equal(index.rank(...tuple), positions.get(key), `rank ${key}`);
  }
  rows.forEach((row, at) => {
    same(index.at(at), row, `at ${at}`);
    same([...index.slice(at, at + 3)], rows.slice(at, at + 3), `slice ${at}`);
  });
  equal(index.at(rows.length), undefined);
  same([...index.slice(rows.length >> 1)], rows.slice(rows.length >> 1));
}

function assertGiven(index, expected, universe, columns) {
  for (let length = 1; length <= columns.length; length++) {
    const prefixOf = (row) => columns.slice(0, length).map((column) => row[column]);
    const prefixes = [...new Map(universe.map((row) => [keys([prefixOf(row)])[0], prefixOf(row)]))];
    // Every prefix of one value, and a spread of the longer ones.
    const stride = length === 1 ? 1 : Math.ceil(prefixes.length / 7);
    for (const [key, prefix] of prefixes.filter((_, at) => at % stride === 0)) {
      const section = expected.filter((row) => keys([prefixOf(row)])[0] === key);
      assertIndex(index.given(...prefix), section, [...section, ...expected.slice(0, 5)], true);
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
      const options = { domain: database.domain };
      const index = module.prepare(database.db, options);
      assertIndex(index, expected, universe, scenario.order !== undefined);
      equal(module.count(database.db, options), BigInt(expected.length), "count without prepare");
      if (scenario.order !== undefined) {
        const columns = scenario.order.map((name) => scenario.variables.indexOf(name));
        assertGiven(index, expected, universe, columns);
      }
    } catch (cause) {
      throw new Error(`${scenario.source}\n${JSON.stringify(database)}\n${cause.message}`, {
        cause,
      });
    }
  }
  return module;
}
