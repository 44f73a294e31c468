/** Live queries: beside `@tanstack/db-ivm`, at a million nodes, as listings and on public data. */
import { analyze, checkSource, schemaOf } from "../../../dist/compiler/facade.js";
import type { Bench } from "../bench.js";
import { publicQueries } from "../everyday.js";
import { cell, duration, megabytes, rounded, table, whole } from "../format.js";
import { standardGraph } from "../graph.js";
import type { Outcome } from "../isolate.js";
import { versionOf } from "../page.js";
import { BATCHES, type LiveCost, type LiveQuery } from "../tasks/live-engine.js";
import type { Listing, OnRealRows } from "../tasks/live.js";
import { quantile } from "../tasks/measure.js";
import { tablesOf } from "../tasks/tsv.js";
import { formulas } from "../workloads.js";
import type { Report } from "./section.js";

const QUERIES: readonly LiveQuery[] = ["triangles", "suggest"];
const HEADS = { triangles: "x, y, z", suggest: "x, z", apart: "x, y" };

const sourceOf = (name: keyof typeof HEADS, word: "live query" | "query"): string =>
  `${word} ${name}(${HEADS[name]}) := ${formulas[name]}`;

type Measure = readonly [label: string, of: (cost: LiveCost) => number, show: typeof duration];

const MEASURES: readonly Measure[] = [
  ["first load", (cost) => cost.load, duration],
  ["memory kept", (cost) => cost.bytes, megabytes],
  ["insert and count", (cost) => cost.insert, duration],
  ["delete and count", (cost) => cost.delete, duration],
  ["99.9th percentile", (cost) => cost.p999, duration],
  ["slowest update", (cost) => cost.slowest, duration],
  ...BATCHES.map((size, at): Measure => [
    `a row in a batch of ${whole(size)}`,
    (cost) => cost.batched[at]!,
    duration,
  ]),
];

export async function live(bench: Bench): Promise<Report> {
  const blocks = [await besidePeer(bench)];
  if (bench.settings.engines.includes("fo2ts"))
    blocks.push(
      await million(bench),
      await churn(bench),
      await listing(bench),
      ...(await everyday(bench)),
    );
  return { blocks };
}

const chosenQueries = ({ workloads }: Bench): LiveQuery[] =>
  QUERIES.filter((query) => workloads.some(({ name }) => name === query));

function advantage(ours: number, theirs: number): string {
  return ours > theirs ? `**peer wins, ${rounded(ours / theirs)}×**` : `${rounded(theirs / ours)}×`;
}

/** One run of fo2ts's updates is over in a tenth of a second, so a single one shows mostly noise. */
const ROUNDS = 5;

/** A run that did not end stands for all. Undefined if there was none. */
function medianOf(
  outcomes: readonly Outcome<LiveCost>[],
  of: (cost: LiveCost) => number,
): Outcome<number> | undefined {
  const figures: number[] = [];
  for (const outcome of outcomes) {
    if (outcome.kind !== "done") return outcome;
    figures.push(of(outcome.value));
  }
  if (figures.length === 0) return undefined;
  return { kind: "done", value: quantile(Float64Array.from(figures), 0.5) };
}

async function besidePeer(bench: Bench): Promise<string> {
  const { engines } = bench.settings;
  const graph = standardGraph(bench.scaled(20_000));
  const rows = [];
  for (const query of chosenQueries(bench)) {
    const module = await bench.module(sourceOf(query, "live query"));
    const ours: Outcome<LiveCost>[] = [];
    const theirs: Outcome<LiveCost>[] = [];
    for (let round = 0; round < ROUNDS; round++) {
      if (engines.includes("fo2ts"))
        ours.push(await bench.run(query, "liveUpdates", { module, graph, query, options: {} }));
      if (engines.includes("db-ivm"))
        theirs.push(await bench.run(query, "dbIvm", { graph, query }, { seconds: 60 }));
    }
    for (const [label, of, show] of MEASURES) {
      const [our, their] = [ours, theirs].map((outcomes) => medianOf(outcomes, of));
      rows.push([
        `${query}: ${label}`,
        cell(our, show),
        cell(their, show),
        our?.kind === "done" && their?.kind === "done" ? advantage(our.value, their.value) : "–",
      ]);
    }
  }
  const peer = `\`@tanstack/db-ivm\` ${versionOf("node_modules/@tanstack/db-ivm")}`;
  return table([`On ${whole(graph.nodes)} nodes`, "fo2ts", peer, "Ratio"], rows);
}

async function million(bench: Bench): Promise<string> {
  const graph = standardGraph(bench.scaled(1_000_000));
  const queries = chosenQueries(bench);
  const outcomes: Outcome<LiveCost>[] = [];
  for (const query of queries) {
    const module = await bench.module(sourceOf(query, "live query"));
    const input = { module, graph, query, options: { maxEntries: 200_000_000 } };
    const limits = { seconds: 30, mayFail: true };
    outcomes.push(await bench.run(`${query}, ${graph.nodes}`, "liveUpdates", input, limits));
  }
  return table(
    [`fo2ts on ${whole(graph.nodes)} nodes`, ...queries],
    MEASURES.map(([label, of, show], row) => [
      label,
      ...outcomes.map((outcome) => {
        if (outcome.kind !== "done" && row > 0) return "–";
        if (outcome.kind === "timeout") return `over ${duration(outcome.limit)}`;
        return cell(outcome, (cost) => show(of(cost)));
      }),
    ]),
  );
}

async function churn(bench: Bench): Promise<string> {
  const module = await bench.module(sourceOf("suggest", "live query"));
  const [edges, updates] = [bench.scaled(20_000), bench.scaled(10_000_000)];
  const outcome = await bench.run("new strings", "liveChurn", { module, edges, updates });
  const fifths = [0, 1, 2, 3, 4, 5];
  return table(
    ["Updates with new strings", ...fifths.map((fifth) => whole((fifth * updates) / 5))],
    [["memory kept", ...fifths.map((at) => cell(outcome, (kept) => megabytes(kept[at]!)))]],
  );
}

async function listing(bench: Bench): Promise<string> {
  const graph = standardGraph(bench.scaled(20_000));
  const rows = [];
  for (const query of ["apart", ...chosenQueries(bench)] as const) {
    const outcomes: Outcome<Listing>[] = [];
    for (const word of ["live query", "query"] as const) {
      const module = await bench.module(sourceOf(query, word));
      const input = { module, graph, answers: bench.scaled(1_000_000) };
      outcomes.push(await bench.run(`${word} ${query}`, "liveListing", input));
    }
    const rates = (how: "forEach" | "forOf"): string[] =>
      outcomes.map((outcome) => cell(outcome, (rate) => `${rounded(rate[how] / 1e6)} million`));
    rows.push([query, ...rates("forEach"), ...rates("forOf")]);
  }
  const head = ["`forEach`", "`for...of`"].flatMap((how) => [`${how}, live`, `${how}, static`]);
  return table(["Answers a second", ...head], rows);
}

async function everyday(bench: Bench): Promise<string[]> {
  const { everyday: folder, query: chosen, timeout = 20 } = bench.settings;
  const rows = [];
  for (const { name, source: plain, answers, data } of publicQueries(folder)) {
    if (chosen?.includes(name) === false) continue;
    const source = plain.replace(/^(lazy )?query /m, "live query ");
    const checked = checkSource(source, name);
    const isGuaranteed = analyze(checked).warnings.every(({ code }) => code !== "no-guarantee");
    const tables = tablesOf(schemaOf(checked.query), data());
    const input = { module: await bench.module(source), tables, answers, limit: 1000 * timeout };
    const outcome = await bench.run(name, "liveRealRows", input, { mayFail: true });
    rows.push([name, isGuaranteed ? "yes" : "no", ...cellsOf(outcome, input.limit)]);
  }
  const head = ["Guarantee", "First load", "Updates", "Median update", "Slowest update"];
  return rows.length === 0 ? [] : [table(["Public data", ...head], rows)];
}

function cellsOf(outcome: Outcome<OnRealRows>, limit: number): string[] {
  const show = (time: OnRealRows["load"]): string => {
    if (typeof time === "number") return duration(time);
    return time === "timed out" ? `over ${duration(limit)}` : time;
  };
  if (outcome.kind !== "done")
    return [outcome.kind === "timeout" ? show("timed out") : "**failed**", "–", "–", "–"];
  const { load, updates } = outcome.value;
  if (typeof updates !== "object") return [show(load), "–", "–", updates ? show(updates) : "–"];
  return [show(load), whole(updates.size), show(updates.median), show(updates.slowest)];
}
