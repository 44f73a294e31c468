/** The speed of an index that is already prepared. */
import { makeDatabase, randomBelow } from "../graph.js";
import { Reference } from "../reference.js";
import { importModule, type OnGraph } from "./fo2ts.js";
import { check, once, quantile, repeatedly } from "./measure.js";

type Rates = Readonly<Record<"forEach" | "forOf" | "test", number>>;

/** Calls a second, on the apart query: over its first `answers`, and a tenth as many tests. */
export async function throughput(input: OnGraph & { answers: number }): Promise<Rates> {
  const { prepare } = await importModule(input.module);
  const db = makeDatabase(input.graph);
  const { value: index } = await once(() => prepare(db));
  const answers = Math.min(input.answers, Number(index.count()));

  const forEach = await repeatedly(() => {
    const sum = new Float64Array(1);
    let left = answers;
    index.forEach((x, y) => {
      sum[0]! += x ^ y;
      return --left > 0;
    });
    return sum[0];
  });
  const forOf = await repeatedly(() => {
    let sum = 0;
    let left = answers;
    for (const [x, y] of index) {
      sum += x ^ y;
      if (--left === 0) break;
    }
    return sum;
  });
  check(forEach.result === forOf.result, "forEach and for...of list different answers");

  const below = randomBelow(5);
  const column = (): Int32Array =>
    new Int32Array(Math.ceil(answers / 10)).map(() => below(input.graph.nodes));
  const [xs, ys] = [column(), column()];
  const test = await repeatedly(() => {
    let hits = 0;
    for (let i = 0; i < xs.length; i++) if (index.test(xs[i]!, ys[i]!)) hits++;
    return hits;
  });
  const reference = new Reference(input.graph);
  const hits = xs.filter((x, i) => reference.isApart(x, ys[i]!)).length;
  check(test.result === String(hits), `test accepts ${test.result} pairs, not ${hits}`);

  return {
    forEach: (1000 * answers) / forEach.median,
    forOf: (1000 * answers) / forOf.median,
    test: (1000 * xs.length) / test.median,
  };
}

export type Delay = Readonly<{
  answers: number;
  median: number;
  p999: number;
  max: number;
  /** The largest gap that recurs at the same answer in every pass. */
  recurring: number;
  /** The median gap between two readings of the clock with nothing between them. */
  clock: number;
}>;

const PASSES = 4;

/** The gaps between the first `answers` calls of a `forEach` callback. */
export async function delay(input: OnGraph & { answers: number }): Promise<Delay> {
  const { prepare } = await importModule(input.module);
  const db = makeDatabase(input.graph);
  const { value: index } = await once(() => prepare(db));
  const stamps = new Float64Array(input.answers);
  let stamped = 0;
  const stamp = (): boolean => {
    stamps[stamped++] = performance.now();
    return stamped < stamps.length;
  };
  const gapsOf = async (run: () => void): Promise<Float64Array> => {
    await once(() => {
      stamped = 0;
      run();
    });
    return stamps.subarray(1, stamped).map((time, i) => time - stamps[i]!);
  };

  const passes: Float64Array[] = [];
  while (passes.length < PASSES) passes.push(await gapsOf(() => index.forEach(stamp)));
  const least = passes.reduce((a, b) => a.map((gap, i) => Math.min(gap, b[i]!)));
  const idle = await gapsOf(() => {
    while (stamp());
  });
  const last = passes.at(-1)!;
  return {
    answers: last.length + 1,
    median: quantile(last, 0.5),
    p999: quantile(last, 0.999),
    max: quantile(last, 1),
    recurring: quantile(least, 1),
    clock: quantile(idle, 0.5),
  };
}
