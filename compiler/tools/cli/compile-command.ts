import { Option, type Command } from "commander";
import { UsageError } from "./failures.js";
import type { Io } from "./io.js";

export type CompileFlags = Readonly<{
  output?: string;
  outDir?: string;
  js?: true;
  module?: "esm" | "commonjs";
  inlineRuntime?: true;
  runtime?: string;
  planFor?: string;
  strict?: true;
  check?: true;
  watch?: true;
}>;

const examples = `
Examples:
  fo2ts query.fo -o query.ts               compile one query
  fo2ts queries/*.fo --out-dir src/gen     compile several
  fo2ts *.fo --out-dir gen --runtime gen/runtime.ts
                                           the same, to run without fo2ts
  fo2ts query.fo -o query.cjs              compile to CommonJS
  fo2ts query.fo -o query.ts --check       fail if query.ts is out of date
  fo2ts run query.fo --data data/          answer a query from files

Exit status: 0 done, 1 a fault in the query or data or a failed --check,
2 wrong usage.`;

/** Compiling is what the program does when no subcommand is named. */
export function addCompileCommand(program: Command, io: Io): void {
  program
    .description("Compile first-order queries to modules that count, test and list their answers.")
    .usage("[options] <files...>\n       fo2ts <command> [options]")
    .argument("[files...]", ".fo files; - is standard input")
    .option("-o, --output <file>", "write here, in place of standard output")
    .addOption(new Option("--out-dir <dir>", "write name.fo to <dir>/name.ts").conflicts("output"))
    .option("--js", "write JavaScript and a .d.ts file, as -o name.js does")
    .addOption(
      new Option(
        "--module <kind>",
        "write JavaScript of this kind, whatever package.json says",
      ).choices(["esm", "commonjs"]),
    )
    .addOption(
      new Option(
        "--runtime <file>",
        "write a copy of the runtime for the modules to import, so that the app needs fo2ts only to build",
      ).conflicts("inlineRuntime"),
    )
    .option("--inline-runtime", "emit a module with no imports")
    .option("--plan-for <path>", "suit the plan to this data; the module is right on any")
    .option("--strict", "fail on a warning")
    .option("--check", "write nothing; fail if an output is missing or stale")
    .addOption(new Option("-w, --watch", "compile again on each change").conflicts("check"))
    .helpCommand(true)
    .addHelpText("after", examples)
    .hook("preSubcommand", (_, subcommand) => {
      if (Object.keys(program.opts()).length === 0) return;
      throw new UsageError(`the options of ${subcommand.name()} go after its name`);
    })
    .action(async (files: string[], flags: CompileFlags) => {
      if (files.length === 0) program.help({ error: true });
      const { compileFiles } = await import("./compile-files.js");
      await compileFiles(files, flags, io);
    });
}
