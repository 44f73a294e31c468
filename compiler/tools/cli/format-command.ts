import type { Command } from "commander";
import type { Io } from "./io.js";

export type FormatFlags = Readonly<{ check?: true }>;

export function addFormatCommand(program: Command, io: Io): void {
  program
    .command("format")
    .summary("format .fo files")
    .description("Format .fo files in place, by the prettier configuration that applies to each.")
    .argument("<files...>", ".fo files, or folders of them; - is standard input, printed formatted")
    .option("--check", "write nothing; fail if a file is not formatted")
    .action(async (paths: string[], flags: FormatFlags) => {
      const { formatFiles } = await import("./format-files.js");
      await formatFiles(paths, flags, io);
    });
}
