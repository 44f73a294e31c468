/**
 * A test file that imports this runs twice: a share of its cases under `npm test`, and all of them
 * under `npm run test:long`. vitest.config.ts finds such files by the import.
 */
import { test } from "vitest";

export const isLong = import.meta.env.MODE === "long";

export const sized = <T>(quick: T, long: T): T => (isLong ? long : quick);

/** All the cases in the long run, and otherwise one in `every`. */
export const share = <T>(cases: readonly T[], every: number): T[] =>
  cases.filter((_, at) => at % sized(every, 1) === 0);

/** A test that only the long run has. */
export const longTest = test.runIf(isLong);
