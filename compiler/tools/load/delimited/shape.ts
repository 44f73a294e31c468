/** What the first rows of a file show of its table. */
import { isNullWord, looksNumeric } from "../values/numerals.js";
import type { Cells, Row } from "./records.js";

/** How many rows may stand above a header. */
export const mostTitleRows = 10;

/** The most frequent number of cells. In a tie, a lone cell loses, as a title's would; then the later. */
export function commonWidth(rows: readonly Row[]): number {
  const counts = new Map<number, number>();
  for (const { cells } of rows) counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1);
  const [commonest] = [...counts].sort(
    ([a, m], [b, n]) => n - m || Number(a === 1) - Number(b === 1),
  );
  return commonest?.[0] ?? 0;
}

/** Whether a row below the start of the file reads as a comment, unlike `#ff0000` or `#N/A`. */
export function isComment(cells: Cells): boolean {
  return /^[#%]+(?:\s|$)/.test(cells[0] ?? "");
}

export function isWord(cell: string | null | undefined): boolean {
  return !!cell && !isNullWord(cell) && !looksNumeric(cell.trim());
}

export function countFilled(cells: Cells): number {
  return cells.filter(Boolean).length;
}

export function sameCells(a: Cells, b: Cells): boolean {
  return a.length === b.length && a.every((cell, at) => cell === b[at]);
}

/** The positions that hold a number in some row and a word in none. */
export function numericColumns(rows: readonly Row[]): number[] {
  const body = rows.filter(({ cells }) => !isComment(cells));
  return Array.from({ length: commonWidth(body) }, (_, at) => at).filter(
    (at) =>
      !body.some(({ cells }) => isWord(cells[at])) &&
      body.some(({ cells }) => looksNumeric(cells[at]?.trim())),
  );
}
