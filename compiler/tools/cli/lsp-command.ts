import { Option, type Command } from "commander";

export function addLspCommand(program: Command): void {
  program
    .command("lsp")
    .summary("run the language server")
    .description("Run the language server for .fo files. An editor starts it.")
    .option("--stdio", "speak on standard input and output, which is the only way")
    // Some clients add this, and the server's library reads it.
    .addOption(new Option("--clientProcessId <id>").hideHelp())
    .action(async () => {
      const { serveStdio } = await import("../lsp/stdio.js");
      await serveStdio();
    });
}
