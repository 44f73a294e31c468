import type { IToken } from "./chevrotain.js";

/** The text of the last doc comment that starts between two offsets, without its stars. */
export function docComment(
  comments: readonly IToken[],
  from: number,
  to: number,
): string | undefined {
  const comment = comments.findLast(
    ({ startOffset, image }) =>
      from <= startOffset && startOffset < to && /^\/\*\*[^/]/.test(image),
  );
  const text = comment?.image
    .slice(3, -2)
    .split(/\r\n?|\n/)
    .map((line, i) => (i === 0 ? line : line.replace(/^\s*(?:\* ?)?/, "")).trimEnd())
    .join("\n")
    .trim();
  return text || undefined;
}
