import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { analyze, checkSource } from "../../compiler/facade.js";
import { assertLiveGuarantee } from "../support/growth.js";
import { scenario } from "../support/random.js";
import { longTest, sized } from "../support/share.js";
import { assertStaysCurrent } from "../support/updates.js";

const local = { distance: true, counting: true, orderBy: true, defs: true };
const everything = { ...local, order: true };
const declared = { ...everything, sorts: true, optional: true, keys: true };

const sample = (options, numRuns, seed) =>
  fc.sample(scenario({ ...options, live: true }), { numRuns, seed });

describe("a live index agrees with the plain evaluator after each update", () => {
  test.each([
    ["first-order formulas", {}],
    ["every form", everything],
    ["sorts, optional columns and keys", declared],
    ["two variables with comparisons", { order: true, orderBy: true, free: 2, atoms: 4 }],
  ])("%s", async (_, options) => {
    for (const each of sample(options, sized(2, 50), 13))
      await assertStaysCurrent({ ...each, databases: each.databases.slice(0, 4) }, sized(4, 8));
  });

  longTest.each([{}, { keys: true }])("with hubs: %o", async (options) => {
    for (const each of sample({ ...everything, hubs: true, ...options }, 8, 14))
      await assertStaysCurrent({ ...each, databases: each.databases.slice(0, 4) }, 4);
  });
});

test("without a warning, no update costs more on more data", async () => {
  let checked = 0;
  for (const options of [{}, everything]) {
    for (const each of sample(options, sized(1, 20), 15))
      if (await assertLiveGuarantee(each)) checked++;
  }
  expect(checked).toBeGreaterThanOrEqual(sized(1, 33));
});

longTest.each([{}, local])("97 in 100 formulas keep the guarantee under updates: %o", (options) => {
  const all = sample(options, 500, 7);
  const kept = all.filter(({ source }) => analyze(checkSource(source)).lapses.length === 0);
  expect(kept.length).toBeGreaterThanOrEqual(0.97 * all.length);
});
