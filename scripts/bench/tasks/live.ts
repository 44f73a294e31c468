/** A live index of fo2ts: on the graph, on public data, and as a source of answers. */
import { runInNewContext } from "node:vm";
import type { LiveIndex } from "../../../dist/runtime/live/api.js";
import { makeDatabase, randomBelow } from "../graph.js";
import type { OnGraph } from "./fo2ts.js";
import { measureLive, type LiveCost, type LiveQuery } from "./live-engine.js";
import { briefly, check, liveBytes, once, quantile } from "./measure.js";
import { readRows, type Table } from "./tsv.js";

type Row = (number | string)[];
type Live = LiveIndex<Record<string, Row[]>, Row>;
type LiveModule = Readonly<{ prepare(db: object, options?: { maxEntries?: number }): Live }>;

const importLive = (url: string): Promise<LiveModule> => import(url) as Promise<LiveModule>;

export async function updates(
  input: OnGraph & { query: LiveQuery; options: { maxEntries?: number } },
): Promise<LiveCost> {
  const { prepare } = await importLive(input.module);
  return measureLive(input, ({ from, to }) => {
    const index = prepare({ E: { columns: [from, to] } }, input.options);
    return {
      insert: (edge) => index.insert("E", edge),
      delete: (edge) => index.delete("E", edge),
      update: ({ deleted, inserted }) =>
        index.update({ delete: { E: deleted }, insert: { E: inserted } }),
      count: () => index.count(),
    };
  });
}

/** The bytes kept after each fifth of the updates, over a window of edges between ever new strings. */
export async function churn(input: {
  module: string;
  edges: number;
  updates: number;
}): Promise<number[]> {
  const { prepare } = await importLive(input.module);
  const edge = (at: number): Row => [`user ${at}`, `user ${at + 1}`];
  const before = await liveBytes();
  const index = prepare({ E: Array.from({ length: input.edges }, (_, at) => edge(at)) });
  index.at(0);
  const kept = [(await liveBytes()) - before];
  for (let fifth = 1, at = 0; fifth <= 5; fifth++) {
    await once(() => {
      for (; 10 * at < fifth * input.updates; at++) {
        index.delete("E", edge(at));
        index.insert("E", edge(at + input.edges));
      }
    });
    kept.push((await liveBytes()) - before);
  }
  check(index.count() === BigInt(input.edges - 1), "a path has one pair less than it has edges");
  return kept;
}

export type Listing = Readonly<{ forEach: number; forOf: number }>;

/** Answers a second, over the first `answers`. The module may be live or not. */
export async function listing(input: OnGraph & { answers: number }): Promise<Listing> {
  const { prepare } = await importLive(input.module);
  const index = prepare(makeDatabase(input.graph));
  const answers = Math.min(input.answers, Number(index.count()));
  const forEach = await briefly(() => () => {
    const sum = new Float64Array(1);
    let left = answers;
    index.forEach((x, y) => {
      sum[0]! += (x as number) ^ (y as number);
      return --left > 0;
    });
    return sum[0];
  });
  const forOf = await briefly(() => () => {
    let sum = 0;
    let left = answers;
    for (const [x, y] of index) {
      sum += (x as number) ^ (y as number);
      if (--left === 0) break;
    }
    return sum;
  });
  check(forEach.result === forOf.result, "forEach and for...of list different answers");
  return {
    forEach: (1000 * answers) / forEach.median,
    forOf: (1000 * answers) / forOf.median,
  };
}

type Stopped = "`LimitError`" | "timed out";
export type OnRealRows = Readonly<{
  load: number | Stopped;
  updates?: Readonly<{ size: number; median: number; slowest: number }> | Stopped;
}>;

const MOST_UPDATES = 20_000;
const UPDATE_FOR = 500;

/** The harness would end the whole process at a limit, and the time of the load would go with it. */
function within<T extends object | number>(limit: number, run: () => T): T | Stopped {
  try {
    return runInNewContext("run()", { run }, { timeout: Math.ceil(limit) }) as T;
  } catch (error) {
    const { name, code } = error as NodeJS.ErrnoException;
    if (name === "LimitError") return "`LimitError`";
    if (code === "ERR_SCRIPT_EXECUTION_TIMEOUT") return "timed out";
    throw error;
  }
}

/** Deletes a random row and inserts it again, many times. A hub is met as often as it has rows. */
export async function realRows(input: {
  module: string;
  tables: readonly Table[];
  answers: number | undefined;
  /** Milliseconds, for the load and again for all updates. */
  limit: number;
}): Promise<OnRealRows> {
  const { prepare } = await importLive(input.module);
  const db = Object.fromEntries(input.tables.map((table) => [table.name, readRows(table)]));
  const rows = Object.entries(db).flatMap(([name, each]) => each.map((row) => ({ name, row })));
  const { value: loaded, time: load } = await once(() =>
    within(input.limit, () => {
      const index = prepare(db);
      return { index, count: index.count() };
    }),
  );
  if (typeof loaded === "string") return { load: loaded };
  const { index, count } = loaded;
  check(count === BigInt(input.answers ?? count), `${count} answers, not ${input.answers}`);

  const below = randomBelow(13);
  const updates = within(input.limit, () => {
    const times: number[] = [];
    const end = performance.now() + UPDATE_FOR;
    while (times.length < MOST_UPDATES && performance.now() < end) {
      const { name, row } = rows[below(rows.length)]!;
      for (const change of ["delete", "insert"] as const) {
        const start = performance.now();
        index[change](name, row);
        index.count();
        times.push(performance.now() - start);
      }
      check(index.count() === count, `a row of ${name} went and came back, and the count differs`);
    }
    const sorted = Float64Array.from(times);
    return { size: times.length, median: quantile(sorted, 0.5), slowest: quantile(sorted, 1) };
  });
  return { load, updates };
}
