/**
 * The command line. Everything that this file imports must load fast, for `--help` and `--version`:
 * each `*-command.ts` declares its flags, and imports the code that does its work only when it runs.
 */
import { Command, CommanderError } from "commander";
import { addCompileCommand } from "./compile-command.js";
import { addExplainCommand } from "./explain-command.js";
import { addExportCommand } from "./export-command.js";
import { reportFailure } from "./failures.js";
import { addFormatCommand } from "./format-command.js";
import type { Io } from "./io.js";
import { addLspCommand } from "./lsp-command.js";
import { addPackCommand } from "./pack-command.js";
import { release } from "./release.js";
import { addRunCommand } from "./run-command.js";
import { addWorkerCommand } from "./worker-command.js";

const commands = [
  addCompileCommand,
  addRunCommand,
  addPackCommand,
  addExportCommand,
  addWorkerCommand,
  addExplainCommand,
  addFormatCommand,
  addLspCommand,
];

/** Runs the command, and returns its exit status. */
export async function runProgram(args: readonly string[], io: Io): Promise<number> {
  const program = new Command("fo2ts")
    .version(release)
    .enablePositionalOptions()
    .exitOverride()
    .showHelpAfterError("(--help lists the options)")
    .configureOutput({
      writeOut: (text) => void io.stdout.write(text),
      writeErr: (text) => void io.stderr.write(text),
    });
  for (const add of commands) add(program, io);
  try {
    await program.parseAsync(args, { from: "user" });
    return 0;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    return reportFailure(error, io);
  }
}
