/** Definition, references, rename and the outline. */
import * as lsp from "vscode-languageserver";
import type { Entity } from "../../facade.js";
import { holds, mentionAt } from "../editor/document.js";
import {
  checkRename,
  findReferences,
  refusalToRename,
  RenameError,
  type Reference,
} from "../editor/references.js";
import type { Cursor } from "./cursor.js";
import type { Loaded, Workspace } from "./workspace.js";

/** Of a name that is not declared, its first use. Of an import, the file. */
export function definitionAt(
  { document, offset }: Cursor,
  workspace: Workspace,
): lsp.Location | null {
  const link = document.links.find(({ span }) => !span.file && holds(span, offset));
  if (link) return { uri: workspace.uriOf(link.fileName), range: lsp.Range.create(0, 0, 0, 0) };
  const span = mentionAt(document, offset)?.entity.mentions[0];
  return span ? workspace.locationOf(span.file ?? document, span) : null;
}

export function highlightsAt(
  { document, offset }: Cursor,
  workspace: Workspace,
): lsp.DocumentHighlight[] {
  const mentions = mentionAt(document, offset)?.entity.mentions ?? [];
  return mentions.flatMap((span) =>
    span.file ? [] : { range: workspace.rangeOf(document, span) },
  );
}

export async function referencesAt(
  cursor: Cursor,
  workspace: Workspace,
  includeDeclaration: boolean,
): Promise<lsp.Location[]> {
  const entity = mentionAt(cursor.document, cursor.offset)?.entity;
  if (entity === undefined) return [];
  const { references } = await search(entity, cursor.document, workspace);
  return references
    .filter(({ isDeclaration }) => includeDeclaration || !isDeclaration)
    .map(({ file, span }) => workspace.locationOf(file, span));
}

export function prepareRenameAt(cursor: Cursor, workspace: Workspace): lsp.Range | null {
  const mention = renamable(cursor);
  return mention ? workspace.rangeOf(cursor.document, mention.span) : null;
}

export async function renameAt(
  cursor: Cursor,
  workspace: Workspace,
  newText: string,
): Promise<lsp.WorkspaceEdit | null> {
  const mention = renamable(cursor);
  if (mention === undefined) return null;
  const { references, documents } = await search(mention.entity, cursor.document, workspace);
  checkRename(references, newText, documents);
  const changes: Record<string, lsp.TextEdit[]> = {};
  for (const { file, span } of references) {
    const { uri, range } = workspace.locationOf(file, span);
    (changes[uri] ??= []).push({ range, newText });
  }
  return { changes };
}

function renamable({ document, offset }: Cursor): ReturnType<typeof mentionAt> {
  const mention = mentionAt(document, offset);
  const refusal = mention && refusalToRename(mention.entity);
  if (refusal) throw new RenameError(refusal);
  return mention;
}

/** The document is loaded afresh with the others, since an import may have changed unannounced. */
async function search(
  entity: Entity,
  home: Loaded,
  workspace: Workspace,
): Promise<{ references: Reference[]; documents: Loaded[] }> {
  const isShared = entity.kind === "sort" || entity.kind === "relation" || entity.kind === "def";
  const documents = isShared ? await workspace.loadAll(home.fileName) : [home];
  const mentions = entity.mentions.filter(({ file }) => !file);
  const own = { ...entity, mentions, isDeclared: entity.isDeclared && !entity.mentions[0]!.file };
  return { references: findReferences(own, home, documents), documents };
}

const KINDS: Partial<Record<Entity["kind"], lsp.SymbolKind>> = {
  sort: lsp.SymbolKind.Class,
  relation: lsp.SymbolKind.Struct,
  def: lsp.SymbolKind.Function,
  query: lsp.SymbolKind.Function,
};

export function symbolsOf(document: Loaded, workspace: Workspace): lsp.SymbolInformation[] {
  return document.entities.flatMap(({ name, kind, isDeclared, mentions: [span] }) =>
    KINDS[kind] && isDeclared && !span!.file
      ? { name, kind: KINDS[kind], location: workspace.locationOf(document, span!) }
      : [],
  );
}
