import type { TextDocumentPositionParams } from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import type { Check, Checker } from "./checker.js";
import type { Loaded } from "./workspace.js";

/** The place that a request asks about. */
export type Cursor = Readonly<{ document: Loaded; plan: Check["plan"]; offset: number }>;

/** Undefined if the file is not open. */
export async function cursorOf(
  { textDocument, position }: TextDocumentPositionParams,
  checker: Checker,
): Promise<Cursor | undefined> {
  const check = checker.get(textDocument.uri);
  if (check === undefined) return undefined;
  // The editor's text may change during the wait, so the position is read in this version's.
  const document = await check.document;
  const offset = TextDocument.create("", "fo", 0, document.source).offsetAt(position);
  return { document, plan: check.plan, offset };
}
