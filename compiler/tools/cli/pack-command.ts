import type { Command } from "commander";
import { addSourceFlags, type DataFlags } from "./data-flags.js";
import type { Io } from "./io.js";

export type PackFlags = DataFlags & Readonly<{ output: string }>;

const examples = `
Examples:
  fo2ts pack query.fo --data data/ -o data.fodb
  fo2ts pack schema.fo fans.fo unseen.fo --data app.sqlite -o data.fodb
  fo2ts run query.fo --data data.fodb`;

export function addPackCommand(program: Command, io: Io): void {
  const command = program
    .command("pack")
    .summary("save data as a dataset that opens quickly")
    .description("Read, check and encode data once, and save it for these queries or schemas.")
    .argument("<files...>", ".fo files, each with a query or only declarations")
    .requiredOption("-o, --output <file>", "the .fodb file to write");
  addSourceFlags(command)
    .addHelpText("after", examples)
    .action(async (paths: string[], flags: PackFlags) => {
      const { packData } = await import("./pack-data.js");
      await packData(paths, flags, io);
    });
}
