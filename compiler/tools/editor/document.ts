/** A file as an editor sees it. Nothing in this folder needs Node, so the playground shares it. */
import type { Entity, SourceFile, Span, Survey } from "../../facade.js";

export type Document = SourceFile & Survey;

export type Stretch = Readonly<{ start: number; end: number }>;

/** A cursor at the end of a word is still at that word. */
export const holds = ({ start, end }: Stretch, offset: number): boolean =>
  start <= offset && offset <= end;

/** The name at an offset of the document's own text. */
export function mentionAt(
  { entities }: Document,
  offset: number,
): Readonly<{ entity: Entity; span: Span }> | undefined {
  for (const entity of entities) {
    const span = entity.mentions.find((each) => !each.file && holds(each, offset));
    if (span) return { entity, span };
  }
  return undefined;
}

/** The query, unless the file has only declarations. */
export const queryOf = ({ statements }: Document): Span | undefined =>
  statements.find(({ kind }) => kind === "query")?.span;
