/** The VS Code extension. It only starts the language server, which does all the work. */
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { window, workspace, type ExtensionContext } from "vscode";
import { LanguageClient, TransportKind, type ServerOptions } from "vscode-languageclient/node";

export async function activate(context: ExtensionContext): Promise<void> {
  const documentSelector = ["file", "untitled"].map((scheme) => ({ scheme, language: "fo" }));
  const client = new LanguageClient("fo2ts", findServer(), { documentSelector });
  context.subscriptions.push(client);
  await client.start().catch(() => {
    const advice = "Run `npm install --save-dev fo2ts`, and then reload the window.";
    void window.showErrorMessage(`The fo2ts language server did not start. ${advice}`);
  });
}

/** The transport adds `--stdio`. */
function findServer(): ServerOptions {
  const launch = { args: ["lsp"], transport: TransportKind.stdio };
  const queries = workspace.textDocuments.filter(
    (each) => each.languageId === "fo" && !each.isUntitled,
  );
  const folders = workspace.workspaceFolders ?? [];
  const module = [
    ...queries.map(({ uri }) => uri.fsPath),
    ...folders.map(({ uri }) => join(uri.fsPath, "package.json")),
  ]
    .map(installedCommand)
    .find((path) => path !== undefined);
  if (module !== undefined) return { module, ...launch };
  // On Windows, npm installs a command as a script for the shell.
  return { command: "fo2ts", ...launch, options: { shell: process.platform === "win32" } };
}

/** The command of the fo2ts that this file could import. */
function installedCommand(file: string): string | undefined {
  const require = createRequire(file);
  try {
    const manifest = require.resolve("fo2ts/package.json");
    return join(dirname(manifest), (require(manifest) as { bin: { fo2ts: string } }).bin.fo2ts);
  } catch {
    return undefined;
  }
}
