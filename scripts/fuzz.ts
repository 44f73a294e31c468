/**
 * Long runs of the property tests: `npm run fuzz -- [runs] [seed]`. Each kind of formula is held
 * against the plain evaluator, and every fourth formula against the guarantee as well.
 */
import fc from "fast-check";
import { compile } from "../compiler/index.js";
import { assertAgrees } from "../test/support/agree.js";
import { assertGuarantee } from "../test/support/growth.js";
import { scenario, type ScenarioOptions } from "../test/support/random.js";

const numRuns = Number(process.argv[2] ?? 2000);
const seed = Number(process.argv[3] ?? Math.floor(Math.random() * 2 ** 31));

const extras = { order: true, distance: true, counting: true, orderBy: true, defs: true };
const kinds: Record<string, ScenarioOptions> = {
  "first-order, 6 atoms": {},
  "with order by": { orderBy: true, defs: true },
  "with dist and counting": { distance: true, counting: true },
  "with everything": extras,
  "with everything and sorts": { ...extras, sorts: true },
  "10 atoms, 4 variables": { atoms: 10, free: 4 },
};

console.log(`${numRuns} formulas of each kind, seed ${seed}`);
for (const [kind, options] of Object.entries(kinds)) {
  let kept = 0;
  let failed = 0;
  let largest = { size: 0, source: "" };
  for (const [at, each] of fc.sample(scenario(options), { numRuns, seed }).entries()) {
    try {
      const { lapses, code } = await assertAgrees(each);
      if (at % 4 === 0) await assertGuarantee(each);
      if (lapses.length === 0) kept++;
      if (code.length > largest.size) largest = { size: code.length, source: each.source };
    } catch (error) {
      if (failed++ < 3) console.error(each.source, error instanceof Error ? error.message : error);
      process.exitCode = 1;
    }
  }
  const start = performance.now();
  await compile(largest.source);
  const seconds = ((performance.now() - start) / 1000).toFixed(1);
  const share = ((100 * kept) / numRuns).toFixed(1);
  console.log(
    `${kind}: ${failed} failed, ${share}% keep the guarantee, the largest compiles in ${seconds} s`,
  );
}
