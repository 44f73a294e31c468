/** `npm run bench:export`: the figures of docs/export.md. It needs no peers. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { Dataset, type Schema } from "../../dist/runtime/index.js";
import { duration, megabytes, rounded, table, whole } from "./format.js";
import { quantile } from "./tasks/measure.js";

const { values: flags } = parseArgs({
  options: {
    /** Some of open, run, export and queue, with commas. */
    only: { type: "string" },
    runs: { type: "string", default: "3" },
    /** With a Redis, `export` is also timed through it. */
    queue: { type: "string" },
  },
});

/** The median time of each. They take turns, so that a change in the machine's speed meets them all. */
async function race(
  contenders: readonly (() => unknown)[],
  tidy = (): void => {},
): Promise<number[]> {
  const times = contenders.map((): number[] => []);
  for (let run = 0; run < Number(flags.runs); run++) {
    for (const [at, contender] of contenders.entries()) {
      const start = performance.now();
      await contender();
      times[at]!.push(performance.now() - start);
      tidy();
    }
  }
  return times.map((each) => quantile(Float64Array.from(each), 0.5));
}

/** Each node has an edge to the next four. */
function bandedEdges(nodes: number): [number, number][] {
  return Array.from({ length: 4 * nodes }, (_, at) => [
    at >> 2,
    ((at >> 2) + 1 + (at & 3)) % nodes,
  ]);
}

async function opening(): Promise<string> {
  const schema: Schema = {
    sorts: { Node: "element" },
    relations: { E: { sorts: ["Node", "Node"] } },
  };
  const edges = bandedEdges(500_000);
  const names = Array.from({ length: edges.length / 4 }, (_, node) => `user-${node}`);
  const inputs = {
    "Rows of strings": edges.map((edge) => edge.map((node) => names[node])),
    "Rows of sparse numbers": edges.map((edge) => edge.map((node) => node * 1_000_003)),
    "Rows of dense integers": edges,
    "`Int32Array` columns of dense integers": {
      columns: [0, 1].map((column) => Int32Array.from(edges, (edge) => edge[column]!)),
    },
  };
  const rows = [];
  for (const [name, E] of Object.entries(inputs)) {
    const encode = (): Dataset => Dataset.from({ E }, [schema]);
    const bytes = encode().toBytes();
    const [from, fromBytes] = (await race([encode, () => Dataset.fromBytes(bytes)])) as [
      number,
      number,
    ];
    rows.push([
      name,
      megabytes(bytes.length),
      duration(from),
      duration(fromBytes),
      rounded(from / fromBytes),
    ]);
  }
  return table(
    [`${whole(edges.length)} edges, given as`, "File", "`from`", "`fromBytes`", "Times faster"],
    rows,
  );
}

const bin = fileURLToPath(new URL("../../dist/compiler/tools/cli/main.js", import.meta.url));

async function writing(folder: string, size: number): Promise<string> {
  const start = (line: string) =>
    spawn(process.execPath, [bin, ...line.split(" ")], { cwd: folder, stdio: "ignore" });
  const fo2ts = async (line: string): Promise<void> => {
    const [status] = await once(start(line), "close");
    if (status !== 0) throw new Error(`fo2ts ${line} ended with status ${status}`);
  };
  const nodes = Array.from({ length: size }, (_, node) => node);
  const [Blue, Red] = [0, 1].map((parity) => nodes.filter((node) => node % 2 === parity));
  writeFileSync(
    join(folder, "db.json"),
    JSON.stringify({ Blue, Red, E: bandedEdges(nodes.length) }),
  );
  writeFileSync(join(folder, "q.fo"), "Blue(x) & Red(y) & !E(x, y)");
  await fo2ts("pack q.fo --data db.json -o data.fodb");
  // Two of each blue node's edges lead to red ones.
  const answers = Blue!.length * (Red!.length - 2);

  const run = (more: string): Promise<void> => fo2ts(`run q.fo --data data.fodb ${more}`);
  const exporting = (more: string): Promise<void> =>
    fo2ts(`export q.fo --data data.fodb --out-dir out --shards 16 ${more}`);
  const tidy = (): void => rmSync(join(folder, "out"), { recursive: true });
  const byQueue = async (count: number): Promise<void> => {
    const workers = Array.from({ length: count }, () =>
      start(`worker --queue ${flags.queue} --jobs 1`),
    );
    await exporting(`--queue ${flags.queue}`).finally(() =>
      workers.forEach((worker) => worker.kill("SIGKILL")),
    );
  };
  const ways: Record<string, readonly [() => unknown, () => unknown]> = {
    run: [() => run("-o out/all.csv"), () => run("-o out/all.csv --jobs 2")],
    export: [() => exporting("--jobs 1"), () => exporting("--jobs 2")],
    ...(flags.queue !== undefined && { queue: [() => byQueue(1), () => byQueue(2)] }),
  };
  const rows = [];
  for (const [name, pair] of Object.entries(ways).filter(([name]) => isChosen(name))) {
    const [one, two] = (await race(pair, tidy)) as [number, number];
    rows.push([name, duration(one), duration(two), rounded(one / two)]);
  }
  return table([`${whole(answers)} answers`, "One", "Two", "Times faster"], rows);
}

const isChosen = (name: string): boolean => flags.only?.split(",").includes(name) ?? true;

if (isChosen("open")) console.log(await opening());
const folder = mkdtempSync(join(tmpdir(), "fo2ts-bench-"));
try {
  for (const size of [16_000, 32_000]) console.log(`\n${await writing(folder, size)}`);
} finally {
  rmSync(folder, { recursive: true });
}
