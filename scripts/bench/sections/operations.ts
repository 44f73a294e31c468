/** The sections on single operations of fo2ts. */
import type { Bench } from "../bench.js";
import { cell, duration, rounded, table, time, whole, type Timed } from "../format.js";
import { standardGraph } from "../graph.js";
import { formulas } from "../workloads.js";
import type { Point, Report } from "./section.js";

const threeKings = `def Attacks(a, b) := a = b | Adjacent(a, b)
query kings(a, b, c) := !Attacks(a, b) & !Attacks(a, c) & !Attacks(b, c)`;

export async function million(bench: Bench): Promise<Report> {
  const graph = standardGraph(bench.scaled(1_000_000));
  const reference = bench.reference(graph);
  const size = bench.scaled(100_000);
  const row = (label: string, outcome: Timed): string[] => [
    label,
    time(outcome),
    time(outcome, "cold"),
  ];

  const apart = await bench.fo2ts(
    { label: "apart", graph, expected: reference.apart() },
    formulas.apart,
    { kind: "prepare-and-count" },
  );
  const pairs = await bench.fo2ts(
    { label: "pairs", graph, expected: reference.nonEdges() },
    "x < y & !E(x, y)",
    { kind: "count" },
  );
  const sample = await bench.run("sample", "nonEdges", {
    module: await bench.module("x != y & !E(x, y)"),
    graph,
    size,
  });
  const rates = await bench.run("apart", "throughput", {
    module: await bench.module(formulas.apart),
    graph,
    answers: bench.scaled(20_000_000),
  });
  const rate = (call: "forEach" | "forOf" | "test"): string =>
    cell(rates, (value) => `${rounded(value[call] / 1e6)} million`);

  return {
    blocks: [
      table(
        [`On ${whole(graph.nodes)} nodes, loading included`, "Median", "Cold"],
        [
          row("Prepare and count apart", apart),
          row("Count `x < y & !E(x, y)`", pairs),
          row(`Prepare \`x != y & !E(x, y)\` and sample ${whole(size)}`, sample),
        ],
      ),
      table(
        ["On the prepared index of apart", "A second"],
        [
          ["Answers by `forEach`", rate("forEach")],
          ["Answers by `for...of`", rate("forOf")],
          ["`test` of random pairs", rate("test")],
        ],
      ),
    ],
  };
}

const delayColumns = {
  median: "Median",
  p999: "99.9th percentile",
  max: "Maximum",
  recurring: "Recurring maximum",
  clock: "Clock alone",
} as const;

export async function delay(bench: Bench): Promise<Report> {
  const columns = Object.keys(delayColumns) as (keyof typeof delayColumns)[];
  const answers = bench.scaled(1_000_000);
  const rows = [];
  const points: Point[] = [];
  for (const panel of ["apart", "suggest"] as const) {
    const module = await bench.module(formulas[panel]);
    for (const nodes of [10_000, 100_000, 1_000_000].map((size) => bench.scaled(size))) {
      const graph = standardGraph(nodes);
      const outcome = await bench.run(`${panel}, ${nodes}`, "delay", { module, graph, answers });
      rows.push([
        panel,
        whole(nodes),
        cell(outcome, (value) => whole(value.answers)),
        ...columns.map((column) => cell(outcome, (value) => duration(value[column]))),
      ]);
      if (outcome.kind !== "done") continue;
      for (const column of columns.filter((name) => name !== "clock")) {
        points.push({ panel, series: delayColumns[column], nodes, value: outcome.value[column] });
      }
    }
  }
  return {
    blocks: [table(["Query", "n", "Answers timed", ...Object.values(delayColumns)], rows)],
    chart: { kind: "lines", title: "Delay between two answers", show: duration, points },
  };
}

export async function kings(bench: Bench): Promise<Report> {
  const side = Math.round(Math.sqrt(bench.scaled(200 * 200)));
  const outcome = await bench.run("kings", "kings", {
    module: await bench.module(threeKings),
    side,
  });
  const rows = (["at", "rank"] as const).map((call) => [
    `\`${call}\``,
    cell(outcome, (value) => duration(value[call].median)),
    cell(outcome, (value) => duration(value[call].max)),
  ]);
  const summary = cell(
    outcome,
    ({ count, setup }) =>
      `${whole(BigInt(count))} answers. \`prepare\` and the first \`at\` take ${duration(setup)}`,
  );
  return {
    blocks: [
      `Three kings on a ${side}×${side} board: ${summary}.`,
      table(["Call", "Median position", "Slowest position"], rows),
    ],
  };
}

export async function compile(bench: Bench): Promise<Report> {
  const { allRed, ...others } = formulas;
  const rows = [];
  for (const [name, source] of Object.entries({
    ...others,
    "all-red": allRed,
    kings: threeKings,
  })) {
    const outcome = await bench.run(name, "compileTime", source);
    rows.push([
      name,
      ...(["start", "cold", "median"] as const).map((key) =>
        cell(outcome, (value) => duration(value[key])),
      ),
      cell(outcome, ({ lines }) => whole(lines)),
    ]);
  }
  return { blocks: [table(["Query", "Import", "First call", "Median", "Lines emitted"], rows)] };
}
