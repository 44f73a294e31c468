/** One graph as the files that a user would have. */
import { appendFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { permutation, stringId } from "./graph.js";
import type { Reference } from "./reference.js";

const BATCH = 2000;

const formats = {
  "numbers.csv": { header: "x,y\n", line: (x: number, y: number) => `${x},${y}\n` },
  "strings.csv": {
    header: "x,y\n",
    line: (x: number, y: number) => `${stringId(x)},${stringId(y)}\n`,
  },
  "strings.jsonl": {
    header: "",
    line: (x: number, y: number) => `{"x":"${stringId(x)}","y":"${stringId(y)}"}\n`,
  },
};

/** The graph is symmetric, so this drops one direction of some edges. */
const isKept = (x: number, y: number): boolean => (x + 2 * y) % 8 !== 0;

/**
 * Writes the edges in random order and without repeats, and beside each file a `small-` one of one
 * row. Returns their number, and how many of them have their reverse.
 */
export function writePairFiles(
  folder: string,
  reference: Reference,
): { rows: number; mutual: number } {
  const [from, to]: [number[], number[]] = [[], []];
  let mutual = 0;
  for (let x = 0; x < reference.spec.nodes; x++) {
    for (const y of reference.neighbours(x)) {
      if (!isKept(x, y)) continue;
      from.push(x);
      to.push(y);
      mutual += Number(isKept(y, x));
    }
  }
  const order = permutation(from.length, 5);
  const [xs, ys] = [order.map((row) => from[row]!), order.map((row) => to[row]!)];
  for (const [name, { header, line }] of Object.entries(formats)) {
    writeFileSync(join(folder, `small-${name}`), header + line(1, 2));
    writeFileSync(join(folder, name), header);
    for (let start = 0; start < order.length; start += BATCH) {
      const end = Math.min(start + BATCH, order.length);
      let lines = "";
      for (let row = start; row < end; row++) lines += line(xs[row]!, ys[row]!);
      appendFileSync(join(folder, name), lines);
    }
  }
  return { rows: from.length, mutual };
}
