import { Console } from "node:console";
import { createConnection } from "vscode-languageserver/node";
import { threadPlanner } from "./planner.js";
import { serve } from "./server.js";

/** Never returns: the connection ends the process, on `exit` or at the end of the input. */
export function serveStdio(): Promise<never> {
  // An app's prettier configuration is code, and what it logs must stay out of the protocol.
  globalThis.console = new Console(process.stderr);
  serve(createConnection(process.stdin, process.stdout), threadPlanner());
  return new Promise(() => {});
}
