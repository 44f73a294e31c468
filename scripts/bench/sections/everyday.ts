/** Everyday queries, on public and on generated data, beside DuckDB. */
import { checkSource, schemaOf } from "../../../dist/compiler/facade.js";
import type { Bench } from "../bench.js";
import { generatedQueries, publicQueries, type Everyday } from "../everyday.js";
import { cell, duration, megabytes, ratio, rounded, speedup, table } from "../format.js";
import { time, whole, type Timed } from "../format.js";
import type { Outcome } from "../isolate.js";
import type { Page } from "../tasks/everyday.js";
import { tablesOf } from "../tasks/tsv.js";
import type { Report } from "./section.js";

/** A query that fails is a figure here. Only a wrong answer is a fault. */
const OURS = { seconds: 15, mayFail: true };
const THEIRS = { seconds: 10, mayFail: true };

type Result = Readonly<{
  name: string;
  answers: number | undefined;
  ours: Timed;
  theirs: Timed;
  page: Outcome<Page> | undefined;
}>;

export async function everyday(bench: Bench): Promise<Report> {
  const { everyday: folder, query: chosen, scale } = bench.settings;
  const groups = Object.entries({
    "Public data": publicQueries(folder),
    "Generated data": generatedQueries(bench.folder, scale),
  });
  const names = groups.flatMap(([, queries]) => queries.map(({ name }) => name));
  const unknown = chosen?.find((name) => !names.includes(name));
  if (unknown !== undefined)
    throw new Error(`--query: "${unknown}" is not one of ${names.join(", ")}`);

  const blocks: string[] = [];
  for (const [title, queries] of groups) {
    const results: Result[] = [];
    for (const query of queries) {
      if (chosen?.includes(query.name) ?? true) results.push(await measure(bench, query));
    }
    if (results.length > 0) blocks.push(tableOf(title, results), ...summaryOf(results));
  }
  return { blocks };
}

async function measure(bench: Bench, query: Everyday): Promise<Result> {
  const { name, source, sql } = query;
  const { engines } = bench.settings;
  const tables = tablesOf(schemaOf(checkSource(source, name).query), query.data());
  const text = `SELECT count(*) FROM (${sql})`;
  const counted = engines.includes("duckdb")
    ? await bench.run(name, "duckdbTables", { tables, text, folder: bench.folder }, THEIRS)
    : undefined;
  const answers =
    query.answers ?? (counted?.kind === "done" ? Number(counted.value.result) : undefined);
  const theirs = counted && bench.checked(`${name}: duckdb`, counted, answers);
  if (!engines.includes("fo2ts"))
    return { name, answers, theirs, ours: undefined, page: undefined };

  const module = await bench.module(source).catch((error: unknown) => {
    console.error(`  ${name} does not compile: ${String(error)}`);
    return { kind: "failed", reason: String(error) } as const;
  });
  if (typeof module !== "string") return { name, answers, theirs, ours: module, page: module };
  const count = await bench.run(name, "countDataset", { module, tables }, OURS);
  const ours = answers === undefined ? count : bench.checked(`${name}: fo2ts`, count, answers);
  const page = await bench.run(name, "firstPage", { module, tables, answers }, OURS);
  return { name, answers, theirs, ours, page };
}

function tableOf(title: string, results: readonly Result[]): string {
  return table(
    [
      title,
      "Answers",
      "fo2ts",
      "fo2ts, cold",
      "DuckDB",
      "Speed-up",
      "First page",
      "Its peak memory",
    ],
    results.map(({ name, answers, ours, theirs, page }) => [
      name,
      answers === undefined
        ? cell(ours, ({ result }) => `${whole(BigInt(result))}, unchecked`)
        : whole(answers),
      time(ours),
      cell(ours, ({ cold }) => duration(cold)),
      time(theirs),
      ratio(ours, theirs),
      page?.kind === "timeout"
        ? `over ${duration(page.limit)}`
        : cell(page, ({ time }) => duration(time)),
      page?.kind === "done" ? megabytes(page.value.peak) : "–",
    ]),
  );
}

function summaryOf(results: readonly Result[]): string[] {
  const finished = (side: "ours" | "theirs"): Result[] =>
    results.filter((result) => result[side]?.kind === "done");
  const factors = finished("theirs").flatMap(({ ours, theirs }) => speedup(ours, theirs) ?? []);
  if (factors.length === 0) return [];
  const mean = Math.exp(factors.reduce((sum, each) => sum + Math.log(each), 0) / factors.length);
  return [
    `Of ${results.length}, fo2ts counts ${finished("ours").length} and DuckDB ${finished("theirs").length}. ` +
      `Over the ${factors.length} that both count, the geometric mean of the speed-ups is ${rounded(mean)}×, ` +
      `and DuckDB wins ${factors.filter((factor) => factor < 1).length}.`,
  ];
}
