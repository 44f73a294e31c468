import { Command, InvalidArgumentError, Option } from "commander";
import { engines, workloads } from "./workloads.js";

export const sectionNames = [
  "everyday",
  "main",
  "variants",
  "rewritten",
  "first",
  "paging",
  "files",
  "live",
  "million",
  "delay",
  "kings",
  "scaling",
  "capacity",
  "compile",
] as const;
export type SectionName = (typeof sectionNames)[number];

export type Settings = Readonly<{
  only: readonly SectionName[];
  engines: readonly string[];
  workload: readonly string[];
  scale: number;
  timeout?: number;
  everyday?: string;
  query?: readonly string[];
  alternatives?: true;
  profile?: true;
  write?: true;
  out?: string;
}>;

function listOption(flag: string, what: string, names: readonly string[]): Option {
  return new Option(`${flag} <names>`, `${what}, with commas: ${names.join(", ")}`)
    .default(names, "all")
    .argParser((text) => {
      const unknown = text.split(",").find((name) => !names.includes(name));
      if (unknown === undefined) return text.split(",");
      throw new InvalidArgumentError(`"${unknown}" is not one of ${names.join(", ")}.`);
    });
}

function positive(text: string): number {
  if (Number(text) > 0 && Number(text) < 1e6) return Number(text);
  throw new InvalidArgumentError("It must be a positive number below a million.");
}

export function readSettings(): Settings {
  const workloadNames = workloads.map(({ name }) => name);
  return new Command("npm run bench --")
    .addOption(listOption("--only", "sections", sectionNames))
    .addOption(listOption("--engines", "engines to compare", [...engines, "db-ivm"]))
    .addOption(listOption("--workload", "workloads", workloadNames))
    .option("--scale <factor>", "multiplies every size", positive, 1)
    .option(
      "--timeout <seconds>",
      "the limit for one timed run (default: 20, but other limits in everyday and live)",
      positive,
    )
    .option("--everyday <folder>", "the public queries and data (default: ../shared/data/everyday)")
    .option("--query <names>", "everyday queries, with commas", (text) => text.split(","))
    .option(
      "--alternatives",
      "in main, tries every wording of a peer's query and keeps the fastest",
    )
    .option("--profile", "writes a CPU profile of each process to .scratch/bench")
    .option("--out <folder>", "writes the page and its plots to another folder")
    .addOption(
      new Option("--write", "rewrites the figures in docs/performance.md and docs/plots").conflicts(
        ["engines", "workload", "query", "scale", "profile", "out"],
      ),
    )
    .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : 2))
    .parse()
    .opts<Settings>();
}
