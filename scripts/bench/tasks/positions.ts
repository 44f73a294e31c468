/** `at`, `rank` and `sample`. */
import { makeDatabase, randomBelow } from "../graph.js";
import { Reference } from "../reference.js";
import { importModule, type OnGraph } from "./fo2ts.js";
import { check, once, quantile, repeatedly, type Timing } from "./measure.js";

type Spread = Readonly<{ median: number; max: number }>;
type Kings = Readonly<{ count: string; setup: number; at: Spread; rank: Spread }>;

const POSITIONS = 1000;

function attacks(side: number, a: number, b: number): boolean {
  const rows = Math.abs(Math.floor(a / side) - Math.floor(b / side));
  return rows <= 1 && Math.abs((a % side) - (b % side)) <= 1;
}

/** Each call's time is its median over three passes, which drops a pause of the machine. */
function spreadOf(calls: readonly (() => unknown)[]): Spread {
  const passes = [0, 1, 2].map(() =>
    calls.map((call) => {
      const start = performance.now();
      call();
      return performance.now() - start;
    }),
  );
  const times = Float64Array.from(calls, (_, i) =>
    quantile(
      Float64Array.from(passes, (pass) => pass[i]!),
      0.5,
    ),
  );
  return { median: quantile(times, 0.5), max: quantile(times, 1) };
}

export async function kings({ module, side }: { module: string; side: number }): Promise<Kings> {
  const { prepare } = await importModule<[number, number, number]>(module);
  const steps = [-side - 1, -side, -side + 1, -1, 1, side - 1, side, side + 1];
  const Adjacent = Array.from({ length: side * side }, (_, a) =>
    steps
      .map((step) => [a, a + step] as const)
      .filter(([, b]) => b >= 0 && b < side * side && attacks(side, a, b)),
  ).flat();
  const { value: index, time: setup } = await once(() => {
    const prepared = prepare({ Adjacent });
    prepared.at(-1);
    return prepared;
  });
  // OEIS A061996, times the 3! orders of the kings.
  const count = [1n, 0n, -27n, 36n, 182n, -456n, 264n].reduce((sum, c) => sum * BigInt(side) + c);
  check(index.count() === count, `${index.count()} placements, not ${count}`);

  const below = randomBelow(6);
  const anywhere = (): bigint => (count * BigInt(below(2 ** 32))) >> 32n;
  const positions = [0n, count - 1n, ...Array.from({ length: POSITIONS - 2 }, anywhere)];
  const { value } = await once(() => {
    const answers = positions.map((position) => {
      const [a, b, c] = index.at(position)!;
      const isFree = !attacks(side, a, b) && !attacks(side, a, c) && !attacks(side, b, c);
      check(isFree && index.rank(a, b, c) === position, `at or rank, at position ${position}`);
      return [a, b, c] as const;
    });
    return {
      at: spreadOf(positions.map((position) => () => index.at(position))),
      rank: spreadOf(answers.map((answer) => () => index.rank(...answer))),
    };
  });
  return { count: String(count), setup, ...value };
}

export async function nonEdges(input: OnGraph & { size: number }): Promise<Timing> {
  const { prepare } = await importModule(input.module);
  const db = makeDatabase(input.graph);
  let drawn: [number, number][] = [];
  const timing = await repeatedly(() => {
    drawn = prepare(db).sample(input.size, { seed: 1 });
    return drawn.length;
  });
  const reference = new Reference(input.graph);
  check(new Set(drawn.map(String)).size === input.size, "the sample has repeats or is short");
  check(!drawn.some(([x, y]) => x === y || reference.hasEdge(x, y)), "the sample has an edge");
  return timing;
}
