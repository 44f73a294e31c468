/** An explanation as plain text. */
import type { Explanation } from "./explanation.js";
import type { Line, Section, Style } from "./outline.js";
import { sectionsOf } from "./sections.js";

const WIDTH = 100;

/** The lines, without their ends. */
export function renderExplanation(explanation: Explanation, style: Style = {}): string[] {
  return sectionsOf(explanation, style)
    .flatMap((section, at) => ["", `${at + 1}. ${section.title}`, "", ...renderLines(section)])
    .slice(1);
}

export function renderLines({ lines }: Section): string[] {
  return lines.flatMap((line, at) => [
    ...(isSetOff(line, lines[at - 1]) ? [""] : []),
    ...renderLine(line),
  ]);
}

/** Whether a blank line comes between two lines. */
const isSetOff = (line: Line, before: Line | undefined): boolean =>
  before !== undefined && (line.depth === 0 || (before.depth === 0 && before.kind === "prose"));

function renderLine({ kind, depth, text, note }: Line): string[] {
  const indent = "  ".repeat(depth + 1);
  if (kind === "row") return [indent + text];
  // A formula breaks between its tokens, and never inside a string.
  const words =
    kind === "formula" ? (text.match(/(?:"(?:[^"\\]|\\.)*"|\S)+/g) ?? []) : text.split(" ");
  return wrap(
    [...words, ...(note ? [` [${note}]`] : [])],
    indent,
    kind === "formula" ? `${indent}    ` : indent,
  );
}

function wrap(words: readonly string[], indent: string, hanging: string): string[] {
  const lines: string[] = [];
  for (const word of words) {
    const last = lines.at(-1);
    if (last === undefined) lines.push(indent + word);
    else if (last.length + 1 + word.length <= WIDTH) lines[lines.length - 1] += ` ${word}`;
    else lines.push(hanging + word.trimStart());
  }
  return lines;
}
