import type { Command } from "commander";
import { threadCount, upTo } from "./flag-values.js";
import type { Io } from "./io.js";

export type WorkerFlags = Readonly<{ queue: string; root: string; jobs?: number; lease: number }>;

export function addWorkerCommand(program: Command, io: Io): void {
  program
    .command("worker")
    .summary("write shards for export --queue")
    .description("Take shards from a queue and write them, until it is interrupted.")
    .requiredOption("--queue <url>", "the Redis that export was given")
    .option("--root <dir>", "read and write only below this folder", ".")
    .option("-j, --jobs <n>", "write n shards at a time (default: one for each core)", threadCount)
    .option(
      "--lease <seconds>",
      "how long its shards stay its own if it falls silent",
      upTo(86_400),
      30,
    )
    .action(async (flags: WorkerFlags) => {
      const { work } = await import("../export/worker.js");
      await work(flags, io);
    });
}
