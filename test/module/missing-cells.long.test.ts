import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { attempt } from "../normal-form/attempt.js";
import { assertAgrees } from "../support/agree.js";
import { scenario } from "../support/random.js";

const everything = { order: true, distance: true, counting: true, orderBy: true, defs: true };

describe("random formulas with optional columns agree with the plain evaluator", () => {
  test.each([
    ["first-order formulas", { atoms: 4 }],
    ["every form", everything],
    ["every form, with two sorts", { ...everything, sorts: true }],
  ])("%s", async (_, options) => {
    for (const each of fc.sample(scenario({ ...options, optional: true }), {
      numRuns: 100,
      seed: 12,
    }))
      await assertAgrees(each);
  });

  test("in Gaifman normal form", async () => {
    const options = { atoms: 3, free: 2, defs: true, distance: true, optional: true };
    let written = 0;
    for (const each of fc.sample(scenario(options), { numRuns: 100, seed: 12 })) {
      const source = attempt(each.source);
      if (typeof source !== "string") continue;
      await assertAgrees({ ...each, source });
      written++;
    }
    expect(written).toBeGreaterThan(80);
  });
});
