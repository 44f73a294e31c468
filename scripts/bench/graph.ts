/** The benchmark's data. It is seeded, so each process makes the same graph for itself. */

export type Ids = "dense" | "shuffled" | "string";
export type GraphSpec = Readonly<{ nodes: number; degree: number; ids: Ids }>;

/** Edge i runs from `from[i]` to `to[i]`. Edges are in no order, and some repeat. */
export type Graph = Readonly<{
  from: Int32Array;
  to: Int32Array;
  blue: Int32Array;
  red: Int32Array;
}>;

export function standardGraph(nodes: number): GraphSpec {
  return { nodes, degree: 8, ids: "dense" };
}

/** A source of whole numbers below a bound, by Marsaglia's xorshift. */
export function randomBelow(seed: number): (bound: number) => number {
  const state = Int32Array.of(Math.imul(seed, 0x9e3779b1));
  return (bound) => {
    let bits = state[0]!;
    bits ^= bits << 13;
    bits ^= bits >>> 17;
    bits ^= bits << 5;
    state[0] = bits;
    return Math.floor(((bits >>> 0) / 2 ** 32) * bound);
  };
}

export function permutation(size: number, seed: number): Int32Array {
  const below = randomBelow(seed);
  const items = new Int32Array(size);
  for (let i = 0; i < size; i++) {
    const j = below(i + 1);
    items[i] = items[j]!;
    items[j] = i;
  }
  return items;
}

/** Each edge joins a random node to one of the next 5·degree, and is stored both ways. */
export function makeGraph({ nodes, degree, ids }: GraphSpec): Graph {
  const below = randomBelow(1);
  const rows = 2 * Math.round((nodes * degree) / 2);
  const from = new Int32Array(rows);
  const to = new Int32Array(rows);
  for (let i = 0; i < rows; i += 2) {
    const x = below(nodes);
    from[i] = to[i + 1] = x;
    to[i] = from[i + 1] = (x + 1 + below(5 * degree)) % nodes;
  }
  const half = (seed: number): Int32Array =>
    permutation(nodes, seed)
      .slice(0, nodes >> 1)
      .sort();
  const graph = { from, to, blue: half(2), red: half(3) };
  if (ids === "shuffled") {
    const renamed = permutation(nodes, 4);
    for (const column of Object.values(graph)) {
      for (let i = 0; i < column.length; i++) column[i] = renamed[column[i]!]!;
    }
  }
  return graph;
}

export function stringId(node: number): string {
  return `n${node}`;
}

/** The graph as a generated module takes it. */
export function makeDatabase(spec: GraphSpec): object {
  const { from, to, blue, red } = makeGraph(spec);
  const names =
    spec.ids === "string" ? Array.from({ length: spec.nodes }, (_, id) => stringId(id)) : undefined;
  const relation = (...columns: Int32Array[]): object => ({
    columns: names ? columns.map((column) => Array.from(column, (id) => names[id])) : columns,
  });
  return { E: relation(from, to), Blue: relation(blue), Red: relation(red) };
}
