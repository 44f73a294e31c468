/** The sections on large and hostile data. */
import { join } from "node:path";
import type { Bench } from "../bench.js";
import { cell, duration, megabytes, rounded, table, time, whole } from "../format.js";
import type { Timed } from "../format.js";
import { standardGraph } from "../graph.js";
import type { Outcome } from "../isolate.js";
import type { Point, Report } from "./section.js";

function growth(outcomes: readonly Timed[], of: "median" | "growth"): string {
  const [least, most] = [outcomes[0], outcomes.at(-1)];
  if (least?.kind !== "done" || most?.kind !== "done") return "–";
  return `${rounded(most.value[of] / least.value[of])}×`;
}

export async function scaling(bench: Bench): Promise<Report> {
  const sizes = [300_000, 1_000_000, 3_000_000].map((size) => bench.scaled(size));
  const times = [];
  const memory = [];
  const points: Point[] = [];
  for (const workload of bench.workloads) {
    // There are n²/4 answers to list, so this row stops when the index is ready to list them.
    const isList = workload.mode === "list";
    const name = isList ? "apart-prepare" : workload.name;
    const outcomes = [];
    for (const nodes of sizes) {
      const graph = standardGraph(nodes);
      const reference = bench.reference(graph);
      const expected = isList ? reference.apart() > 0 : workload.expected(reference);
      const outcome = await bench.fo2ts(
        { label: `${name}, ${nodes}`, graph, expected },
        workload.formula,
        { kind: isList ? "first" : "count" },
      );
      outcomes.push(outcome);
      if (outcome?.kind !== "done") continue;
      points.push({ panel: "", series: name, nodes, value: outcome.value.median });
    }
    const added = outcomes.map((outcome) => cell(outcome, (value) => megabytes(value.growth)));
    times.push([name, ...outcomes.map((outcome) => time(outcome)), growth(outcomes, "median")]);
    memory.push([name, ...added, growth(outcomes, "growth")]);
  }
  const head = [...sizes.map((nodes) => `n = ${whole(nodes)}`), "Growth"];
  return {
    blocks: [table(["Median time", ...head], times), table(["Memory added", ...head], memory)],
    chart: { kind: "lines", title: "Median time, loading included", show: duration, points },
  };
}

function cost(outcome: Outcome<{ time: number; peak: number }>): string[] {
  return [
    cell(outcome, (value) => duration(value.time)),
    cell(outcome, (value) => megabytes(value.peak)),
  ];
}

export async function capacity(bench: Bench): Promise<Report> {
  const rows = [];
  const pairs = bench.scaled(10_000_000);
  const csv = await bench.run("CSV", "loadCsv", { file: join(bench.folder, "E.csv"), rows: pairs });
  rows.push([
    `Read a CSV of ${whole(pairs)} integer pairs`,
    ...cost(csv),
    cell(csv, () => "loads"),
  ]);

  const size = bench.scaled(20_000_000);
  for (const kind of ["strings", "sparse numbers"] as const) {
    const module = await bench.module("R(x)");
    const outcome = await bench.run(kind, "distinctValues", { module, kind, size });
    rows.push([
      `Prepare \`R(x)\` on ${whole(size)} distinct ${kind}`,
      ...cost(outcome),
      cell(outcome, () => "loads"),
    ]);
  }

  const spokes = bench.scaled(200_000);
  for (const call of ["prepare", "count"] as const) {
    const module = await bench.module("!exists z. E(x, z) & E(y, z)");
    const outcome = await bench.run(call, "hub", { module, call, spokes });
    rows.push([
      `\`${call}\` on a hub of ${whole(spokes)}`,
      ...cost(outcome),
      cell(outcome, ({ ending }) => `ends with ${ending}`),
    ]);
  }

  const graph = standardGraph(bench.scaled(1_000_000));
  const bytes = await bench.run("E", "indexSize", { module: await bench.module("E(x, y)"), graph });
  return {
    blocks: [
      table(["Task", "Time", "Peak memory", "Outcome"], rows),
      table(
        ["Index", "Bytes a row"],
        [[`\`E(x, y)\` on ${whole(graph.nodes)} nodes`, cell(bytes, rounded)]],
      ),
    ],
  };
}
