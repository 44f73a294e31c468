/**
 * Removes a quantifier whose witnesses may lie anywhere. One witness is either within a margin of
 * the balls around the free variables, or so far out that counting scattered elements finds it.
 *
 *   exists y. Red(y) & !E(x, y)   =>   (exists y. dist(x, y) <= 3 & Red(y) & !E(x, y))
 *                                      | SomeRed() & !RedWithin1(x) | TwoScatteredRed()
 *
 * Several witnesses may also be too close to one another to be scattered, so they form clusters.
 */
import { FALSE, type Formula, type Literal } from "../../decompose/index.js";
import { apart } from "./apart.js";
import type { Binder, Builder } from "./builder.js";
import { largest, unite, widen, type Balls } from "./local.js";
import { holdsOf, requireNameable, scatteredOutside } from "./scattered.js";

/** A way for the witnesses to lie. Those in no cluster are within `margin` of the balls. */
type Layout = Readonly<{
  /** The sizes of the clusters, descending. */
  clusters: readonly number[];
  /** How far a witness may be from the center of its cluster. */
  spread: number;
  margin: number;
}>;

/** Needs a body with no sentence. */
export function removeFar(builder: Builder, binder: Binder, body: Formula): Formula {
  const { variable, least } = binder;
  const { near, harmful, products } = apart(builder, binder, body);
  // A lone witness cannot be counted twice, so it need only keep clear of links that would harm it.
  const avoided = least === 1 ? harmful : near;
  const nearby = (count: number, margin: number): Formula =>
    builder.bounded({ variable, least: count }, unite([...near, ...widen(avoided, margin)]), body);

  let widest = 0;
  const cases = products.map(({ inside, outside }) => {
    const property = builder.color(inside, variable);
    const ways = layoutsOf(builder, least, property, avoided).map((layout) => {
      const rest = layout.clusters.reduce((left, size) => left - size, least);
      if (rest < least)
        return builder.and([
          nearby(rest, layout.margin),
          clustersOutside(builder, layout, property, avoided),
        ]);
      // With no cluster the property plays no part, so one quantifier serves all the products.
      widest = Math.max(widest, layout.margin);
      return FALSE;
    });
    return builder.and([outside, builder.or(ways)]);
  });
  return builder.or([nearby(least, widest), ...cases]);
}

/**
 * Layouts of which any `count` witnesses fit one, with the centers scattered and 2·radius clear of
 * the balls. Start with a cluster for each far witness. If two centers are too close, merge their
 * clusters; if one is too close to the balls, widen the margin over it. Each step loses a cluster.
 */
function layoutsOf(builder: Builder, count: number, property: Literal, balls: Balls): Layout[] {
  requireNameable(count);
  const layouts: Layout[] = [];
  let level = new Map<string, Layout>();
  const add = ({ clusters, spread, margin }: Layout): void => {
    builder.effort.step(count);
    const sizes = clusters.toSorted((a, b) => b - a);
    const known = level.get(sizes.join());
    level.set(sizes.join(), {
      clusters: sizes,
      spread: largest(sizes) > 1 ? Math.max(spread, known?.spread ?? 0) : 0,
      margin: Math.max(margin, known?.margin ?? 0),
    });
  };

  for (let length = count; length >= 0; length--) {
    if (length === count || balls.size > 0)
      add({ clusters: Array.from({ length }, () => 1), spread: 0, margin: 0 });
    const current = [...level.values()];
    layouts.push(...current);
    level = new Map();
    for (const layout of current) {
      const { clusters, spread, margin } = layout;
      const gap = 2 * radiusFor(builder, layout, property, balls);
      // Distinct elements outside the balls are never too close for radius 0.
      if (gap === 0) continue;
      for (const size of new Set(clusters)) {
        const others = without(clusters, size);
        if (balls.size > 0) add({ clusters: others, spread, margin: margin + gap + 2 * spread });
        for (const other of new Set(others))
          add({
            clusters: [size + other, ...without(others, other)],
            spread: spread + gap,
            margin,
          });
      }
    }
  }
  return layouts;
}

const without = (sizes: readonly number[], size: number): number[] =>
  sizes.toSpliced(sizes.indexOf(size), 1);

/**
 * Large enough that being a center is local, that a ball holds one scattered center at most, and
 * that a cluster meets at most one of any scattered clusters.
 */
function radiusFor(builder: Builder, layout: Layout, property: Literal, balls: Balls): number {
  const { spread, margin } = layout;
  const clearance = largest(widen(balls, margin + spread).values());
  return Math.max(builder.localityOf(property) + spread, clearance, 2 * spread);
}

/**
 * For each size, there are as many scattered centers as the layout has clusters of at least that
 * size. Disjoint clusters can then be picked, the largest first, and all lie beyond the margin.
 */
function clustersOutside(
  builder: Builder,
  layout: Layout,
  property: Literal,
  balls: Balls,
): Formula {
  const { clusters, spread, margin } = layout;
  const radius = radiusFor(builder, layout, property, balls);
  const conditions = [...new Set(clusters)].map((size) => {
    const count = clusters.filter((other) => other >= size).length;
    const centers = { count, radius, property: centerOf(builder, property, size, spread) };
    return scatteredOutside(builder, centers, widen(balls, margin + spread));
  });
  return builder.and(conditions);
}

function centerOf(builder: Builder, property: Literal, size: number, spread: number): Literal {
  if (size === 1) return property;
  const center = property.args[0]!;
  const variable = builder.algebra.relations.variable(center.name, center.sort);
  const ball = new Map([[center, spread]]);
  const members = builder.bounded({ variable, least: size }, ball, holdsOf(property, variable));
  const color = builder.color(builder.and([holdsOf(property, center), members]), center);
  builder.cast(color, { kind: "cluster", count: size, radius: spread, property });
  return color;
}
