/** Random formulas on databases with long rows and hubs. */
import { expect, test } from "vitest";
import { assertAgrees } from "../support/agree.js";
import { largeScenarios } from "../support/large.js";
import { Reach } from "../support/reach.js";
import { isLong, sized } from "../support/share.js";

const kinds = [
  { atoms: 4, free: 2, distance: true },
  { atoms: 3, sorts: true },
  { atoms: 3, sorts: true, orderBy: true },
  { sorts: true, optional: true, order: true, counting: true, defs: true, orderBy: true },
];

test("modules agree with the plain evaluator through skip tables and radix tries", async () => {
  const scenarios = kinds.flatMap((kind, at) =>
    largeScenarios({ ...kind, effort: sized(20_000, 100_000) }, sized(2, 25), 1 + at),
  );
  const reach = new Reach();
  for (const each of scenarios) await reach.watch(() => assertAgrees(each));
  expect(reach.skipTables).toBeGreaterThanOrEqual(scenarios.length / 4);
  // These are too rare for the quick share, so hubs.test.ts has one that is certain.
  if (isLong) expect(reach.severalKillers).toBeGreaterThanOrEqual(4);
  expect(reach.radixTries).toBeGreaterThanOrEqual(scenarios.length / 3);
});
