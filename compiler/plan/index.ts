/** Plans a decomposed query: the order of its variables, its tables, and its counting terms. */
import type { Relation } from "../decompose/formula.js";
import type { Decomposition } from "../decompose/index.js";
import type { Context } from "./choose.js";
import { Counter } from "./counting.js";
import type { Plan, Stage, Table } from "./ir.js";
import { given, Joiner } from "./join.js";
import { planLevels } from "./levels.js";
import { planListing } from "./listing.js";
import { planBlockers, planRelation } from "./tables.js";
import { locate } from "./views.js";
import { Walker } from "./walk.js";

/** With `plain` positions, rankers loop over the domain, which takes far less code. */
export function plan(decomposition: Decomposition, positions: "fast" | "plain" = "fast"): Plan {
  const { query, head, algebra, cases, local } = decomposition;
  const order = query.order?.map((variable) => head[query.head.indexOf(variable)]!);
  const isMerged = order !== undefined && order.length > 0 && cases.length > 1;
  const stored = new Set<Relation>();
  const context: Context = { algebra, isStored: (relation) => stored.has(relation) };
  const catalog = new Catalog(context, stored);

  // The enumeration has no choice in what it stores, so it goes first and the rest reuse its tables.
  const nests = cases.map(({ formula }) => planLevels(decomposition, formula, order));
  for (const { guard, killers } of nests.flatMap(({ levels }) => levels)) {
    for (const { relation } of guard ? [guard, ...killers] : killers)
      stored.add(locate(relation).table);
  }
  const joiner = new Joiner(context, "constant");
  const listings = nests.map((levels) => planListing(joiner, levels, isMerged));
  const test = joiner.condition(local, given(head));
  const prepare = catalog.collect("prepare", (walker) => {
    walker.condition(test);
    for (const listing of listings) walker.listing(listing);
  });

  // `count` may run without `prepare`, so it does not lean on those tables. The rankers do.
  const prepared = new Set(stored);
  let isPrepared = false;
  const counter = new Counter({
    algebra,
    isStored: (relation) => isPrepared && prepared.has(relation),
  });
  const counts = cases.map(({ formula }) => counter.count(formula, head));
  const count = catalog.collect("count", (walker) => counts.forEach((sum) => walker.sum(sum)));

  isPrepared = true;
  const isPlain = positions === "plain";
  const rankers = cases.map(({ formula }, at) =>
    counter.rankers(
      formula,
      nests[at]!.levels.map(({ variable }) => variable),
      { isMerged, isPlain },
    ),
  );
  const ranking = catalog.collect("positions", (walker) =>
    rankers.flat().forEach(({ sum }) => walker.sum(sum)),
  );

  return {
    decomposition,
    order,
    test,
    cases: cases.map((each, at) => ({
      case: each,
      levels: nests[at]!.levels,
      listing: listings[at]!,
      count: counts[at]!,
      rankers: rankers[at]!,
    })),
    tables: { prepare, count, positions: ranking },
    lapses: catalog.lapses,
    size: catalog.size,
  };
}

/** Plans each table when something first reads it, so the module has none that nothing reads. */
class Catalog {
  readonly lapses: Plan["lapses"][number][] = [];
  size = 0;
  private readonly planned = new Set<object>();
  private readonly context: Context;
  private readonly stored: Set<Relation>;

  constructor(context: Context, stored: Set<Relation>) {
    this.context = context;
    this.stored = stored;
  }

  /** The new tables that some code reads, directly or not, each after those that it reads. */
  collect(stage: Stage, visit: (walker: Walker) => void): Table[] {
    const walker = new Walker();
    visit(walker);
    this.size += walker.size;
    this.lapses.push(...walker.lapses.map((lapse) => ({ ...lapse, stage })));
    for (const read of walker.reads) if ("id" in read) this.stored.add(read);
    return [...walker.reads].flatMap((read) => {
      const identity = read.kind === "blocker" ? read.search : read;
      if (read.kind === "input" || this.planned.has(identity)) return [];
      this.planned.add(identity);
      const table =
        read.kind === "blocker"
          ? planBlockers(read.search)
          : "id" in read
            ? planRelation(this.context, read)
            : read;
      return [...this.collect(stage, (inner) => inner.table(table)), table];
    });
  }
}
