/** The whole command, from files and to a file, beside DuckDB. */
import { statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Bench } from "../bench.js";
import { cell, duration, megabytes, ratio, table, time, whole, type Timed } from "../format.js";
import { standardGraph } from "../graph.js";
import { writePairFiles } from "../pair-files.js";
import type { Report } from "./section.js";

type Trial = Readonly<{
  label: string;
  /** The arguments of `fo2ts run`, on the data and on a token of it. */
  args: readonly string[];
  small: readonly string[];
  sql: string;
  /** Where the answers are written. The result is then that file's size, and otherwise a count. */
  output?: string;
  expected: number;
}>;

const literal = (path: string): string => `'${path.replaceAll("'", "''")}'`;

async function readingTrials(bench: Bench): Promise<Trial[]> {
  const at = (name: string): string => join(bench.folder, name);
  const { rows, mutual } = writePairFiles(
    bench.folder,
    bench.reference(standardGraph(bench.scaled(600_000))),
  );
  const sql = ["strings", "small-strings"].map(
    (name) => `COPY (FROM ${literal(at(`${name}.csv`))}) TO ${literal(at(`${name}.parquet`))}`,
  );
  await bench.run("Parquet", "duckdbOnce", { sql });
  writeFileSync(at("mutual.fo"), "relation E(x, y)\nE(x, y) & E(y, x)");
  const files = [
    ["CSV of numbers", "numbers.csv"],
    ["CSV of strings", "strings.csv"],
    ["JSON Lines of strings", "strings.jsonl"],
    ["Parquet of strings", "strings.parquet"],
  ] as const;
  const counting = (file: string): string[] => [at("mutual.fo"), "--data", at(file), "--count"];
  return files.map(([kind, file]) => ({
    label: `${kind}, ${whole(rows)} rows, ${megabytes(statSync(at(file)).size)}`,
    args: counting(file),
    small: counting(`small-${file}`),
    sql: `WITH E AS MATERIALIZED (FROM ${literal(at(file))}) SELECT count(*) FROM E a JOIN E b ON a.x = b.y AND a.y = b.x`,
    expected: mutual,
  }));
}

function writingTrial(bench: Bench): Trial {
  const at = (name: string): string => join(bench.folder, name);
  const side = Math.round(Math.sqrt(bench.scaled(25_000_000)));
  const nodes = Array.from({ length: side }, (_, node) => `${node}\n`).join("");
  writeFileSync(at("nodes.csv"), `id\n${nodes}`);
  writeFileSync(at("small-nodes.csv"), "id\n0\n");
  writeFileSync(at("pairs.fo"), "relation A(id)\nA(x) & A(y)");
  const output = at("output.csv");
  const source = literal(at("nodes.csv"));
  return {
    label: `Writing CSV, ${whole(side ** 2)} rows`,
    args: [at("pairs.fo"), "--data", at("nodes.csv")],
    small: [at("pairs.fo"), "--data", at("small-nodes.csv")],
    sql: `COPY (SELECT a.id AS x, b.id AS y FROM ${source} a, ${source} b) TO ${literal(output)}`,
    output,
    expected: "x,y\n".length + 2 * side * nodes.length,
  };
}

/** There is no figure if the work was too small to show beside start-up, as it may be under `--scale`. */
function less(full: Timed, idle: Timed): Timed {
  if (full?.kind !== "done" || idle?.kind !== "done") return full;
  const median = full.value.median - idle.value.median;
  return median > 0 ? { kind: "done", value: { ...full.value, median } } : undefined;
}

export async function files(bench: Bench): Promise<Report> {
  const rows = [];
  let startUp: Timed;
  for (const { label, args, small, sql, output, expected } of [
    ...(await readingTrials(bench)),
    writingTrial(bench),
  ]) {
    const idle = await bench.run(label, "command", { args: small, output });
    const full = bench.checked(
      `${label}: fo2ts`,
      await bench.run(label, "command", { args, output }),
      expected,
    );
    const ours = less(full, idle);
    const theirs = bench.settings.engines.includes("duckdb")
      ? bench.checked(
          `${label}: duckdb`,
          await bench.run(label, "duckdbFiles", { sql, output }),
          expected,
        )
      : undefined;
    rows.push([label, time(ours), time(theirs), ratio(ours, theirs)]);
    startUp ??= idle;
  }
  const small = (which: "cold" | "median"): string =>
    cell(startUp, (timing) => duration(timing[which]));
  return {
    blocks: [
      table(["Task", "fo2ts", "DuckDB", "Speed-up"], rows),
      `A run on one row takes ${small("median")}, and ${small("cold")} with an empty code cache.`,
    ],
  };
}
