/** The one measurement that each engine with updates goes through. */
import type { Graph, GraphSpec } from "../graph.js";
import { Reference } from "../reference.js";
import { edgesOf, makePhases, referenceAfter, type Changes, type Edge } from "../updates.js";
import { check, liveBytes, once, quantile } from "./measure.js";

export type LiveQuery = "triangles" | "suggest";

export interface LiveEngine {
  insert(edge: Edge): void;
  delete(edge: Edge): void;
  update(changes: Changes): void;
  count(): bigint | number;
}

/** Each time but `load` is that of one row's change. All include a fresh count. */
export type LiveCost = Readonly<{
  load: number;
  bytes: number;
  insert: number;
  delete: number;
  p999: number;
  slowest: number;
  /** For each of `BATCHES`. */
  batched: readonly number[];
}>;

export const BATCHES = [100, 10_000];

const mean = (times: Float64Array): number => times.reduce((a, b) => a + b) / times.length;

/** Deletions and insertions take turns, so the size stays level. */
function changeSingly(engine: LiveEngine, { deleted, inserted }: Changes) {
  const deletions = new Float64Array(deleted.length);
  const insertions = new Float64Array(inserted.length);
  for (let i = 0; i < deleted.length; i++) {
    const start = performance.now();
    engine.delete(deleted[i]!);
    engine.count();
    const middle = performance.now();
    engine.insert(inserted[i]!);
    engine.count();
    insertions[i] = performance.now() - middle;
    deletions[i] = middle - start;
  }
  return { deletions, insertions };
}

/** The changes in equal shares, one for each size, as batches of that size. */
function batchesOf({ deleted, inserted }: Changes): Changes[][] {
  const share = Math.ceil(deleted.length / BATCHES.length);
  return BATCHES.map((size, at) => {
    const batches: Changes[] = [];
    for (let start = at * share; start < (at + 1) * share; start += size / 2) {
      const end = Math.min(start + size / 2, (at + 1) * share);
      batches.push({ deleted: deleted.slice(start, end), inserted: inserted.slice(start, end) });
    }
    return batches;
  });
}

export async function measureLive(
  { graph, query }: Readonly<{ graph: GraphSpec; query: LiveQuery }>,
  load: (edges: Pick<Graph, "from" | "to">) => LiveEngine,
): Promise<LiveCost> {
  const reference = new Reference(graph);
  const edges = edgesOf(reference);
  const { warmUp, single, batched } = makePhases(reference);

  const before = await liveBytes();
  const { value: engine, time } = await once(() => {
    const loaded = load(edges);
    loaded.count();
    return loaded;
  });
  const checkCount = (when: string, expected: Reference): void => {
    const [found, wanted] = [Number(engine.count()), expected[query]()];
    check(found === wanted, `${when}, the count is ${found}, not ${wanted}`);
  };
  checkCount("after loading", reference);

  const { value: times } = await once(() => {
    changeSingly(engine, warmUp);
    return changeSingly(engine, single);
  });
  const perRow: number[] = [];
  for (const batches of batchesOf(batched)) {
    const run = await once(() => {
      for (const batch of batches) {
        engine.update(batch);
        engine.count();
      }
    });
    perRow.push(run.time / batches.reduce((rows, { deleted }) => rows + 2 * deleted.length, 0));
  }

  // Only now, since V8 drops optimised code in a full collection. It also counts what updates built.
  const bytes = (await liveBytes()) - before;
  // Using the input here keeps it alive through both readings.
  check(edges.from.length === reference.edges(), "the input has changed");
  checkCount("after the updates", referenceAfter(graph, [warmUp, single, batched]));

  const all = Float64Array.from([...times.deletions, ...times.insertions]);
  return {
    load: time,
    bytes,
    insert: mean(times.insertions),
    delete: mean(times.deletions),
    p999: quantile(all, 0.999),
    slowest: quantile(all, 1),
    batched: perRow,
  };
}
