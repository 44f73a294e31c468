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
  for (const center of from.elements.values) {
    graph.around([from, center], radius, to, (id) => pairs.add(center, id));
  }
  return pairs.finish();
}

/** The elements that are at most `radius` from `center`. */
export function ball(store: Store, name: string, center: number, reach: Reach): Color {
  const { through, radius, from, to } = reach;
  const members = new ColorBuilder(store, name, to);
  const graph = new GaifmanGraph(store.sorts.values(), through);
  graph.around([from, center], radius, to, (id) => members.add(id));
  return members.finish();
}
