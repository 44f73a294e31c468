/** The peers' copy of a graph. */
import { appendFileSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { stringId } from "./graph.js";
import type { Reference } from "./reference.js";

const BATCH = 10_000;

export function writeTables(folder: string, reference: Reference): void {
  const { nodes, ids } = reference.spec;
  const name = ids === "string" ? stringId : String;
  const [blue, red] = [new Set(reference.blue), new Set(reference.red)];
  const linesOf: Record<string, (x: number) => string> = {
    E: (x) => Array.from(reference.neighbours(x), (y) => `${name(x)},${name(y)}\n`).join(""),
    Blue: (x) => (blue.has(x) ? `${name(x)}\n` : ""),
    Red: (x) => (red.has(x) ? `${name(x)}\n` : ""),
    Node: (x) => `${name(x)},${blue.has(x)},${red.has(x)}\n`,
  };
  mkdirSync(folder);
  for (const [table, lines] of Object.entries(linesOf)) {
    for (let start = 0; start < nodes; start += BATCH) {
      const length = Math.min(BATCH, nodes - start);
      const batch = Array.from({ length }, (_, i) => lines(start + i));
      appendFileSync(join(folder, `${table}.csv`), batch.join(""));
    }
  }
}
