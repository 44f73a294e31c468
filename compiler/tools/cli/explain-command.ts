import { Option, type Command } from "commander";
import { addDataFlags, type DataFlags } from "./data-flags.js";
import type { Io } from "./io.js";

export type ExplainFlags = DataFlags &
  Readonly<{ json?: true; gaifman?: true; full?: true; ascii?: true; strict?: true }>;

const examples = `
Examples:
  fo2ts explain query.fo                   each stage, and bounds in n and d
  fo2ts explain query.fo --data data/      also table sizes, and each case's count
  fo2ts explain query.fo --gaifman         an equivalent query in Gaifman normal form
  echo 'E(x, y) | Red(x) & Red(y)' | fo2ts explain -`;

export function addExplainCommand(program: Command, io: Io): void {
  const command = program
    .command("explain")
    .summary("show how a query is compiled")
    .description("Print each stage of a query's compilation, with the names that its module uses.")
    .argument("<query>", "a .fo file; - is standard input")
    .optionsGroup("Output:")
    .option("--json", "print the stages as data")
    .option("--gaifman", "print the query in Gaifman normal form, as a .fo file")
    .addOption(new Option("--full", "cut no list or formula short").conflicts("gaifman"))
    .addOption(new Option("--ascii", "write & and exists, not ∧ and ∃").conflicts("gaifman"))
    .option("--strict", "fail on a compiler warning");
  addDataFlags(command)
    .addHelpText("after", examples)
    .action(async (path: string, flags: ExplainFlags) => {
      const { explainQuery } = await import("./explain-query.js");
      await explainQuery(path, flags, io);
    });
}
