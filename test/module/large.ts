/** Random formulas on databases with long rows and hubs, for the quick run and the long one. */
import { expect, test } from "vitest";
import { assertAgrees } from "../support/agree.js";
import { largeScenarios } from "../support/large.js";
import { Reach } from "../support/reach.js";

const kinds = [
  { atoms: 4, free: 2 },
  { atoms: 3, sorts: true },
  { atoms: 3, sorts: true, orderBy: true },
  { sorts: true, order: true, counting: true, defs: true, orderBy: true },
];

export function testLargeDatabases({ formulasOfEachKind, seed }) {
  test("modules agree with the plain evaluator through skip tables and radix tries", async () => {
    const scenarios = kinds.flatMap((kind, at) =>
      largeScenarios(kind, formulasOfEachKind, seed + at),
    );
    const reach = new Reach();
    for (const each of scenarios) await reach.watch(() => assertAgrees(each));
    expect(reach.skipTables).toBeGreaterThanOrEqual(scenarios.length / 4);
    expect(reach.severalKillers).toBeGreaterThanOrEqual(scenarios.length / 20);
    expect(reach.radixTries).toBeGreaterThanOrEqual(scenarios.length / 3);
  });
}
