import { Option, type Command } from "commander";
import { MAX_SHARDS } from "../export/shards.js";
import { addMaxEntries } from "./data-flags.js";
import { threadCount, upTo } from "./flag-values.js";
import type { LineStyle } from "./formats.js";
import type { Io } from "./io.js";

export type ExportFlags = Readonly<{
  data: string;
  outDir: string;
  shards?: number;
  format: LineStyle["format"];
  raw?: true;
  jobs?: number;
  queue?: string;
  maxEntries?: number;
  strict?: true;
}>;

const examples = `
Examples:
  fo2ts export query.fo --data data.fodb --out-dir pairs/
  fo2ts export query.fo --data data.fodb --out-dir pairs/ --queue redis://HOST:PORT`;

export function addExportCommand(program: Command, io: Io): void {
  const command = program
    .command("export")
    .summary("write all answers as shards, from many threads or machines")
    .description(
      "Write a query's answers as numbered files and a manifest. Run it again to resume.",
    )
    .argument("<query>", "a .fo file; - is standard input")
    .requiredOption("-d, --data <file>", "a .fodb file, from fo2ts pack")
    .requiredOption("--out-dir <dir>", "the folder for the shards")
    .option(
      "--shards <n>",
      "the number of files (default: one for 10 million answers)",
      upTo(MAX_SHARDS),
    )
    .addOption(
      new Option("-f, --format <format>", "the shards' format")
        .choices(["csv", "jsonl"])
        .default("csv"),
    )
    .option("--raw", "in CSV, put no ' before text that looks like a formula")
    .option("-j, --jobs <n>", "write on n threads (default: one for each core)", threadCount)
    .addOption(
      new Option("--queue <url>", "leave the writing to the workers at this Redis").conflicts(
        "jobs",
      ),
    )
    .option("--strict", "fail on a compiler warning");
  addMaxEntries(command)
    .addHelpText("after", examples)
    .action(async (path: string, flags: ExportFlags) => {
      const { exportAnswers } = await import("./export-query.js");
      await exportAnswers(path, flags, io);
    });
}
