/** Prints how many random queries have a normal form within the limits, and how long they take. */
import { attempt } from "./attempt.js";
import { dice, randomQuery, type FormulaOptions } from "./generate.js";

const SAMPLES = 300;

const families: FormulaOptions[] = [
  { depth: 2, atoms: 4, free: 0 },
  { depth: 2, atoms: 4, free: 1 },
  { depth: 2, atoms: 4, free: 2 },
  { depth: 2, atoms: 6, free: 2 },
  { depth: 2, atoms: 4, free: 1, counting: true },
  { depth: 3, atoms: 5, free: 1 },
  { depth: 4, atoms: 8, free: 2 },
];

console.table(
  families.map((options) => {
    const roll = dice(1);
    const runs = Array.from({ length: SAMPLES }, () => {
      const source = randomQuery(roll, options);
      const start = process.cpuUsage();
      const result = attempt(source);
      return { result, ms: process.cpuUsage(start).user / 1000 };
    });
    const defs = runs
      .flatMap(({ result }) =>
        typeof result === "string" ? result.split("\ndef ").length - 1 : [],
      )
      .sort((a, b) => a - b);
    return {
      ...options,
      written: `${defs.length} of ${SAMPLES}`,
      "median defs": defs[defs.length >> 1],
      "most CPU ms": Math.round(Math.max(...runs.map(({ ms }) => ms))),
    };
  }),
);
