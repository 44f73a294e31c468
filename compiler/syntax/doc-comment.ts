import { lexer } from "./tokens.js";

/** The text of the last doc comment in the gap before a statement, without its stars. */
export function docComment(gap: string): string | undefined {
  if (!gap.includes("/**")) return undefined;
  const comments = lexer.tokenize(gap).groups["comments"]!;
  const text = comments
    .findLast(({ image }) => /^\/\*\*[^/]/.test(image))
    ?.image.slice(3, -2)
    .split(/\r\n?|\n/)
    .map((line, i) => (i === 0 ? line : line.replace(/^\s*(?:\* ?)?/, "")).trimEnd())
    .join("\n")
    .trim();
  return text || undefined;
}
