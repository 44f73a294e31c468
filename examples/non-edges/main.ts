/** Negative sampling: as many non-edges as there are edges, uniform and without repeats. */
import { prepare } from "./non-edges.js";

// A ring of 100,000 nodes. Its non-edges would fill five billion rows.
const from = Int32Array.from({ length: 100_000 }, (_, node) => node);
const to = from.map((node) => (node + 1) % from.length);
const index = prepare({ Edge: { columns: [from, to] } });

const negatives = index.sample(from.length, { seed: 1 });
console.log(`Drew ${negatives.length} of ${index.count()} non-edges. The first:`, negatives[0]);
