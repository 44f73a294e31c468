import { appendFileSync, rmSync } from "node:fs";
import type * as load from "../../../dist/compiler/tools/load/index.js";
import { randomBelow } from "../graph.js";
import { importBuilt } from "./built.js";
import { check, once, peakMemory } from "./measure.js";

const BATCH = 10_000;

/** Returns the sum of all cells, by which the load is checked. */
function writePairs(file: string, rows: number): number {
  const below = randomBelow(7);
  let sum = 0;
  const next = (): number => {
    const node = below(10_000_000);
    sum += node;
    return node;
  };
  appendFileSync(file, "from,to\n");
  for (let left = rows; left > 0; left -= BATCH) {
    const lines = Array.from({ length: Math.min(left, BATCH) }, () => `${next()},${next()}\n`);
    appendFileSync(file, lines.join(""));
  }
  return sum;
}

/** Times `fo2ts/load`, its import included, on a CSV of random integer pairs. */
export async function loadCsv(input: {
  file: string;
  rows: number;
}): Promise<{ time: number; peak: number }> {
  const expected = writePairs(input.file, input.rows);
  const { value: db, time } = await once(async () => {
    const { loadDatabase } = await importBuilt<typeof load>("compiler/tools/load/index.js");
    return loadDatabase(
      { sorts: { Element: "element" }, relations: { E: { sorts: ["Element", "Element"] } } },
      input.file,
    );
  });
  const peak = peakMemory();
  rmSync(input.file);
  let sum = 0;
  for (const column of (db.E as { columns: readonly ArrayLike<number>[] }).columns) {
    for (let i = 0; i < column.length; i++) sum += column[i]!;
  }
  check(sum === expected, `the cells add up to ${sum}, not ${expected}`);
  return { time, peak };
}
