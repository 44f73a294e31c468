/** The sections that set fo2ts beside other engines. */
import type { Bench, Question } from "../bench.js";
import { cell, duration, megabytes, ratio, table, time, whole, type Timed } from "../format.js";
import { standardGraph, type GraphSpec } from "../graph.js";
import { apartRows, engineNames, engines, formulas, peers } from "../workloads.js";
import type { Engine, Workload } from "../workloads.js";
import type { Report } from "./section.js";

function questionOf(bench: Bench, workload: Workload, vary = standardGraph): Question {
  const graph = vary(bench.scaled(workload.nodes));
  return { label: workload.name, graph, expected: workload.expected(bench.reference(graph)) };
}

const duelHead = ["fo2ts", "fo2ts, cold", "DuckDB", "Speed-up"];

function duel(ours: Timed, theirs: Timed): string[] {
  return [time(ours), time(ours, "cold"), time(theirs), ratio(ours, theirs)];
}

export async function main(bench: Bench): Promise<Report> {
  const { alternatives, write } = bench.settings;
  const results: { workload: Workload; question: Question; of: Partial<Record<Engine, Timed>> }[] =
    [];
  for (const workload of bench.workloads) {
    const question = questionOf(bench, workload);
    const of: Partial<Record<Engine, Timed>> = {
      fo2ts: await bench.fo2ts(question, workload.formula, { kind: workload.mode }),
    };
    for (const peer of peers) {
      // DuckDB is the yardstick, so published figures give it its best on this machine.
      const triesAll = alternatives || (write && peer === "duckdb");
      const queries = workload.queries("dense")[peer];
      of[peer] = await bench.peer(question, peer, triesAll ? queries : queries.slice(0, 1));
    }
    results.push({ workload, question, of });
  }

  const shown = engines.filter((engine) => bench.settings.engines.includes(engine));
  const rivals = peers.filter((peer) => shown.includes(peer));
  const byEngine = (title: string, show: (outcome: Timed) => string): string =>
    table(
      [title, ...shown.map((engine) => engineNames[engine])],
      results.map(({ workload, of }) => [workload.name, ...shown.map((name) => show(of[name]))]),
    );
  const speedups = table(
    ["Speed-up", "n", ...rivals.map((peer) => `Over ${engineNames[peer]}`)],
    results.map(({ workload: { name }, question, of }) => [
      name,
      whole(question.graph.nodes),
      ...rivals.map((peer) => ratio(of.fo2ts, of[peer])),
    ]),
  );
  const points = results.flatMap(({ workload, question, of }) =>
    shown.flatMap((engine) => {
      const outcome = of[engine];
      if (outcome?.kind !== "done") return [];
      const { nodes } = question.graph;
      return {
        panel: workload.name,
        series: engineNames[engine],
        nodes,
        value: outcome.value.median,
      };
    }),
  );
  return {
    blocks: [
      speedups,
      byEngine("Median time", (outcome) => time(outcome)),
      byEngine("Cold run", (outcome) => time(outcome, "cold")),
      byEngine("Peak memory", (outcome) => cell(outcome, ({ peak }) => megabytes(peak))),
    ],
    chart: {
      kind: "dots",
      title: "Median time, on a log scale. An engine that timed out has no dot.",
      show: duration,
      points,
    },
  };
}

const variations: Record<string, (nodes: number) => GraphSpec> = {
  "Shuffled ids": (nodes) => ({ ...standardGraph(nodes), ids: "shuffled" }),
  "String ids": (nodes) => ({ ...standardGraph(nodes), ids: "string" }),
  "Degree log n": (size) => {
    // The joins grow with the square or the cube of the degree, so the large graphs shrink.
    const nodes = Math.min(size, 100_000);
    return { nodes, degree: Math.round(Math.log2(nodes)), ids: "dense" };
  },
};

export async function variants(bench: Bench): Promise<Report> {
  const blocks = [];
  for (const [title, vary] of Object.entries(variations)) {
    const rows = [];
    for (const workload of bench.workloads) {
      const question = {
        ...questionOf(bench, workload, vary),
        label: `${title}, ${workload.name}`,
      };
      const { nodes, degree, ids } = question.graph;
      const ours = await bench.fo2ts(question, workload.formula, { kind: workload.mode });
      const theirs = await bench.peer(question, "duckdb", workload.queries(ids).duckdb.slice(0, 1));
      rows.push([workload.name, whole(nodes), whole(degree), ...duel(ours, theirs)]);
    }
    blocks.push(table([title, "n", "Degree", ...duelHead], rows));
  }
  return { blocks };
}

export async function rewritten(bench: Bench): Promise<Report> {
  const rows = [];
  for (const workload of bench.workloads) {
    if (workload.rewritten === undefined) continue;
    const question = questionOf(bench, workload);
    const ours = await bench.fo2ts(question, workload.formula, { kind: "count" });
    const theirs = await bench.peer(question, "duckdb", [workload.rewritten]);
    rows.push([workload.name, ...duel(ours, theirs)]);
  }
  return { blocks: [table(["Workload", ...duelHead], rows)] };
}

export async function first(bench: Bench): Promise<Report> {
  const rows = [];
  for (const workload of bench.workloads) {
    if (workload.rows === undefined) continue;
    const counted = questionOf(bench, workload);
    const question = { ...counted, expected: counted.expected !== 0 };
    const ours = await bench.fo2ts(question, workload.formula, { kind: "first" });
    const sql = `SELECT count(*) = 1 FROM (${workload.rows} LIMIT 1)`;
    const theirs = await bench.peer(question, "duckdb", [sql]);
    rows.push([workload.name.replace("-count", ""), ...duel(ours, theirs)]);
  }
  return { blocks: [table(["Query", ...duelHead], rows)] };
}

export async function paging(bench: Bench): Promise<Report> {
  const size = 20;
  const graph = standardGraph(bench.scaled(20_000));
  const reference = bench.reference(graph);
  const source = `query apart(x, y) := ${formulas.apart} order by x, y`;
  const rows = [];
  for (const depth of [0, 0.01, 0.5]) {
    const offset = Math.round(depth * reference.blue.length * reference.red.length);
    const expected = reference.apartPage(offset, size);
    const question = { label: `offset ${offset}`, graph, expected };
    const ours = await bench.fo2ts(question, source, { kind: "page", offset, size });
    const sql = `${apartRows} ORDER BY 1, 2 LIMIT ${size} OFFSET ${offset}`;
    rows.push([whole(offset), ...duel(ours, await bench.peer(question, "duckdb", [sql]))]);
  }
  return { blocks: [table([`Offset, of ${whole(reference.apart())}`, ...duelHead], rows)] };
}
