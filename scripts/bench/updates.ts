/** Seeded changes to the benchmark's graph, and the graph that they leave. */
import { randomBelow, type Graph, type GraphSpec } from "./graph.js";
import { Reference } from "./reference.js";

export type Edge = [from: number, to: number];

/** The rows to delete are in the graph, and those to insert are not. No row comes twice. */
export type Changes = Readonly<{ deleted: Edge[]; inserted: Edge[] }>;

/** Each phase has this many changes, half of them deletions. */
const PHASE = 20_000;

export type Phases = Readonly<Record<"warmUp" | "single" | "batched", Changes>>;

/** New rows join a node to one of the next 5·degree, as the graph's do. */
export function makePhases(reference: Reference): Phases {
  const { nodes, degree } = reference.spec;
  const below = randomBelow(11);
  const taken = new Set<number>();
  const draw = (isThere: boolean): Edge[] => {
    const edges: Edge[] = [];
    while (edges.length < Math.min(PHASE, nodes) / 2) {
      const x = below(nodes);
      const y = (x + 1 + below(5 * degree)) % nodes;
      const [from, to] = below(2) === 0 ? [x, y] : [y, x];
      if (reference.hasEdge(from, to) !== isThere || taken.has(from * nodes + to)) continue;
      taken.add(from * nodes + to);
      edges.push([from, to]);
    }
    return edges;
  };
  const phase = (): Changes => ({ deleted: draw(true), inserted: draw(false) });
  return { warmUp: phase(), single: phase(), batched: phase() };
}

/** The distinct rows, as columns. */
export function edgesOf(reference: Reference): Pick<Graph, "from" | "to"> {
  const from = new Int32Array(reference.edges());
  const to = new Int32Array(from.length);
  for (let x = 0, row = 0; x < reference.spec.nodes; x++) {
    for (const y of reference.neighbours(x)) [from[row], to[row++]] = [x, y];
  }
  return { from, to };
}

export function referenceAfter(spec: GraphSpec, phases: readonly Changes[]): Reference {
  const before = new Reference(spec);
  const { from, to } = edgesOf(before);
  const keyOf = ([x, y]: Edge): number => x * spec.nodes + y;
  const deleted = new Set(phases.flatMap((phase) => phase.deleted.map(keyOf)));
  const inserted = phases.flatMap((phase) => phase.inserted);
  // As many rows come as go, so each new one takes the place of an old one.
  for (let row = 0; row < from.length; row++) {
    if (deleted.has(keyOf([from[row]!, to[row]!]))) [from[row], to[row]] = inserted.pop()!;
  }
  return new Reference(spec, { from, to, blue: before.blue, red: before.red });
}
