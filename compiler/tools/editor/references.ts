/** References and renaming, over a set of documents that may import each other's files. */
import {
  scan,
  survey,
  type Entity,
  type Imports,
  type SourceFile,
  type Span,
} from "../../facade.js";
import type { Document } from "./document.js";

export type Reference = Readonly<{ file: SourceFile; span: Span; isDeclaration: boolean }>;

/** A rename that would break a file, or change what it means. */
export class RenameError extends Error {
  override readonly name = "RenameError";
}

const keyOf = (span: Span, document: Document): string =>
  `${span.start} ${(span.file ?? document).fileName}`;

/** Entities of different documents are one if they share a mention, as in a file that both import. */
export function findReferences(
  entity: Entity,
  home: Document,
  others: readonly Document[],
): Reference[] {
  const found = new Map<string, Reference>();
  const add = ({ mentions, isDeclared }: Entity, document: Document): void =>
    mentions.forEach((span, at) => {
      const key = keyOf(span, document);
      const isDeclaration = (isDeclared && at === 0) || found.get(key)?.isDeclaration === true;
      found.set(key, { file: span.file ?? document, span, isDeclaration });
    });
  add(entity, home);
  const namesakes = others.flatMap((document) =>
    document.entities
      .filter(({ name }) => name === entity.name)
      .map((other) => ({ document, other })),
  );
  for (let size = 0; size < found.size;) {
    size = found.size;
    for (const { document, other } of namesakes)
      if (other.mentions.some((span) => found.has(keyOf(span, document)))) add(other, document);
  }
  return [...found.values()];
}

/** Why an entity can have no other name, if so. */
export function refusalToRename({ kind, name }: Entity): string | undefined {
  return kind === "sort" && name === "Element" ? "`Element` is built in" : undefined;
}

/**
 * Tries the new name out on each document that it touches: every name must still mean what it did.
 * @throws RenameError
 */
export function checkRename(
  references: readonly Reference[],
  name: string,
  documents: readonly (Document & Imports)[],
): void {
  const [token] = scan(name);
  if (token?.kind !== "name" || token.text !== name)
    throw new RenameError(`\`${name}\` is not a name, or is reserved`);
  const edited = ({ fileName, source }: SourceFile): SourceFile => ({
    fileName,
    source: references
      .filter(({ file }) => file.fileName === fileName)
      .sort((a, b) => b.span.start - a.span.start)
      .reduce((text, { span }) => text.slice(0, span.start) + name + text.slice(span.end), source),
  });
  const touched = new Set(references.map(({ file }) => file.fileName));
  for (const before of documents) {
    const { fileName, imports, readImport } = before;
    if (![fileName, ...imports].some((each) => touched.has(each))) continue;
    if (!before.isComplete)
      throw new RenameError(`${fileName} has an error that may hide a use; mend that first`);
    const after = survey(edited(before).source, fileName, {
      imports,
      readImport: (path) => edited(readImport(path)),
    });
    if (outline(after.entities) !== outline(before.entities) || after.faults > before.faults)
      throw new RenameError(`\`${name}\` would clash with another name in ${fileName}`);
  }
}

/** A captured or merged name moves a mention from one entity to another. */
const outline = (entities: readonly Entity[]): string =>
  entities.map(({ kind, mentions }) => `${kind} ${mentions.length}`).join();
