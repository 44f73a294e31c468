import { Option, type Command } from "commander";
import type { Shard } from "../parallel/range.js";
import { addDataFlags, type DataFlags } from "./data-flags.js";
import { shard, threadCount, wholeBigInt, wholeNumber } from "./flag-values.js";
import type { Io } from "./io.js";

const outputFormats = ["table", "csv", "jsonl"] as const;

export type RunFlags = DataFlags &
  Readonly<{
    count?: true;
    test?: string;
    given?: string;
    limit?: bigint;
    offset?: bigint;
    sample?: number;
    seed?: string;
    shard?: Shard;
    jobs?: number;
    output?: string;
    format?: (typeof outputFormats)[number];
    raw?: true;
    stats?: true;
    strict?: true;
  }>;

const examples = `
Examples:
  fo2ts run query.fo --data data/                      list the answers
  fo2ts run query.fo --rel E=edges.txt.gz --count      count them
  fo2ts run query.fo --data app.sqlite --test 7,Ran    test one
  fo2ts run query.fo --data db.json --sample 5 --seed 1
  fo2ts run query.fo --data data/ --for 'Saw=--columns user,title'
  fo2ts run query.fo --data data.fodb --jobs 4 -o answers.csv
  echo 'E(x, y) & !E(y, x)' | fo2ts run - --data edges.csv`;

export function addRunCommand(program: Command, io: Io): void {
  const listing = ["limit", "offset", "sample"];
  const command = program
    .command("run")
    .summary("answer a query from data files")
    .description("Compile a query, and answer it from CSV, edge lists, JSON, SQLite and the like.")
    .argument("<query>", "a .fo file; - is standard input")
    .optionsGroup("Output:")
    .addOption(new Option("-c, --count", "print the number of answers").conflicts(listing))
    .addOption(
      new Option("--test <values>", "print whether v,... is an answer").conflicts([
        ...listing,
        "count",
        "given",
      ]),
    )
    .option("-n, --limit <n>", "print at most n answers", wholeBigInt)
    .option("--offset <n>", "start after n answers", wholeBigInt)
    .addOption(
      new Option("--sample <k>", "print k answers, drawn uniformly")
        .argParser(wholeNumber)
        .conflicts(["limit", "offset"]),
    )
    .option("--seed <s>", "draw the same sample each time")
    .option("--given <values>", "fix the first variables of order by")
    .addOption(
      new Option("--shard <i/n>", "print the i-th of n equal ranges of the answers")
        .argParser(shard)
        .conflicts(["count", "test", "sample"]),
    )
    .option("-j, --jobs <n>", "list on n threads, in the same order", threadCount)
    .option("-o, --output <file>", "write to this file, which appears only when it is whole")
    .addOption(
      new Option("-f, --format <format>", "table on a terminal, else csv").choices(outputFormats),
    )
    .option("--raw", "in CSV, put no ' before text that looks like a formula")
    .option("--stats", "report sizes, degree and timings")
    .option("--strict", "fail on a compiler warning");
  addDataFlags(command)
    .addHelpText("after", examples)
    .action(async (path: string, flags: RunFlags) => {
      if (flags.seed !== undefined && flags.sample === undefined) {
        command.error("error: option '--seed <s>' needs '--sample <k>'");
      }
      if (flags.shard && flags.format === "table") {
        command.error("error: option '--shard <i/n>' needs the format csv or jsonl");
      }
      const { runQuery } = await import("./run-query.js");
      await runQuery(path, flags, io);
    });
}
