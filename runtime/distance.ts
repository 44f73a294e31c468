/** Neighborhoods in the Gaifman graph of some relations, by bounded search. */
import { ColorBuilder, LinkBuilder } from "./builders.js";
import type { Color } from "./color.js";
import type { Dictionary } from "./dictionary.js";
import { GaifmanGraph } from "./gaifman-graph.js";
import type { Relation } from "./relation.js";
import type { Store } from "./store.js";

export type Reach = Readonly<{
  through: readonly Relation[];
  radius: number;
  from: Dictionary;
  to: Dictionary;
}>;

/** The pairs of elements that are at most `radius` apart. */
export function nearPairs(store: Store, name: string, reach: Reach, formula: string): Relation {
  const { through, radius, from, to } = reach;
  const pairs = new LinkBuilder(store, name, [from, to], formula);
  const graph = new GaifmanGraph(store.sorts.values(), through);
  const centers = new Int32Array(from.span);
  // A trie by the first column then gets each row in ascending order.
  for (const center of to.elements.values) {
    const near = graph.around([to, center], radius, from);
    pairs.addColumns(near, centers.subarray(0, near.length).fill(center));
  }
  return pairs.finish();
}

/** The elements that are at most `radius` from `center`. */
export function ball(store: Store, name: string, center: number, reach: Reach): Color {
  const { through, radius, from, to } = reach;
  const members = new ColorBuilder(store, name, to);
  const graph = new GaifmanGraph(store.sorts.values(), through);
  for (const id of graph.around([from, center], radius, to)) members.add(id);
  return members.finish();
}
