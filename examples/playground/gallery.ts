import { printDatabase } from "./print-database.js";
import type { Tab } from "./state.js";

export type Example = Readonly<{ title: string; source: string; data: string; tab?: Tab }>;

const sources = import.meta.glob<string>("../*/*.fo", {
  query: "?raw",
  import: "default",
  eager: true,
});
const databases = import.meta.glob<Record<string, unknown>>("../*/data.json", {
  import: "default",
  eager: true,
});

/** One of the folders beside this one. */
const example = (name: string, title: string): Example => ({
  title,
  source: sources[`../${name}/${name}.fo`]!,
  data: printDatabase(databases[`../${name}/data.json`]!),
});

const range = (from: number, to: number): number[] =>
  Array.from({ length: to - from + 1 }, (_, at) => from + at);

/** A skip table stores jumps only where a killer's row is long. */
const longJump: Example = {
  title: "A long jump",
  source: `// The node "a" kills 66 red nodes in a row. From
// the next checkpoint on, y jumps over them all.
query apart(x, y) := Blue(x) & Red(y) & !E(x, y)
order by x, y
`,
  data: printDatabase({
    Blue: ["a", "b"],
    Red: range(1, 72),
    E: [...range(4, 69).map((red) => ["a", red]), ...[1, 2, 70].map((red) => ["b", red])],
  }),
};

const twoCases: Example = {
  title: "A disjunction: near or far",
  source: `// Either an edge joins x and y, or none does:
// two partitions, each with loops of its own.
query either(x, y) := E(x, y) | Blue(x) & Red(y)
`,
  data: printDatabase({
    Blue: [1, 2],
    Red: [4, 5, 6],
    E: [
      [1, 4],
      [2, 3],
      [3, 6],
      [2, 5],
    ],
  }),
};

const live: Example = {
  title: "Live: click to change edges",
  source: `// No edge runs from x to y, and y
// points only at red nodes.
live query open(x, y) :=
  Blue(x) & Red(y) & !E(x, y)
  & forall z. E(y, z) -> Red(z)
order by x, y
`,
  data: printDatabase({
    Blue: [1, 2, 3, 4],
    Red: [5, 6, 7, 8],
    E: [
      [1, 2],
      [1, 5],
      [2, 5],
      [2, 6],
      [2, 7],
      [3, 7],
      [4, 3],
      [4, 8],
      [5, 6],
      [7, 8],
      [8, 3],
    ],
  }),
  tab: "updates",
};

export const gallery: readonly Example[] = [
  example("apart", "Blue and red, not joined"),
  longJump,
  twoCases,
  live,
  example("unseen", "Films that nobody has seen"),
  example("suggest", "Friends of friends"),
  example("permissions", "Who can read which document"),
  example("division", "Every required course"),
  example("team", "Two tools for all formats"),
  example("kings", "Three kings"),
  example("non-edges", "Non-edges, each once"),
];
