import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { analyze, checkSource } from "../../compiler/facade.js";
import { assertAgrees } from "../support/agree.js";
import { assertGuarantee } from "../support/growth.js";
import { scenario } from "../support/random.js";
import { sized } from "../support/share.js";

const everything = { order: true, distance: true, counting: true, orderBy: true, defs: true };

describe("an emitted module agrees with the plain evaluator", () => {
  test.each([
    ["first-order formulas", {}, 200],
    ["order by", { orderBy: true }, 80],
    ["dist and counting quantifiers", { distance: true, counting: true }, 80],
    ["every form", everything, 100],
    ["every form, with two sorts", { ...everything, sorts: true }, 60],
    ["two variables with comparisons", { order: true, orderBy: true, free: 2 }, 60],
  ])("%s", async (_, options, numRuns) => {
    const property = fc.asyncProperty(
      scenario(options),
      async (each) => void (await assertAgrees(each)),
    );
    await fc.assert(property, { numRuns: sized(Math.ceil(numRuns / 25), numRuns), seed: 2022 });
  });
});

test("a module without a warning has linear preprocessing and flat delay", async () => {
  const numRuns = sized(2, 25);
  let checked = 0;
  for (const options of [{}, everything]) {
    for (const each of fc.sample(scenario(options), { numRuns, seed: 18 })) {
      if (await assertGuarantee(each)) checked++;
    }
  }
  expect(checked).toBeGreaterThanOrEqual(sized(4, 45));
});

test("at least 98% of formulas of up to six atoms keep the guarantee", () => {
  const sample = fc.sample(scenario(), { numRuns: sized(50, 1000), seed: 7 });
  const kept = sample.filter(({ source }) => analyze(checkSource(source)).lapses.length === 0);
  expect(kept.length).toBeGreaterThanOrEqual(0.98 * sample.length);
});
