/** Counts, tests and lists: first on the small data beside this file, then on a million nodes. */
import { readFileSync } from "node:fs";
import { prepare, type Database } from "./apart.js";

const small = JSON.parse(readFileSync(new URL("data.json", import.meta.url), "utf8")) as Database;
const index = prepare(small);
console.log(`${index.count()} pairs:`, [...index].map(([x, y]) => `${x}-${y}`).join(" "));
console.log("Is 1-8 one?", index.test(1, 8));

// A ring on which even nodes are blue, odd ones red, and each has an edge to the next.
const nodes = Int32Array.from({ length: 1_000_000 }, (_, node) => node);
const ring = prepare({
  Blue: nodes.filter((node) => node % 2 === 0),
  Red: nodes.filter((node) => node % 2 === 1),
  E: { columns: [nodes, nodes.map((node) => (node + 1) % nodes.length)] },
});
console.log(`On a ring of a million nodes there are ${ring.count()}.`);
console.log("The last two:", ...ring.slice(-2));
