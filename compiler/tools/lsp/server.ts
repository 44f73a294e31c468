/** The language server: which request goes where. */
import * as lsp from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import { reasonOf } from "../load/load-error.js";
import { completeAt, formatEdits, hoverAt } from "./assist.js";
import { Checker } from "./checker.js";
import { cursorOf, type Cursor } from "./cursor.js";
import * as navigate from "./navigate.js";
import type { Planner } from "./planner.js";
import { Problems } from "./problems.js";
import { fileNameOf, Workspace } from "./workspace.js";

const capabilities: lsp.ServerCapabilities = {
  textDocumentSync: { openClose: true, change: lsp.TextDocumentSyncKind.Incremental, save: true },
  hoverProvider: true,
  completionProvider: { triggerCharacters: ["["] },
  definitionProvider: true,
  referencesProvider: true,
  documentHighlightProvider: true,
  documentSymbolProvider: true,
  renameProvider: { prepareProvider: true },
  codeActionProvider: { codeActionKinds: [lsp.CodeActionKind.QuickFix] },
  documentFormattingProvider: true,
};

export function serve(connection: lsp.Connection, planner: Planner): void {
  const workspace = new Workspace();
  const problems = new Problems(workspace, (params) => void connection.sendDiagnostics(params));
  const checker = new Checker(workspace, planner, {
    found: (document, diagnostics) => problems.set(document, diagnostics),
    failed: (fileName, error) =>
      connection.console.error(`${fileName} could not be checked: ${reasonOf(error)}`),
  });
  let client: lsp.ClientCapabilities = {};

  connection.onInitialize((params) => {
    client = params.capabilities;
    const roots = params.workspaceFolders?.map(({ uri }) => uri) ?? [params.rootUri ?? ""];
    workspace.roots = roots.filter((uri) => uri.startsWith("file:")).map(fileNameOf);
    return { capabilities, serverInfo: { name: "fo2ts" } };
  });
  connection.onInitialized(() => {
    if (!client.workspace?.didChangeWatchedFiles?.dynamicRegistration) return;
    const watchers = [{ globPattern: "**/*.fo" }];
    connection.client
      .register(lsp.DidChangeWatchedFilesNotification.type, { watchers })
      .catch((error: unknown) =>
        connection.console.warn(`files are not watched: ${reasonOf(error)}`),
      );
  });

  const texts = new lsp.TextDocuments(TextDocument);
  texts.onDidChangeContent(({ document }) => checker.changed(document));
  // For a client that watches no files, saving is how to have the imports read again.
  texts.onDidSave(({ document }) => checker.changed(document));
  texts.onDidClose(({ document: { uri } }) => {
    checker.closed(uri);
    problems.clear(uri);
  });
  connection.onDidChangeWatchedFiles(({ changes }) => {
    for (const { uri } of changes) checker.touched(fileNameOf(uri));
  });

  /** A handler for a request about a place. A failure reaches the user as its message alone. */
  const at =
    <Params extends lsp.TextDocumentPositionParams, Result>(
      answer: (cursor: Cursor, params: Params) => Result | Promise<Result>,
    ) =>
    async (params: Params): Promise<Result | null> => {
      const cursor = await cursorOf(params, checker);
      return cursor ? plainly(async () => answer(cursor, params)) : null;
    };
  const markup = (): lsp.MarkupKind =>
    client.textDocument?.hover?.contentFormat?.[0] === "plaintext" ? "plaintext" : "markdown";

  connection.onHover(at((cursor) => hoverAt(cursor, workspace, markup())));
  connection.onCompletion(at((cursor) => completeAt(cursor, workspace)));
  connection.onDefinition(at((cursor) => navigate.definitionAt(cursor, workspace)));
  connection.onDocumentHighlight(at((cursor) => navigate.highlightsAt(cursor, workspace)));
  connection.onReferences(
    at((cursor, { context }) =>
      navigate.referencesAt(cursor, workspace, context?.includeDeclaration ?? true),
    ),
  );
  connection.onPrepareRename(at((cursor) => navigate.prepareRenameAt(cursor, workspace)));
  connection.onRenameRequest(
    at((cursor, { newName }) => navigate.renameAt(cursor, workspace, newName)),
  );
  connection.onCodeAction(async ({ textDocument: { uri }, range }) => {
    // The fixes must be those of the latest text.
    await checker.get(uri)?.document;
    return problems.fixesIn(uri, range);
  });
  connection.onDocumentSymbol(async ({ textDocument }) => {
    const document = await checker.get(textDocument.uri)?.document;
    return document ? navigate.symbolsOf(document, workspace) : null;
  });
  connection.onDocumentFormatting(async ({ textDocument }) => {
    const document = await checker.get(textDocument.uri)?.document;
    return document ? plainly(() => formatEdits(document, workspace)) : null;
  });

  texts.listen(connection);
  connection.listen();
}

function plainly<Result>(work: () => Promise<Result>): Promise<Result> {
  return work().catch((error: unknown) => {
    throw new lsp.ResponseError(lsp.LSPErrorCodes.RequestFailed, reasonOf(error));
  });
}
