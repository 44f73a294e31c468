/**
 * Times `fo2ts/load` on a CSV of random integer pairs, in a process of its own for a true peak.
 *
 *     npm run build && npx tsx scripts/bench-load.ts [rows]
 */
import { execFileSync } from "node:child_process";
import { appendFileSync, mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const rows = Number(process.argv[2] ?? 10_000_000);
if (!Number.isSafeInteger(rows) || rows < 1) {
  console.error("usage: bench-load.ts [rows]");
  process.exit(2);
}

/** Returns the sum of all cells, by which the load is checked. */
function writePairs(file: string): number {
  let state = 1;
  let sum = 0;
  const next = (): number => {
    state = (state * 48_271) % 2_147_483_647;
    const node = state % 10_000_000;
    sum += node;
    return node;
  };
  appendFileSync(file, "from,to\n");
  for (let left = rows; left > 0; left -= 100_000) {
    const lines = Array.from({ length: Math.min(left, 100_000) }, () => `${next()},${next()}\n`);
    appendFileSync(file, lines.join(""));
  }
  return sum;
}

const measure = `
  const start = performance.now();
  const { loadDatabase } = await import("fo2ts/load");
  const schema = { sorts: { Element: "element" }, relations: { E: { sorts: ["Element", "Element"] } } };
  const { E } = await loadDatabase(schema, process.argv[1]);
  const seconds = (performance.now() - start) / 1000;
  const sum = E.columns.reduce((all, column) => column.reduce((a, b) => a + b, all), 0);
  console.log(JSON.stringify({ seconds, sum, megabytes: process.resourceUsage().maxRSS / 1024 }));
`;

const folder = mkdtempSync(join(tmpdir(), "fo2ts-"));
try {
  const file = join(folder, "E.csv");
  const expected = writePairs(file);
  const output = execFileSync(process.execPath, ["--input-type=module", "-e", measure, file], {
    cwd: new URL("..", import.meta.url),
    encoding: "utf8",
  });
  const { seconds, sum, megabytes } = JSON.parse(output) as Record<
    "seconds" | "sum" | "megabytes",
    number
  >;
  if (sum !== expected) throw new Error(`the cells add up to ${sum}, not ${expected}`);
  const size = `${rows.toLocaleString("en")} pairs, ${Math.round(statSync(file).size / 2 ** 20)} MB`;
  console.log(`${size}: ${seconds.toFixed(1)} s, ${Math.round(megabytes)} MB at the peak`);
} finally {
  rmSync(folder, { recursive: true });
}
