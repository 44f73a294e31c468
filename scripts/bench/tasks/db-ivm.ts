/**
 * The queries as pipelines of `@tanstack/db-ivm`. They add up the changes of the answers and keep no
 * list of them. A pair is packed into one number, since keys are compared as those of a `Map`.
 */
import { concat, D2, filter, join, map, output, reduce } from "@tanstack/db-ivm";
import type { IStreamBuilder } from "@tanstack/db-ivm";
import type { GraphSpec } from "../graph.js";
import type { Edge } from "../updates.js";
import { measureLive, type LiveCost, type LiveQuery } from "./live-engine.js";

type Pairs = IStreamBuilder<[key: number, value: number]>;

const [EDGE, PATH] = [0, 1];

function answersOf(query: LiveQuery, edges: Pairs, nodes: number): IStreamBuilder<unknown> {
  const byEnds: Pairs = edges.pipe(map(([x, z]) => [x * nodes + z, EDGE]));
  const byTarget: Pairs = edges.pipe(map(([x, y]) => [y, x]));
  const paths = byTarget.pipe(join(edges));
  if (query === "triangles") {
    const middles: Pairs = paths.pipe(map(([y, [x, z]]) => [x! * nodes + z!, y]));
    return middles.pipe(join(byEnds));
  }
  const open: Pairs = paths.pipe(
    filter(([, [x, z]]) => x !== z),
    map(([, [x, z]]) => [x! * nodes + z!, PATH]),
  );
  // `distinct` compares only hashes, so it loses answers. One `reduce` also saves an anti-join.
  const either: Pairs = open.pipe(concat(byEnds));
  return either.pipe(
    reduce((values): [true, number][] =>
      values.length === 1 && values[0]![0] === PATH ? [[true, 1]] : [],
    ),
  );
}

export function updates(input: { graph: GraphSpec; query: LiveQuery }): Promise<LiveCost> {
  return measureLive(input, ({ from, to }) => {
    const graph = new D2();
    const edges = graph.newInput<Edge>();
    let count = 0;
    answersOf(input.query, edges, input.graph.nodes).pipe(
      output((changes) => {
        for (const [, times] of changes.getInner()) count += times;
      }),
    );
    graph.finalize();
    const send = (changes: [Edge, number][]): void => {
      edges.sendData(changes);
      graph.run();
    };
    send(Array.from(from, (x, row) => [[x, to[row]!], 1]));
    return {
      insert: (edge) => send([[edge, 1]]),
      delete: (edge) => send([[edge, -1]]),
      update: ({ deleted, inserted }) =>
        send([
          ...deleted.map((edge): [Edge, number] => [edge, -1]),
          ...inserted.map((edge): [Edge, number] => [edge, 1]),
        ]),
      count: () => count,
    };
  });
}
