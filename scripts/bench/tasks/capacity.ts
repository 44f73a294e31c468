/** Memory, many values and hubs. */
import { makeDatabase, stringId } from "../graph.js";
import { importModule, type OnGraph } from "./fo2ts.js";
import { check, liveBytes, once, peakMemory } from "./measure.js";

type Cost = Readonly<{ time: number; peak: number }>;

/** The bytes that an index of `E(x, y)` keeps alive, for each distinct row. */
export async function indexSize({ module, graph }: OnGraph): Promise<number> {
  const { prepare, count } = await importModule(module);
  const db = makeDatabase(graph);
  const before = await liveBytes();
  const { value: index } = await once(() => prepare(db));
  const after = await liveBytes();
  // Using both here keeps both alive through the second reading.
  check(index.count() === count(db), "the two counts differ");
  return (after - before) / Number(index.count());
}

export type ValueKind = "strings" | "sparse numbers";

/** Prepares `R(x)` on `size` distinct values. */
export async function distinctValues(input: {
  module: string;
  kind: ValueKind;
  size: number;
}): Promise<Cost> {
  const { prepare } = await importModule<[number | string]>(input.module);
  // An odd multiplier permutes the 32-bit integers, so the values are distinct and in no order.
  const sparse = (i: number): number => (Math.imul(i, 0x9e3779b1) >>> 0) * 1001;
  const value = input.kind === "strings" ? stringId : sparse;
  const column =
    input.kind === "strings"
      ? Array.from({ length: input.size }, (_, i) => stringId(i))
      : new Float64Array(input.size).map((_, i) => sparse(i));
  const { value: index, time } = await once(() => prepare({ R: { columns: [column] } }));
  const peak = peakMemory();
  check(index.count() === BigInt(input.size), `${index.count()} values, not ${input.size}`);
  check(index.test(value(input.size - 1)) && !index.test(value(input.size)), "test");
  return { time, peak };
}

/** Pairs with no common target, when `spokes` nodes point at one. */
export async function hub(input: {
  module: string;
  call: "prepare" | "count";
  spokes: number;
}): Promise<Cost & { ending: string }> {
  const { prepare, count } = await importModule(input.module);
  const from = Int32Array.from({ length: input.spokes }, (_, i) => i + 1);
  const db = { E: { columns: [from, new Int32Array(input.spokes)] } };
  const { value: ending, time } = await once(() => {
    try {
      const answers = input.call === "count" ? count(db) : prepare(db).count();
      check(answers === BigInt(2 * input.spokes + 1), `${answers} pairs`);
      return "the right count";
    } catch (error) {
      if (error instanceof Error && error.name === "LimitError") return "`LimitError`";
      throw error;
    }
  });
  return { ending, time, peak: peakMemory() };
}
